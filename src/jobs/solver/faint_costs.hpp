#pragma once

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// A cost that is faint beside the largest passes for 0 in a proof of optimality, yet it may gain
/// for ever. Turns an optimal result into an unbounded one if such costs alone have a ray.
void look_for_faint_ray(const Model& model, Result& result, Watch& watch);

}  // namespace circuitlp
