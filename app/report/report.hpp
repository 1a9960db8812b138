#pragma once

#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/solve.hpp"
#include "report/frontier_log.hpp"
#include "report/recording.hpp"

// Each report is one page of HTML that needs no other file, no network and no script.
namespace circuitlp::app {

struct Comparison;

/// Runs the simplex method from the same start for comparison, unless the solve was by that method
/// or was not recorded, for as long as `should_stop` lets it. The options may be null.
[[nodiscard]] std::string solve_report(const Model& model, const Options* known,
                                       const Result& result, const Recording& recording,
                                       bool (*should_stop)());

/// Of a walk that is not a solve. `verdict` is a sentence on how it ended.
[[nodiscard]] std::string walk_report(const Model& model, const Recording& recording,
                                      std::string_view verdict,
                                      const std::vector<std::string>& warnings = {});

// `file` is the title of each of these, unless it is empty.
[[nodiscard]] std::string frontier_report(const Model& model, const Result& result,
                                          const Recording& recording, const FrontierLog& log,
                                          const std::string& file);
[[nodiscard]] std::string conflict_report(const Model& model, const Result& result,
                                          const std::string& file);
[[nodiscard]] std::string relaxation_report(const Model& given, const Result& result,
                                            const std::string& file);

[[nodiscard]] std::string bench_report(const Comparison& comparison);

}  // namespace circuitlp::app
