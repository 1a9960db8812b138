#pragma once

#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// A cheap point within the columns' bounds, found with no pivots. It need not be feasible.
///
/// Each violated row in turn is served by its cheapest columns. A column is tried once, and moves
/// as far as it can without adding to any row's violation. On a transport problem that is the row
/// minimum rule.
[[nodiscard]] std::vector<double> greedy_point(const Model& model);

}  // namespace circuitlp
