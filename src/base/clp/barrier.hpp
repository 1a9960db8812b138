#pragma once

#include <cstdint>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp::clp {

/// Where the barrier ended. It may be far from optimal; x is empty if it found no point at all.
struct InteriorPoint {
  std::vector<double> x;
  std::vector<double> prices;  ///< by row
  int iterations = 0;
  std::int64_t work = 0;  ///< an estimate of the nonzeros touched
};

/// Throws InputError if the model's long columns would make one factorisation outlast a time limit.
void require_sparse_factor(const Model& model);

/// Minimises model.cost by Clp's predictor-corrector method, without crossover. The model must be
/// scaled already. An unsafe model gets no point, nor does a run that diverges or that the watch
/// stops. An exception from the watch's observer is carried past Clp and thrown again here.
/// Throws InputError if the factor turns out too dense.
[[nodiscard]] InteriorPoint barrier(const Model& model, Watch& watch);

}  // namespace circuitlp::clp
