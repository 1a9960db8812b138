#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// Says that the model's integer columns, if it has any, are "read" or "written" as continuous.
[[nodiscard]] std::optional<std::string> relaxation_warning(const Model& model,
                                                            std::string_view verb = "read");

/// Puts that warning before the others. Each way into the library does so once.
[[nodiscard]] Result with_relaxation_warning(const Model& model, Result result);

}  // namespace circuitlp
