#pragma once

#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/solve.hpp"
#include "report/recording.hpp"

// Each report is one page of HTML that needs no other file, no network and no script.
namespace circuitlp::app {

struct Comparison;

/// Runs the simplex method from the same start for comparison, unless the solve was by that method
/// or was interrupted. Ctrl-C stops that run.
[[nodiscard]] std::string solve_report(const Model& model, const Options& options,
                                       const Result& result, const Recording& recording);

/// Of a walk that is not a solve. `verdict` is a sentence on how it ended.
[[nodiscard]] std::string walk_report(const Model& model, const Recording& recording,
                                      std::string_view verdict,
                                      const std::vector<std::string>& warnings = {});

[[nodiscard]] std::string frontier_report(const Model& model, const Result& result,
                                          const Recording& recording);

[[nodiscard]] std::string bench_report(const Comparison& comparison);

}  // namespace circuitlp::app
