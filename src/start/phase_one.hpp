#pragma once

#include "circuitlp/model.hpp"
#include "clp/simplex.hpp"
#include "support/watch.hpp"

namespace circuitlp {

/// Searches a scaled model for a feasible vertex, by Phase I of our own primal simplex method from
/// `basis`. It answers as Clp would for a zero objective, so nothing has been checked.
[[nodiscard]] clp::Answer phase_one(const Model& model, const clp::Basis& basis, Watch& watch);

}  // namespace circuitlp
