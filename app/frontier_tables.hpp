#pragma once

#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "table.hpp"

namespace circuitlp::app {

/// What a person wants of a frontier that has a corner: what had to change if the plan was not
/// feasible, which share of the change gives which share of the gain, and the largest moves.
/// `first` is the point of its first corner.
[[nodiscard]] std::vector<Table> frontier_tables(const Model& model, const Result& result,
                                                 const std::vector<double>& first, int most_moves);

/// Such as "10% of the change gives 71% of the gain", or nothing if there is no gain. It says
/// so if that is the gain within a budget alone, or up to where the frontier stopped.
[[nodiscard]] std::string headline(const Result& result);

[[nodiscard]] std::string corners_csv(const Frontier& frontier);

}  // namespace circuitlp::app
