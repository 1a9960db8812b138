#pragma once

#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"

// A valid model with more or fewer rows or columns. Each throws InputError for a bad edit.
namespace circuitlp {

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
