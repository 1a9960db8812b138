#include "engine/last_resort.hpp"

#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/guess.hpp"
#include "base/proof/conclusion.hpp"
#include "base/rational/simplex.hpp"

namespace circuitlp {
namespace {

/// Throws exact::Stopped.
void solve_exactly(const Model& model, std::span<const double> from, Watch& watch, Result& result) {
  const exact::RationalModel rational(model);
  std::vector<exact::Rational> values;
  for (const double value : within_column_bounds(model, {from.begin(), from.end()})) {
    values.push_back(exact::from_double(value));
  }
  exact::Simplex simplex(rational, rational.values(values), {}, watch);
  if (!simplex.make_feasible()) return (void)certify_infeasible(model, simplex.proof(), result);
  const auto point = [&] {
    std::vector<double> rounded(model.columns());
    for (int j = 0; j < model.columns(); ++j) rounded[j] = exact::to_double(simplex.z()[j]);
    return rounded;
  };
  // Any point will do for a ray, and the way to the ray can lead beyond the largest double.
  const std::vector<double> feasible = point();
  if (!simplex.make_optimal()) {
    // The given point is where a walk has ended, and is no worse a witness if it passes.
    (void)(certify_unbounded(model, from, simplex.proof(), result) ||
           certify_unbounded(model, feasible, simplex.proof(), result));
    return;
  }
  if (certify_vertex(model, point(), simplex.proof(), result)) {
    result.basis = statuses_at(model, result.x, simplex.basis());
  }
}

}  // namespace

void finish_in_fractions(const Model& model, Result& result, Watch& watch) {
  const Stopwatch clock;
  Result exact;
  try {
    solve_exactly(model, within_reach(model, result.x).x, watch, exact);
  } catch (const exact::Stopped&) {
    exact = {};
  }
  result.seconds.descent += clock.seconds();
  if (!exact.feasible && (exact.status != Status::infeasible || result.feasible)) {
    result.status = watch.reason().value_or(result.status);
    return;
  }
  exact.steps = result.steps;
  exact.pivots = result.pivots;
  exact.seconds = result.seconds;
  exact.phases = std::move(result.phases);
  exact.phases.push_back({"rational", 0, 0, clock.seconds(), exact.objective});
  exact.warnings = {"floating point proved nothing, and rational arithmetic finished the solve"};
  result = std::move(exact);
}

}  // namespace circuitlp
