#pragma once

#include <string>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"

namespace circuitlp::app {

/// What the status rests on, such as "proved by the row duals".
[[nodiscard]] std::string_view meaning(const Result& result);

/// The outcome of a solve in a few lines for a person, with every name escaped.
[[nodiscard]] std::string summary(const Model& model, const Result& result);
/// What would be faster, if the paper's rule has run out of time. Otherwise nothing.
[[nodiscard]] std::string advice(const Result& result, const Options& options);

}  // namespace circuitlp::app
