#pragma once

#include <string>

#include "circuitlp/model.hpp"

namespace circuitlp::app {

/// A conflict_model() for a person: its rows and bounds written out, or grouped by name if many.
[[nodiscard]] std::string conflict_text(const Model& system, bool irreducible);

}  // namespace circuitlp::app
