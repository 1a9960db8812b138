#include "jobs/solver/run.hpp"

#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/validation.hpp"
#include "engine/last_resort.hpp"
#include "jobs/baseline/baseline.hpp"
#include "jobs/ranging/ranging.hpp"
#include "jobs/solver/faint_costs.hpp"
#include "walk/descent/descent.hpp"
#include "walk/oracle/make_oracle.hpp"
#include "walk/point/conclusion.hpp"

namespace circuitlp {

void validate(const Options& options) {
  require_nonnegative("time_limit", options.time_limit);
  if (options.max_steps < 0) throw InputError("max_steps must be at least 0");
  if (!(options.steepness > 0 && options.steepness <= 1)) {
    throw InputError("steepness must be above 0 and at most 1");
  }
  if (!is_row_weight(options.row_weight)) {
    throw InputError(std::string("the row weight must be ") + row_weight_range);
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

Run::Run(const Model& model, Options options, WarmStart& warm)
    : model_(model),
      options_(std::move(options)),
      warm_(warm),
      watch_(options_.time_limit, nullptr),
      engine_(model) {
  if (options_.method != Method::simplex) require_suitable(model, options_.oracle);
}

Result Run::finish(Observer* observer) {
  watch_.set_observer(observer);
  if (std::optional<Result> result = follow_guess()) return completed(std::move(*result));
  while (next_step(observer) != nullptr) {
  }
  has_switched_ = true;
  if (hybrid_) return completed(hybrid_->finish(engine_));
  return options_.method == Method::simplex && !start_->ending ? completed(run_baseline())
                                                               : conclude();
}

/// Near an optimum a few pivots are all that is left, and they cost less than the set-up of a walk.
std::optional<Result> Run::follow_guess() {
  if (start_ || options_.method != Method::hybrid || options_.start || options_.max_steps == 0 ||
      !warm_.is_near_optimum || crossed_bounds(model_)) {
    return std::nullopt;
  }
  engine_.take_guess(*warm_.last, std::move(warm_.factors));
  std::optional<Result> result = engine_.follow_guess(watch_);
  if (!result) return result;
  result->seconds.descent = watch_.seconds();
  if (result->feasible && watch_.observer() != nullptr) {
    watch_.observer()->on_start(result->x, result->objective);
  }
  return result;
}

Start Run::obtain_start() {
  if (options_.start && options_.repair) return repair_start(model_, *options_.start, watch_);
  if (options_.start) return accept_start(model_, *options_.start, watch_);
  if (!warm_.last) return find_start(model_, watch_);
  Start start = repair_start(model_, warm_.last->x, watch_);
  if (start.ending == Status::numerical_failure) return find_start(model_, watch_);
  if (start.ending) return start;
  start.warnings.clear();  // the point was the solver's own
  if (start.basis.empty()) start.basis = basic_variables(warm_.last->basis);
  return start;
}

void Run::begin() {
  if (start_) return;
  start_ = obtain_start();
  start_seconds_ = watch_.seconds();
  if (start_->ending) return;
  if (Observer* observer = watch_.observer()) {
    watch_.obey(observer->on_start(start_->x, objective_value(model_, start_->x)));
  }
  if (options_.method == Method::simplex) return;
  const Stopwatch clock;
  walker_.emplace(model_, start_->x, options_, watch_);
  if (options_.method == Method::hybrid) hybrid_.emplace(model_, options_, *walker_, watch_, clock);
}

const Step* Run::next_step(Observer* observer) {
  watch_.set_observer(observer);
  begin();
  if (!walker_ || !(hybrid_ ? hybrid_->advance() : descend(*walker_, options_))) return nullptr;
  if (observer != nullptr) watch_.obey(observer->on_step(walker_->step()));
  return &walker_->step();
}

Result Run::run_baseline() {
  const Stopwatch clock;
  Result result = solve_baseline(model_, start_->x, start_->basis, watch_);
  if (result.status == Status::optimal && std::ssize(start_->basis) == model_.rows()) {
    result.basis = statuses_at(model_, result.x, start_->basis);
  }
  result.seconds.descent = clock.seconds();
  result.phases = {{"simplex", result.pivots, 0, result.seconds.descent, result.objective}};
  return result;
}

Result Run::stop() {
  watch_.set_observer(nullptr);
  begin();
  return conclude();
}

Result Run::conclude() {
  if (walker_) return completed(hybrid_ ? hybrid_->conclude() : walker_->conclude());
  Result result = result_of({.ending = start_->ending, .farkas = start_->farkas});
  if (!start_->ending) store_point(model_, start_->x, result);
  return completed(std::move(result));
}

Result Run::completed(Result result) {
  if (result.status == Status::numerical_failure && result.feasible && !hybrid_) {
    finish_in_fractions(model_, result, watch_);
  }
  if (result.status == Status::optimal) look_for_faint_ray(model_, result, watch_);
  if (result.status == Status::optimal && result.basis.empty()) {
    const EngineOptions staying{.to_vertex = false, .may_use_fractions = false};
    result.basis = solve_by_simplex(model_, result, watch_, staying).basis;
  }
  if (result.status == Status::optimal && options_.ranging) add_ranging(model_, result, watch_);
  if (start_) {
    result.warnings.insert(result.warnings.begin(), start_->warnings.begin(),
                           start_->warnings.end());
  }
  result.seconds.start = start_seconds_;
  result.steepness_share = options_.steepness;
  result.row_weight = options_.row_weight;

  warm_.factors = engine_.release_factors();
  // A solve that never left the last optimum's route leaves the next one near it too.
  warm_.is_near_optimum = result.status == Status::optimal || !start_;
  if (result.feasible) warm_.last = result;
  return result;
}

void Run::abandon() {
  if (!start_ || start_->ending) return;
  warm_ = {walker_ ? Guess({walker_->x().begin(), walker_->x().end()})
                   : guess_at(model_, start_->x, start_->basis),
           false, nullptr};
}

}  // namespace circuitlp
