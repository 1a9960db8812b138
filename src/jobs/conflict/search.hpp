#pragma once

#include <span>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"

// Two sources of Farkas multipliers that are vertices of the polyhedron of all such. The supports
// of those are the irreducible conflicts (Gleeson and Ryan, 1990). Either is empty if the engine
// fails or is stopped.
namespace circuitlp {

/// The row of the tableau at which the dual simplex method finds no pivot.
[[nodiscard]] std::vector<double> blocked_row(const Model& model, Watch& watch);

/// The multipliers y that prove the most for a given sum of weights[i] |y_i|, which favours few
/// rows. They are the duals of the least t by which each row must be widened, weights[i] times
/// over.
[[nodiscard]] std::vector<double> lightest_multipliers(const Model& model,
                                                       std::span<const double> weights,
                                                       Watch& watch);

}  // namespace circuitlp
