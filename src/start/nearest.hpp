#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "linalg/sparse.hpp"
#include "model/change.hpp"
#include "simplex/basic_solution.hpp"
#include "support/watch.hpp"

namespace circuitlp {

/// A point that minimises cost + price * change, as the simplex method claims it. It is unchecked.
struct Nearest {
  SimplexOutcome outcome = SimplexOutcome::failed;
  std::vector<double> x;
  /// The basic variables of z, each with the side of its anchor on which its price lies: 1, -1, or
  /// 0 for one that has no side.
  std::vector<Term> basis;
  std::vector<double> proof;  ///< the ray or the Farkas multipliers, if the outcome calls for them
  std::int64_t pivots = 0;
};

/// With an infinite price, that is the point of least change, and the best of them. The plan is
/// dual feasible for the least change, so the dual simplex method begins there at once.
[[nodiscard]] Nearest nearest_to_plan(const Model& model, const Change& change, Watch& watch);

/// For any price, by the primal method from the feasible point x and a basis like Nearest's.
[[nodiscard]] Nearest nearest_at_price(const Model& model, const Change& change, double price,
                                       std::span<const double> x, std::span<const Term> basis,
                                       Watch& watch);

}  // namespace circuitlp
