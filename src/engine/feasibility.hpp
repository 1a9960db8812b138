#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// A feasible point to walk from, or the status with which the solve ends for want of one.
struct Start {
  std::optional<Status> ending = {};  ///< infeasible (proved), a limit, or numerical_failure
  std::vector<double> x = {};         ///< checked to be feasible, unless there is an ending
  std::vector<double> farkas = {};    ///< checked; empty for crossed bounds, which a warning names
  std::vector<int> basis = {};  ///< of the search, if any: column j as j, row i as columns + i
  std::vector<std::string> warnings = {};
};

/// The engine's search for any feasible point, with no regard to the objective. It begins at the
/// guess, if there is one, and gives that up if it is slow.
[[nodiscard]] Start find_start(const Model& model, Watch& watch, const Guess& guess = {},
                               bool may_use_fractions = true);

/// Of a start that has an ending.
[[nodiscard]] Result result_of(Start start);

}  // namespace circuitlp
