#pragma once

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

// The simplex method in rational arithmetic, for what floating point has failed to prove. Its
// answer is rounded, and must then pass the same checks as any other.
namespace circuitlp {

/// Goes on from the point of a result, and adds the phase "rational". Unless that ends with a
/// proof, the result keeps its point.
void finish_in_fractions(const Model& model, Result& result, Watch& watch);

}  // namespace circuitlp
