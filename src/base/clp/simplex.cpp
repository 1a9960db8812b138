#include "base/clp/simplex.hpp"

#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <algorithm>
#include <cmath>
#include <exception>
#include <utility>

#include "base/clp/guards.hpp"
#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp::clp {
namespace {

/// Clp's own objective includes penalties and perturbations. Summing the true one is kept to a
/// small part of the pivots' cost.
void follow(const ClpSimplex& simplex, const Model& model, std::int64_t earlier_pivots,
            Progress& progress) {
  constexpr int columns_per_pivot = 256;
  const std::int64_t pivots = earlier_pivots + simplex.numberIterations();
  if (std::exchange(progress.pivots, pivots) == pivots) return;
  if (simplex.numberIterations() % (1 + model.columns() / columns_per_pivot) != 0) return;
  const double* x = simplex.solutionRegion();
  progress.objective = objective_value(model, {x, x + model.columns()});
}

/// Returns whether a nonbasic variable lies between its bounds.
bool set_point(ClpSimplex& simplex, const Model& model, std::span<const double> x,
               std::span<const int> basic) {
  const Stacked stacked(model);
  const Sums z = stacked.values(x);
  simplex.createStatus();
  if (std::ssize(basic) == model.rows()) {
    for (int j = model.columns(); j < stacked.size(); ++j) simplex.setStatus(j, ClpSimplex::isFree);
    for (const int j : basic) simplex.setStatus(j, ClpSimplex::basic);
  }
  std::ranges::copy(x, simplex.primalColumnSolution());
  std::ranges::copy(std::span(z.value).subspan(x.size()), simplex.primalRowSolution());
  bool any_between = false;
  for (int j = 0; j < stacked.size(); ++j) {
    if (simplex.getStatus(j) == ClpSimplex::basic) continue;
    const double near = tolerance::start_exact * (1 + z.size[j]);
    if (z.value[j] - stacked.lower(j) <= near) {
      simplex.setStatus(j, ClpSimplex::atLowerBound);
    } else if (stacked.upper(j) - z.value[j] <= near) {
      simplex.setStatus(j, ClpSimplex::atUpperBound);
    } else if (stacked.weight(j) == 0 && z.value[j] == 0) {
      simplex.setStatus(j, ClpSimplex::isFree);
    } else {
      simplex.setStatus(j, ClpSimplex::superBasic);
      any_between = true;
    }
  }
  return any_between;
}

Answer answer_of(const ClpSimplex& simplex) {
  Answer answer;
  for (int j = 0; j < simplex.numberColumns() + simplex.numberRows(); ++j) {
    if (simplex.getStatus(j) == ClpSimplex::basic) answer.basis.push_back(j);
  }
  answer.pivots = simplex.numberIterations();
  answer.x.assign(simplex.getColSolution(), simplex.getColSolution() + simplex.numberColumns());
  answer.is_optimal = simplex.isProvenOptimal();
  if (answer.is_optimal) {
    answer.multipliers.assign(simplex.getRowPrice(), simplex.getRowPrice() + simplex.numberRows());
  }
  return answer;
}

/// The factor that makes the cost one to minimise, with its largest entry where Clp's absolute
/// tolerances and penalties suit it.
double cost_factor(const Model& model) {
  const double largest = largest_size(model.cost);
  if (largest == 0) return 1;
  const double wanted = std::clamp(largest, 1.0, tolerance::clp_largest_cost);
  return std::ldexp(sense_sign(model), std::ilogb(wanted) - std::ilogb(largest));
}

}  // namespace

Answer improve(const Model& model, std::span<const double> x, std::span<const int> basic,
               double accuracy, Watch& watch, const PivotHook& on_pivot) {
  const double factor = cost_factor(model);
  std::vector<double> cost = model.cost;
  for (double& value : cost) value *= factor;
  if (watch.should_stop() || !is_safe(model, cost)) return {};
  Answer answer;
  std::exception_ptr thrown;
  Silence silence;
  try {
    ClpSimplex simplex;
    const auto should_stop = [&, earlier_pivots = watch.progress.pivots] {
      if (on_pivot && earlier_pivots + simplex.numberIterations() > watch.progress.pivots) {
        on_pivot({simplex.solutionRegion(), cost.size()});
      }
      follow(simplex, model, earlier_pivots, watch.progress);
      return watch.should_stop();
    };
    const Lookout lookout(should_stop, thrown);
    load(simplex, model, cost, silence);
    simplex.passInEventHandler(&lookout);
    simplex.setMaximumIterations(pivot_limit(model));
    simplex.setPrimalTolerance(accuracy);
    simplex.setDualTolerance(accuracy);
    simplex.primal(set_point(simplex, model, x, basic) ? 1 : 0);
    answer = answer_of(simplex);
  } catch (const CoinError&) {
    answer = {};
  }
  if (thrown) std::rethrow_exception(thrown);
  for (double& price : answer.multipliers) price /= std::abs(factor);
  return answer;
}

}  // namespace circuitlp::clp
