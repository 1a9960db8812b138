#pragma once

#include <vector>

#include "circuitlp/model.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/oracle/paper_lp/kernel.hpp"

namespace circuitlp {

/// What an interior point of the direction LP says of one variable.
struct Estimate {
  double rate = 0;  ///< in a direction of norm 1; 0 outside the support
  /// The reduced costs of y+ and y-, over the slope: the share of the steepness that a unit move
  /// would lose. Infinite on a blocked side.
  double rise_loss = infinity;
  double fall_loss = infinity;
};

/// Makes kernel.direction() a feasible direction near an interior point, in which every entry has
/// noise. `estimates` is by variable. Returns false if it finds none.
///
/// Entries outside the support are 0. A basis within the support absorbs the residual, and the rest
/// of the support keeps its rates, so the direction is in general no circuit.
///
/// Steepest directions often have entries smaller than the barrier's noise, which the support
/// lacks. Some basic variable then moves the wrong way, and is exchanged for the variable that can
/// take over its part at the least loss. This may only mend a direction, not find another: one that
/// ends further than tolerance::projection_reach from the estimates is refused.
[[nodiscard]] bool project(const DirectionSpace& space, std::vector<Estimate> estimates,
                           Kernel& kernel);

}  // namespace circuitlp
