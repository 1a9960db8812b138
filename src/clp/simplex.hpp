#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "support/watch.hpp"

/// The only calls to Clp's solvers. They print nothing, install no signal handler and share no
/// state, so they may run in parallel threads.
namespace circuitlp::clp {

enum class Algorithm : std::uint8_t { dual, primal };

/// What Clp claims. None of it has been checked.
struct Answer {
  enum class Claim : std::uint8_t { optimal, infeasible, none };

  Claim claim = Claim::none;
  std::vector<double> x;            ///< if optimal, and wherever improve() ends
  std::vector<double> multipliers;  ///< by row, signed as Result::row_duals: duals or Farkas's
  std::vector<int> basis;           ///< in variables of z
  std::int64_t pivots = 0;
};

/// Minimises model.cost from the basis of all rows.
///
/// Clp aborts on extreme numbers and is told not to scale, so the model must be scaled already.
/// One with a number beyond tolerance::clp_largest gets no claim, nor does a run that the
/// watch stops.
/// An exception from the watch's observer is carried past Clp and thrown again here.
[[nodiscard]] Answer minimize(const Model& model, Algorithm algorithm, Watch& watch);

/// Sees the point after each pivot.
using PivotHook = std::function<void(std::span<const double> x)>;

/// The primal simplex method from the feasible point x, on the same terms as minimize() but in the
/// model's own sense. The multipliers are for minimising.
///
/// `basic` lists the basic columns and rows. If it is no basis, that of all rows is used. If any
/// other variable lies between its bounds, a values pass comes first. Clp's primal and dual
/// tolerances are `accuracy`. The watch's progress follows the objective and the pivots.
[[nodiscard]] Answer improve(const Model& model, std::span<const double> x,
                             std::span<const int> basic, double accuracy, Watch& watch,
                             const PivotHook& on_pivot = {});

}  // namespace circuitlp::clp
