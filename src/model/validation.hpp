#pragma once

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The part of Model::validate() that concerns the costs and the bounds.
void validate_vectors(const Model& model);

}  // namespace circuitlp
