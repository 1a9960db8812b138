#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "start/nearest.hpp"
#include "support/watch.hpp"

namespace circuitlp {

/// A feasible point to walk from, or the status with which the solve ends for want of one.
struct Start {
  std::optional<Status> ending;  ///< infeasible (proved), a limit, or numerical_failure
  std::vector<double> x;         ///< checked to be feasible, unless there is an ending
  std::vector<double> farkas;    ///< checked; empty for crossed bounds, which a warning names
  std::vector<int> basis;        ///< of the search, if any: column j as j, row i as columns + i
  std::vector<std::string> warnings;
};

/// Searches for a feasible point.
[[nodiscard]] Start find_start(const Model& model, Watch& watch);

/// Takes the user's point as it is, or repairs it if it is off by rounding alone.
/// Throws InputError for any other, naming the worst constraint and its violation.
[[nodiscard]] Start accept_start(const Model& model, std::vector<double> x, Watch& watch);

/// Takes the point as it is if it is feasible, and otherwise the nearest feasible one, which a
/// warning describes. Throws InputError unless the point is finite numbers, one for each column.
[[nodiscard]] Start repair_start(const Model& model, const std::vector<double>& x, Watch& watch);

/// The start, or the ending, that the search for a nearest point has come to.
[[nodiscard]] Start checked_start(const Model& model, const Nearest& nearest, Watch& watch);

/// Throws InputError, with a message that begins with `name`, unless x has a number for each
/// column.
void require_finite_point(const Model& model, std::span<const double> x, std::string_view name);

}  // namespace circuitlp
