#pragma once

#include "circuitlp/model.hpp"
#include "clp/simplex.hpp"

namespace circuitlp {

/// A triangular basis that satisfies many rows, for the search for a start to begin from.
/// The model is a scaled one in which x = 0 is within the columns' bounds.
[[nodiscard]] clp::Basis crash_basis(const Model& model);

}  // namespace circuitlp
