#pragma once

#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/solve.hpp"

// A valid model with other numbers, or more or fewer rows or columns. A bad edit throws InputError.
namespace circuitlp {

void validate(const Update& update, const Model& model);
void apply(const Update& update, Model& model);

struct Edited {
  Model model;
  std::vector<int> place;  ///< by variable of the old z: the same in the new one, or -1
};

[[nodiscard]] Edited with_columns(const Model& model, const SparseMatrix& entries,
                                  const std::vector<double>& cost, const std::vector<double>& lower,
                                  const std::vector<double>& upper,
                                  const std::vector<std::string>& names);
[[nodiscard]] Edited with_rows(const Model& model, const SparseMatrix& entries,
                               const std::vector<double>& lower, const std::vector<double>& upper,
                               const std::vector<std::string>& names);
[[nodiscard]] Edited without(const Model& model, std::span<const int> columns,
                             std::span<const int> rows);

}  // namespace circuitlp
