#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "engine/routes/start_search.hpp"

// A start that the user gives. Without one, it is the engine's find_start() that searches.
namespace circuitlp {

/// Takes the user's point as it is, or repairs it if it is off by rounding alone.
/// Throws InputError for any other, with the number of violations and the largest.
[[nodiscard]] Start accept_start(const Model& model, std::vector<double> x, Watch& watch);

/// Takes the point as it is if it is feasible, and otherwise the nearest feasible one, which a
/// warning describes. Throws InputError unless the point is finite numbers, one for each column.
[[nodiscard]] Start repair_start(const Model& model, const std::vector<double>& x, Watch& watch);

/// Throws InputError, with a message that begins with `name`, unless x has a number for each
/// column.
void require_finite_point(const Model& model, std::span<const double> x, std::string_view name);

}  // namespace circuitlp
