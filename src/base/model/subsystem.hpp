#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"

namespace circuitlp {

/// Some bounds of a model as a model of their own, with no objective.
struct Subsystem {
  /// Throws InputError for a member that the model lacks.
  Subsystem(const Model& whole, std::span<const Bound> members);

  /// Row multipliers of the whole model, here, and back.
  [[nodiscard]] std::vector<double> from_whole(std::span<const double> y) const;
  [[nodiscard]] std::vector<double> to_whole(std::span<const double> y, int whole_rows) const;

  Model model;
  std::vector<int> columns;  ///< of the whole model: those of the members and of their rows
  std::vector<int> rows;
};

}  // namespace circuitlp
