#pragma once

#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "simplex/model_simplex.hpp"
#include "support/watch.hpp"

namespace circuitlp {

/// The hybrid method near an optimum. A few pivots are all that is left there, and they cost less
/// than the set-up of a walk, so it goes on by the simplex method alone: the primal one while the
/// point is feasible, and the dual one if not. It keeps its scaling and its factors.
class KeptSimplex {
 public:
  /// From an optimum x, and a set of variables of z that holds an optimal basis.
  KeptSimplex(const Model& model, std::span<const double> x, std::span<const int> basis,
              Watch& watch);

  /// For a model with the same matrix. There is no result unless it is proved, or the watch has
  /// stopped the solve.
  [[nodiscard]] std::optional<Result> solve(const Model& model, Watch& watch);
  [[nodiscard]] std::vector<int> basis() const { return simplex_.basis(); }

 private:
  [[nodiscard]] bool conclude(const Model& model, SimplexOutcome outcome, Result& result) const;

  ModelSimplex simplex_;
};

}  // namespace circuitlp
