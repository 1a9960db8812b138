#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"

/// The only calls to Clp's solvers. They print nothing, install no signal handler and share no
/// state, so they may run in parallel threads.
namespace circuitlp::clp {

/// What Clp claims. None of it has been checked.
struct Answer {
  bool is_optimal = false;
  std::vector<double> x;            ///< wherever it ends
  std::vector<double> multipliers;  ///< the row duals, if it is optimal
  std::vector<int> basis;           ///< in variables of z
  std::int64_t pivots = 0;
};

/// Sees the point after each pivot.
using PivotHook = std::function<void(std::span<const double> x)>;

/// The primal simplex method from the feasible point x, in the model's own sense. The multipliers
/// are for minimising.
///
/// Clp aborts on extreme numbers and is told not to scale, so the model must be scaled already.
/// One with a number beyond tolerance::clp_largest gets no claim, nor does a run that the watch
/// stops. An exception from the watch's observer is carried past Clp and thrown again here.
///
/// `basic` lists the basic columns and rows. If it is no basis, that of all rows is used. If any
/// other variable lies between its bounds, a values pass comes first. Clp's primal and dual
/// tolerances are `accuracy`. The watch's progress follows the objective and the pivots.
[[nodiscard]] Answer improve(const Model& model, std::span<const double> x,
                             std::span<const int> basic, double accuracy, Watch& watch,
                             const PivotHook& on_pivot = {});

}  // namespace circuitlp::clp
