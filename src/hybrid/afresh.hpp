#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "support/watch.hpp"

namespace circuitlp {

/// Is told the pivots and the work so far, every few pivots and at the end, and says whether to
/// stop.
using Referee = std::function<bool(std::int64_t pivots, std::int64_t work)>;

/// Presolve, and the dual simplex method from nothing. If that proves an optimum, it is stored in
/// `result`, and its basis, in variables of z, in `basis`. Otherwise both are left as they were.
[[nodiscard]] bool solve_afresh(const Model& model, const Referee& referee, Watch& watch,
                                Result& result, std::vector<int>& basis);

}  // namespace circuitlp
