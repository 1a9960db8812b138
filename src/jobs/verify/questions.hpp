#pragma once

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/verify.hpp"

// The checks of what only some results have. Each takes a result that has it.
namespace circuitlp::checks {

/// That the curve falls, is convex and ends at x, and what its tangents and its first corner claim.
void check_curve(const Model& model, const Result& result, Faults& faults);
/// That the total is as stated, and is the least if that is claimed. `given` is not loosened.
void check_relaxation(const Model& given, const Result& result, Faults& faults);
void check_next_objectives(const Model& model, const Result& result, Faults& faults);

}  // namespace circuitlp::checks
