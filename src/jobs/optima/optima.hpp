#pragma once

#include <span>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// An optimum of a model that was chosen by further costs.
struct ChosenOptimum {
  Guess point;  ///< with its basis, and without duals: those of the first optimum prove it too
  /// By cost, up to the first that was not brought to its least. Their rows are not set.
  std::vector<NextObjective> outcomes;
  std::vector<Phase> phases;
};

/// Of all optima, one with the least of the first cost; of all those, one with the least of the
/// second; and so on. Every outcome has been checked.
[[nodiscard]] ChosenOptimum choose_optimum(const Model& model, const Result& optimum,
                                           std::span<const std::vector<double>> costs,
                                           Watch& watch);

}  // namespace circuitlp
