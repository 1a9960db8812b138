#pragma once

#include "circuitlp/solve.hpp"
#include "walk/walker/walker.hpp"

namespace circuitlp {

/// One round of steepest-descent augmentation, Algorithm 1 of Borgwardt and Viss, with any oracle:
///
///     while some feasible circuit at x improves:
///         g = the steepest one
///         x = x + t g, for the largest t that keeps x feasible
///
/// The whole algorithm is `while (descend(walker, options))`. The caller holds the loop, so that a
/// walk can be watched, paused or handed on. Returns false when the walk is over.
bool descend(Walker& walker, const Options& options);

}  // namespace circuitlp
