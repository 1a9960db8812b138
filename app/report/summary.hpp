#pragma once

#include <string>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"

namespace circuitlp::app {

/// What the status rests on, such as "proved by the row duals".
[[nodiscard]] std::string_view meaning(const Result& result);

/// Such as "steepest", or "simplex (route dual)".
[[nodiscard]] std::string phase_title(const Phase& phase);

/// The outcome of a solve in a few lines for a person, with every name escaped.
[[nodiscard]] std::string summary(const Model& model, const Result& result,
                                  const Options& options = {});
/// What would be faster than the paper's rule. Nothing, if the options have another.
[[nodiscard]] std::string advice(const Options& options);

}  // namespace circuitlp::app
