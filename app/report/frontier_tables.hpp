#pragma once

#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "report/frontier_log.hpp"
#include "report/table.hpp"

namespace circuitlp::app {

/// What a person wants of a frontier that has a corner: which share of the change gives which share
/// of the gain, what had to change if the plan was not feasible, and the largest moves.
[[nodiscard]] std::vector<Table> frontier_tables(const Model& model, const Result& result,
                                                 const FrontierLog& log, int most_moves);

/// Such as "10% of the change gives 71% of the gain", or nothing if there is no gain. It says
/// so if that is the gain within a budget alone, or up to where the frontier stopped.
[[nodiscard]] std::string headline(const Result& result);

/// What the corners offer in whole numbers, or nothing if the model has no integer columns.
[[nodiscard]] std::string best_whole_corner(const Frontier& frontier);

[[nodiscard]] std::string corners_csv(const Frontier& frontier);
/// A line for each column that moves, the largest move first.
[[nodiscard]] std::string moves_csv(const Model& model, std::span<const double> plan,
                                    std::span<const double> x);

}  // namespace circuitlp::app
