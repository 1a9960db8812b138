#pragma once

#include <optional>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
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

}  // namespace circuitlp
