#pragma once

#include <string>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The part of Model::validate() that concerns the costs and the bounds.
void validate_vectors(const Model& model);

/// For an option, which is also refused if it is NaN.
inline void require_nonnegative(const char* name, double value) {
  if (!(value >= 0)) throw InputError(std::string(name) + " must be a number, at least 0");
}

}  // namespace circuitlp
