#pragma once

#include "base/model/held.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/relax.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// The model that a result is about: with its integers held, or its bounds loosened. Throws
/// InputError if the result cannot be of the given one.
[[nodiscard]] inline Model answered_model(const Model& given, const Result& result) {
  if (result.held) return Held(given, *result.held, "the result").model;
  return result.relaxation ? relaxed_model(given, *result.relaxation) : given;
}

}  // namespace circuitlp
