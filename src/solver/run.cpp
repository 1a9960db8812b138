#include "solver/run.hpp"

#include <utility>

#include "baseline/baseline.hpp"
#include "descent/descent.hpp"
#include "model/certificate.hpp"
#include "model/validation.hpp"
#include "oracle/make_oracle.hpp"
#include "ranging/ranging.hpp"
#include "solver/faint_costs.hpp"
#include "solver/last_resort.hpp"
#include "walk/conclusion.hpp"

namespace circuitlp {
namespace {

Start obtain_start(const Model& model, const Options& options, const WarmStart& warm,
                   Watch& watch) {
  if (options.method != Method::simplex) require_suitable(model, options.oracle);
  if (options.start && options.repair) return repair_start(model, *options.start, watch);
  if (options.start) return accept_start(model, *options.start, watch);
  if (!warm.x) return decide_feasibility(model, watch);
  Start start = repair_start(model, *warm.x, watch);
  if (start.ending == Status::numerical_failure) return decide_feasibility(model, watch);
  if (start.ending) return start;
  start.warnings.clear();  // the point was the solver's own
  if (start.basis.empty()) start.basis = warm.basis;
  return start;
}

}  // namespace

void validate(const Options& options) {
  require_nonnegative("time_limit", options.time_limit);
  if (options.max_steps < 0) throw InputError("max_steps must be at least 0");
  if (!(options.steepness > 0 && options.steepness <= 1)) {
    throw InputError("steepness must be above 0 and at most 1");
  }
  if (options.steepness == 1) return;
  if (options.method == Method::simplex) {
    throw InputError("steepness does not apply to the simplex method, which takes no steps");
  }
  if (options.oracle != Oracle::parametric) {
    throw InputError(
        "a steepness under 1 needs the parametric oracle: the others find only the steepest");
  }
  if (options.directions == Directions::face) {
    throw InputError(
        "a steepness under 1 needs circuit directions: a face direction sums equally steep ones");
  }
}

void complete_optimum(const Model& model, const Options& options, Result& result, Watch& watch) {
  if (result.status == Status::optimal) look_for_faint_ray(model, result, watch);
  if (options.ranging && result.status == Status::optimal) add_ranging(model, result, watch);
}

Run::Run(const Model& model, const Options& options, const WarmStart& warm, Observer* observer)
    : model_(model),
      options_(options),
      watch_(options.time_limit, observer),
      start_(obtain_start(model, options, warm, watch_)),
      start_seconds_(watch_.seconds()) {
  if (start_.ending) return;
  if (observer != nullptr) {
    watch_.obey(observer->on_start(start_.x, objective_value(model, start_.x)));
  }
  if (options_.method == Method::simplex) {
    left_ = {start_.x, start_.basis};
    return;
  }
  const Stopwatch clock;
  walker_.emplace(model, start_.x, warm.basis, options, watch_);
  if (options_.method == Method::hybrid) hybrid_.emplace(model, options, *walker_, watch_, clock);
}

const Step* Run::next_step(Observer* observer) {
  watch_.set_observer(observer);
  if (!walker_ || !(hybrid_ ? hybrid_->advance() : descend(*walker_, options_))) return nullptr;
  if (observer != nullptr) watch_.obey(observer->on_step(walker_->step()));
  return &walker_->step();
}

void Run::walk_on(Observer* observer) {
  while (next_step(observer) != nullptr) {
  }
}

Result Run::finish(Observer* observer) {
  walk_on(observer);
  if (options_.method == Method::simplex && !start_.ending) return completed(run_baseline());
  if (hybrid_) {
    std::vector<int> basis = walker_->basis();
    if (std::optional<Result> result = hybrid_->finish(basis)) {
      left_ = {result->x, std::move(basis)};
      return completed(std::move(*result));
    }
    walk_on(observer);
  }
  return conclude();
}

Result Run::run_baseline() {
  const Stopwatch clock;
  Result result = solve_baseline(model_, start_.x, left_.basis, watch_);
  left_.x = result.x;
  result.seconds.descent = clock.seconds();
  result.phases = {{"simplex", result.pivots, 0, result.seconds.descent, result.objective}};
  return result;
}

Result Run::conclude() {
  if (walker_) return completed(hybrid_ ? hybrid_->conclude() : walker_->conclude());
  Result result;
  result.status = start_.ending.value_or(Status::interrupted);
  result.farkas = std::move(start_.farkas);
  if (!start_.ending) store_point(model_, start_.x, result);
  return completed(std::move(result));
}

Result Run::completed(Result result) {
  if (result.status == Status::numerical_failure && !start_.ending) {
    finish_in_fractions(model_, result, watch_);
    if (result.feasible) left_.x = result.x;
  }
  complete_optimum(model_, options_, result, watch_);
  result.warnings.insert(result.warnings.begin(), start_.warnings.begin(), start_.warnings.end());
  result.seconds.start = start_seconds_;
  result.steepness_share = options_.steepness;
  return result;
}

WarmStart Run::warm_start() const {
  if (left_.x || !walker_) return left_;
  return {std::vector(walker_->x().begin(), walker_->x().end()), walker_->basis()};
}

}  // namespace circuitlp
