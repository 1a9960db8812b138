#include "circuitlp/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "base/model/answered.hpp"
#include "base/model/certificate.hpp"
#include "base/model/elastic.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/sizes.hpp"
#include "base/model/stacked.hpp"
#include "base/model/subsystem.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/text.hpp"
#include "jobs/verify/checks.hpp"
#include "jobs/verify/questions.hpp"

namespace circuitlp {
namespace {

using namespace checks;

void check_conflict(const Model& model, const Result& result, Faults& faults) {
  const Subsystem system(model, result.conflict->members);
  if (crossed_bounds(system.model)) return;
  if (std::ssize(result.farkas) != model.rows() ||
      system.to_whole(system.from_whole(result.farkas), model.rows()) != result.farkas ||
      !proves_infeasible(system.model, system.from_whole(result.farkas))) {
    add(faults, "farkas does not prove that the members of the conflict alone cannot hold");
  }
}

void check_basis(const Model& model, const Result& result, Faults& faults) {
  const Stacked stacked(model);
  if (std::ssize(result.basis) != stacked.size()) {
    return add(faults, "the basis does not have one status for each column and each row");
  }
  if (const auto basic = std::ranges::count(result.basis, BasisStatus::basic);
      basic != model.rows()) {
    add(faults, fmt::format("the number of basic variables is {}, but that of the rows is {}",
                            basic, model.rows()));
  }
  const Sums z = stacked.values(result.x);
  for (int j = 0; j < stacked.size(); ++j) {
    const bool is_upper = result.basis[j] == BasisStatus::upper;
    if (!is_upper && result.basis[j] != BasisStatus::lower) continue;
    if (!near(z.value[j], is_upper ? stacked.upper(j) : stacked.lower(j),
              allowed::slack * (1 + z.size[j]))) {
      add(faults, fmt::format("the basis stands on {}, but x does not",
                              describe(model, stacked.bound(j, is_upper))));
    }
  }
}

Residuals residuals_of(const Model& model, const Result& result) {
  if (!result.frontier) return optimality_residuals(model, result.x, result.row_duals);
  const Frontier& frontier = *result.frontier;
  return optimality_residuals(model, result.x, result.row_duals, change_of(model, frontier),
                              frontier.budget, frontier.price);
}

void check_optimum(const Model& model, const Result& result, Faults& faults) {
  if (std::ssize(result.row_duals) != model.rows()) return add(faults, "row_duals is missing");
  if (const Residuals residuals = residuals_of(model, result); !proves_optimal(residuals)) {
    add(faults, fmt::format("row_duals do not prove x optimal: the residuals are primal {:.2g}, "
                            "dual {:.2g} and gap {:.2g}",
                            residuals.primal, residuals.dual, residuals.gap));
  }
  if (std::ssize(result.reduced_costs) != model.columns()) return;  // no part of the proof
  const Sums actual = Stacked(model).multipliers(model.cost, result.row_duals);
  for (int j = 0; j < model.columns(); ++j) {
    if (!near(result.reduced_costs[j], actual.value[j], allowed::restated * (1 + actual.size[j]))) {
      add(faults,
          fmt::format("the reduced cost of {} is {}, not {}", printable(model.column_name(j)),
                      actual.value[j], result.reduced_costs[j]));
    }
  }
}

/// That of an optimum is proved with it, and so only has to be near its objective.
void check_bound(const Model& model, const Result& result, Faults& faults) {
  if (!result.bound) {
    if (result.gap || result.status == Status::within_gap) add(faults, "the bound is missing");
    return;
  }
  const double bound = *result.bound;
  const bool is_optimal = result.status == Status::optimal;
  const std::optional<double> proved =
      is_optimal ? result.objective : proved_bound(model, result.bound_duals);
  if (!proved) return add(faults, "bound_duals prove no bound");
  if (!(sense_sign(model) * (bound - *proved) <= allowed::restated * (1 + std::abs(*proved)))) {
    add(faults, fmt::format("the bound that is proved is {}, not {}", *proved, bound));
  }
  if (!result.gap) return;
  if (const double gap = gap_between(result.objective, bound);
      !result.feasible || !near(*result.gap, gap, allowed::restated * (1 + gap))) {
    add(faults, result.feasible ? fmt::format("the gap is {}, not {}", gap, *result.gap)
                                : "there is a gap, but no point");
  }
}

}  // namespace

Faults verify_result(const Model& given, const Result& result) {
  const Admitted admitted(given);
  Faults faults;
  std::optional<Model> answered;
  try {
    if (result.relaxation || !result.then.empty() || (result.frontier && result.frontier->against))
      require_fit(given, result);
    if (result.held || result.relaxation) answered = answered_model(admitted.model(), result);
  } catch (const InputError& error) {
    add(faults, error.what());
    return faults;
  }
  if (result.relaxation) {
    check_relaxation(admitted.model(), result, faults);
    if (result.status == Status::infeasible)
      answered = without_weighted_bounds(admitted.model(), result.relaxation->weights);
  }
  const Model& model = answered ? *answered : admitted.model();
  const bool has_point = result.feasible && std::ssize(result.x) == model.columns();
  if (has_point) {
    check_point(model, result.x, result.objective, tolerance::primal, "x", faults);
  } else if (result.feasible || result.status == Status::optimal ||
             result.status == Status::unbounded || result.status == Status::within_gap) {
    add(faults, "a feasible x is missing");
  }
  if (result.frontier && has_point) {
    if (!measures_change(model, *result.frontier)) {
      add(faults, "the frontier lacks its plan, or weights that are at least 0");
      return faults;
    }
    check_curve(model, result, faults);
  }
  if (result.status == Status::optimal && has_point) check_optimum(model, result, faults);
  if (!result.basis.empty() && has_point) check_basis(model, result, faults);
  if (result.status == Status::unbounded &&
      !(std::ssize(result.ray) == model.columns() && proves_unbounded(model, result.ray))) {
    add(faults, "ray does not prove the model unbounded");
  }
  if (result.status == Status::unbounded && result.frontier && result.frontier->budget < infinity &&
      faults.count == 0) {
    const Sums move = Stacked(model).values(result.ray);
    const Change change(model, *result.frontier);
    for (int j = 0; j < std::ssize(move.value); ++j) {
      if (change.weight_on(j, move.value[j]) *
              (std::abs(move.value[j]) - tolerance::proof_leak * move.size[j]) <=
          0)
        continue;
      add(faults, "ray does not stay within the budget");
      break;
    }
  }
  if (result.status == Status::infeasible && !crossed_bounds(model) &&
      !(std::ssize(result.farkas) == model.rows() && proves_infeasible(model, result.farkas))) {
    add(faults, "farkas does not prove the model infeasible");
  }
  if (!result.frontier || result.bound) check_bound(model, result, faults);
  if (!result.then.empty() && has_point) check_next_objectives(model, result, faults);
  if (result.conflict) check_conflict(model, result, faults);
  return faults;
}

}  // namespace circuitlp
