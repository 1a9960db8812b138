#pragma once

#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "support/watch.hpp"

// Searches for a feasible vertex by our own simplex methods, with no regard to the objective.
namespace circuitlp {

/// What a search claims: a point with its basis, Farkas multipliers, or neither. It is unchecked.
struct Claim {
  std::optional<std::vector<double>> x;
  std::vector<int> basis;  ///< in variables of z
  std::vector<double> farkas;
};

/// From nothing, after presolve.
[[nodiscard]] Claim phase_one(const Model& model, Watch& watch);
/// By the primal method from the point x and a basis, or from a crash basis if that is empty.
[[nodiscard]] Claim phase_one(const Model& model, std::span<const double> x,
                              std::span<const int> basis, Watch& watch);

}  // namespace circuitlp
