#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

// Checks that use the model alone, and nothing of the solver. For a result that was read from a
// file, first set the model's sense to ResultFile::sense.
namespace circuitlp {

/// What a check found wrong.
struct Faults {
  std::int64_t count = 0;
  std::vector<std::string> first;  ///< a sentence for each of the first twenty
};

/// Checks all that the result claims: its point, its objective and its status's certificate.
/// Of a basis: that it has as many basic variables as rows, and that x is on the bounds it names.
/// Of a frontier: that it is convex and ends at x, and that x is the best within the budget.
/// Of a coarse one: that its tangents prove its gap. Of a relaxation: that its total is the least.
/// Of a conflict: that its proof needs no other bound, though not that it is irreducible.
[[nodiscard]] Faults verify_result(const Model& model, const Result& result);

/// Checks, one line of the trace at a time, that each step is feasible, improving, maximal,
/// normalised, as steep as it says and no steeper than the one before, and that the walk ends at
/// the result. A result with phases may instead be better than the end of the walk. With a
/// steepness_share under 1, a step may be steeper than the last, and must have that share of its
/// stated limit. Other rules' steps may have any steepness. A frontier's steps have the length of
/// their change, and need not be maximal. Throws InputError if the file is not a trace of this
/// model.
[[nodiscard]] Faults verify_walk(const Model& model, const Result& result,
                                 const std::string& trace_path);

}  // namespace circuitlp
