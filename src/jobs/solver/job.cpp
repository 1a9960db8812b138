#include "jobs/solver/job.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/part.hpp"
#include "base/model/relaxation.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/text.hpp"
#include "jobs/optima/optima.hpp"
#include "jobs/solver/optimum.hpp"

namespace circuitlp {

void validate_job(const Options& options) {
  validate(options);
  validate_rule(options);
  if (!options.then.empty() && options.gap > 0) {
    throw InputError("then chooses among the optima, so it does not go with a gap");
  }
}

Held hold_integers(const Model& model, Options& options) {
  if (!options.start) throw InputError("hold_integers needs a start, whose values it holds");
  require_finite_point(model, *options.start, "the start");
  Held held(model, *options.start, "the start");
  options.hold_integers = false;
  options.start = held.rounded(std::move(*options.start));
  if (!options.repair && worst_violation(held.model, *options.start).relative > tolerance::primal) {
    options.guess = *std::exchange(options.start, std::nullopt);
    options.exact_start.clear();
  }
  return held;
}

Job::Job(const Model& model, Options options, WarmStart& warm)
    : given_(model),
      warm_(warm),
      watch_(options.time_limit, nullptr),
      with_ranging_(options.ranging) {
  for (const std::string& name : options.then) rows_.push_back(row_named(model, name, "then"));
  options.ranging = options.ranging && rows_.empty();
  if (options.hold_integers && !options.start && warm.last) {
    held_.emplace(model, warm.last->x, "the last point");
  } else if (options.hold_integers) {
    held_ = hold_integers(model, options);
    start_is_guess_ = !options.start;
  }
  if (rule_of(options) == Rule::steepest) {
    run_.emplace(std::in_place_type<Run>, this->model(), std::move(options), warm);
  } else {
    run_.emplace(std::in_place_type<RuleRun>, this->model(), std::move(options), warm);
  }
}

Result Job::finish(Observer* observer) {
  watch_.set_observer(observer);
  return completed(std::visit([&](auto& run) { return run.finish(observer); }, *run_));
}

Result Job::stop() {
  watch_.set_observer(nullptr);
  watch_.obey(Control::stop);
  return completed(std::visit([](auto& run) { return run.stop(); }, *run_));
}

Result Job::completed(Result result) {
  has_run_ = true;
  if (!rows_.empty() && result.status == Status::optimal) choose_among_optima(result);
  if (!held_) return with_relaxation_warning(given_, std::move(result));
  if (start_is_guess_ && result.feasible) {
    result.warnings.emplace_back(
        "the start is not feasible, so its other columns were only a guess");
  }
  return held_->marked(std::move(result));
}

void Job::choose_among_optima(Result& result) {
  const Stopwatch clock;
  std::vector<std::vector<double>> costs;
  for (const int row : rows_) costs.push_back(entries_of_row(model(), row));
  watch_.progress = {.feasible = true, .objective = result.objective, .bound = result.bound};
  ChosenOptimum chosen = choose_optimum(model(), result, costs, watch_);

  if (result.phases.empty())
    result.phases = {phase_of_walk(result, result.rule, result.steepness_share)};
  for (Phase& phase : chosen.phases) {
    result.pivots += phase.pivots;
    result.phases.push_back({phase.name, phase.pivots, phase.work, phase.seconds, 0, "then"});
  }
  result.then = std::move(chosen.outcomes);
  for (std::size_t k = 0; k < result.then.size(); ++k) result.then[k].row = rows_[k];
  result.x = std::move(chosen.point.x);
  result.objective = objective_value(model(), result.x);
  result.residuals = optimality_residuals(model(), result.x, result.row_duals);
  store_bound_of_optimum(model(), result);
  // The last basis proves the last row least, and is only a guess at one for the objective.
  find_basis(model(), guess_at(model(), result.x, basic_variables(chosen.point.basis)), result,
             watch_);
  warm_.last = result;
  warm_.factors.reset();

  const Status last = result.then.back().status;
  const std::string row = printable(model().row_name(result.then.back().row));
  if (last == Status::optimal || last == Status::unbounded) {
    complete_optimum(model(), with_ranging_, result, watch_);
    if (last == Status::unbounded) {
      result.warnings.push_back(
          fmt::format("the row {} has no least value: it falls for ever among the optima", row));
    }
  } else {
    result.warnings.push_back(fmt::format(
        "the objective is optimal, but the least value of the row {} was not found", row));
    result.status = last;
    result.basis.clear();
    result.reduced_costs.clear();
    result.residuals.dual = result.residuals.gap = infinity;
    result.bound = result.gap = std::nullopt;
    Best best(model());
    for (double& price : result.row_duals) price *= sense_sign(model());
    best.offer_prices(std::exchange(result.row_duals, {}));
    best.complete(result);
    result.then.clear();  // their proofs rest on those duals
  }
  result.seconds.descent += clock.seconds();
}

}  // namespace circuitlp
