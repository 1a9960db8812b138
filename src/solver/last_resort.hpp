#pragma once

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "start/start.hpp"
#include "support/watch.hpp"

// The simplex method in rational arithmetic, for what floating point has failed to prove. Its
// answer is rounded, and must then pass the same checks as any other.
namespace circuitlp {

/// find_start(), and then this if that fails.
[[nodiscard]] Start decide_feasibility(const Model& model, Watch& watch);

/// Goes on from the point of a result, and adds the phase "rational". Unless that ends with a
/// proof, the result keeps its point.
void finish_in_fractions(const Model& model, Result& result, Watch& watch);

}  // namespace circuitlp
