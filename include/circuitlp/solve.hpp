#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

struct Options {
  /// Any point of the polyhedron, used as it is. One that is off by rounding alone is repaired,
  /// and any other is refused with InputError. Without it, a feasible point is searched for.
  std::optional<std::vector<double>> start;
  double time_limit = infinity;  ///< seconds, the search for a start included
  std::int64_t max_steps = std::numeric_limits<std::int64_t>::max();
};

/// Solves the model. The same model and options give the same walk.
[[nodiscard]] Result solve(const Model& model, const Options& options = {},
                           Observer* observer = nullptr);

}  // namespace circuitlp
