#pragma once

#include "engine/methods/simplex/basic_solution.hpp"

namespace circuitlp {

/// Exchanges a basis of logicals for a triangular one that satisfies many rows.
void crash(BasicSolution& solution);

}  // namespace circuitlp
