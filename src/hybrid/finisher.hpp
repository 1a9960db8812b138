#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "directions/direction_space.hpp"
#include "support/watch.hpp"

namespace circuitlp {

/// The hybrid method after its switch: from the feasible point x to a vertex that is no worse, and
/// on by the primal simplex method, in the walk's own space. If its pivots are dear, presolve and
/// the dual method take over. The result has the phases "vertex" and "simplex".
///
/// `basis`, in variables of z, is any set from which to make the first basis, and becomes the last.
/// If it is empty, the variables that are between their bounds are used.
[[nodiscard]] Result finish_by_simplex(const Model& model, const DirectionSpace& space,
                                       std::span<const double> x, std::vector<int>& basis,
                                       Watch& watch);

}  // namespace circuitlp
