#include "jobs/optima/optima.hpp"

#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/part.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/optimal_face.hpp"
#include "engine/warm_lp.hpp"

namespace circuitlp {
namespace {

ChosenOptimum choose_with(double noise, Model face, const Result& optimum,
                          std::span<const std::vector<double>> costs, Watch& watch) {
  ChosenOptimum chosen;
  chosen.point = optimum;
  WarmStart warm;
  for (const std::vector<double>& cost : costs) {
    Guess& point = chosen.point;
    keep_to_optima(face, point.x, point.row_duals, noise);
    minimise(face, cost);
    Guess from = guess_at(face, point.x, basic_variables(point.basis));
    Result found = warm.solve(face, {.guess = from, .feasible = from}, watch);
    chosen.phases.insert(chosen.phases.end(), found.phases.begin(), found.phases.end());
    // The face holds the last point, so only rounding can make it empty.
    if (found.status == Status::infeasible) found.status = Status::numerical_failure;
    chosen.outcomes.push_back({0, found.status, found.row_duals, found.ray});
    if (found.status != Status::optimal) break;
    point = found;
  }
  chosen.point.row_duals.clear();
  return chosen;
}

}  // namespace

ChosenOptimum choose_optimum(const Model& model, const Result& optimum,
                             std::span<const std::vector<double>> costs, Watch& watch) {
  for (const double noise : tolerance::unpriced) {
    ChosenOptimum chosen = choose_with(noise, model, optimum, costs, watch);
    if (proves_in_turn(model, chosen.point.x, optimum.row_duals, costs, chosen.outcomes, noise))
      return chosen;
  }
  ChosenOptimum failed{optimum, {NextObjective()}, {}};
  failed.point.row_duals.clear();
  return failed;
}

}  // namespace circuitlp
