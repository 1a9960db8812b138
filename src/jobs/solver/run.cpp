#include "jobs/solver/run.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/guess.hpp"
#include "base/model/rule_names.hpp"
#include "base/model/stacked.hpp"
#include "base/model/status.hpp"
#include "base/model/validation.hpp"
#include "base/proof/conclusion.hpp"
#include "engine/methods/sifting/sifter.hpp"
#include "jobs/baseline/baseline.hpp"
#include "jobs/solver/optimum.hpp"
#include "walk/descent/descent.hpp"
#include "walk/directions/chosen_norm.hpp"

namespace circuitlp {

namespace {

constexpr int most_threads = 1024;
/// The hybrid waits for a start for this much work, and this many passes over the matrix.
constexpr std::int64_t least_search = 30'000'000;
constexpr std::int64_t search_passes = 300;
/// Steps that are read get a new bound after this many passes' work, and each of them does if a
/// pass is a trifle beside showing a step.
constexpr std::int64_t traced_passes = 100;
constexpr std::int64_t trifling_pass = 1000;

void require_size(const char* part, std::size_t size, int wanted, const char* of) {
  if (size == 0 || size == static_cast<std::size_t>(wanted)) return;
  throw InputError(
      fmt::format("the guess has {} {}, but the model has {} {}", size, part, wanted, of));
}

}  // namespace

void validate(const Options& options) {
  require_nonnegative("time_limit", options.time_limit);
  require_nonnegative("gap", options.gap);
  if (options.max_steps < 0) throw InputError("max_steps must be at least 0");
  if (options.threads < 1 || options.threads > most_threads) {
    throw InputError(fmt::format("threads must be from 1 to {}", most_threads));
  }
  if (options.guess && options.start) throw InputError("a guess and a start exclude each other");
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

Phase phase_of_walk(const Result& walked, Rule rule, double share) {
  return {std::string(share < 1 ? "near-steepest" : name_of(rule)),
          walked.pivots,
          0,
          walked.seconds.descent,
          walked.objective,
          "walk"};
}

Run::Run(const Model& model, Options options, WarmStart& warm)
    : model_(model),
      options_(std::move(options)),
      warm_(warm),
      watch_(options_.time_limit, nullptr),
      best_(model, options_.gap),
      next_offer_(options_.gap > 0 ? 0 : best_.offer_interval()),
      traced_(model),
      task_{.threads = options_.threads} {
  if (const std::optional<Guess>& guess = options_.guess) {
    require_size("values", guess->x.size(), model.columns(), "columns");
    require_size("duals", guess->row_duals.size(), model.rows(), "rows");
    require_size("statuses", guess->basis.size(), model.columns() + model.rows(),
                 "columns and rows");
    options_.guess = within_reach(model, std::move(*options_.guess));
  }
  validate_weights(model, options_);
}

Result Run::finish(Observer* observer) try {
  watch_.set_observer(observer);
  const bool may_skip_walk = !start_ && options_.method == Method::hybrid && !options_.start &&
                             options_.max_steps > 0 && !crossed_bounds(model_);
  if (may_skip_walk && (takes_guess() || !finds_start_soon()))
    return completed(solve_without_walk());
  const auto* glancer = dynamic_cast<const Glancer*>(observer);
  const bool is_read = observer != nullptr && (glancer == nullptr || glancer->reads_directions());
  while (next_step(observer, is_read) != nullptr) {
  }
  has_switched_ = true;
  if (hybrid_ && hybrid_->hand_over(task_)) {
    if (options_.start && promise_of(model_, start_->x) > 0) task_.guess = start_->x;
    return completed(hybrid_->joined(by_engine()));
  }
  return options_.method == Method::simplex && !start_->ending ? completed(run_baseline())
                                                               : conclude();
} catch (...) {
  task_.head_start.reset();  // it reads the model, which the caller may now edit
  throw;
}

/// Near an optimum a few pivots are all that is left, and they cost less than the set-up of a walk.
bool Run::takes_guess() {
  const double promise = options_.guess ? promise_of(model_, *options_.guess) : 0;
  if (promise == 0) options_.guess.reset();
  if (!options_.guess) return warm_.lead(task_);
  task_.guess = *options_.guess;
  task_.promise = promise;
  return true;
}

/// Where even a feasible point is hard to find, the search for one joins the engine's race.
bool Run::finds_start_soon() {
  if (warm_.last) return true;
  if (Sifter::pays(model_)) return false;
  if (options_.threads > 1 && HeadStart::pays(model_))
    task_.head_start = std::make_unique<HeadStart>(model_);
  StartSearch& search = *(task_.search = std::make_unique<StartSearch>(model_));
  search.run(least_search + search_passes * std::ssize(model_.matrix.value), 1, watch_);
  if (search.has_ended() && search.start().ending != Status::numerical_failure) {
    begin_at(search.start());
  }
  return start_.has_value();
}

Result Run::by_engine() {
  Answer answer = run_engine(model_, std::move(task_), best_, watch_);
  factors_ = std::move(answer.factors);
  return std::move(answer.result);
}

Result Run::solve_without_walk() {
  Result result = by_engine();
  result.seconds.descent = watch_.seconds();
  if (result.feasible && watch_.observer() != nullptr) {
    watch_.observer()->on_start(result.x, result.objective);
  }
  return result;
}

Start Run::obtain_start() {
  if (options_.start && options_.repair) return repair_start(model_, *options_.start, watch_);
  if (options_.start) return accept_start(model_, *options_.start, watch_);
  if (const std::optional<Guess>& guess = options_.guess) {
    return find_start(model_, watch_, promise_of(model_, *guess) > 0 ? *guess : Guess());
  }
  if (!warm_.last) return find_start(model_, watch_);
  Start start = repair_start(model_, warm_.last->x, watch_);
  if (start.ending == Status::numerical_failure) return find_start(model_, watch_);
  if (start.ending) return start;
  start.warnings.clear();  // the point was the solver's own
  if (start.basis.empty()) start.basis = basic_variables(warm_.last->basis);
  return start;
}

void Run::begin_at(Start start) {
  start_ = std::move(start);
  start_seconds_ = watch_.seconds();
  if (start_->ending) return;
  if (Observer* observer = watch_.observer()) {
    watch_.obey(observer->on_start(start_->x, objective_value(model_, start_->x)));
  }
  if (options_.method == Method::simplex) return;
  const Stopwatch clock;
  const bool is_warm = warm_.last && !options_.start && !options_.guess;
  walker_.emplace(model_, start_->x, options_, watch_,
                  is_warm ? basic_variables(warm_.last->basis) : std::vector<int>());
  if (options_.method == Method::hybrid) hybrid_.emplace(model_, options_, *walker_, watch_, clock);
}

const Step* Run::next_step(Observer* observer, bool with_direction) {
  watch_.set_observer(observer);
  if (!start_) begin_at(obtain_start());
  if (walker_) walker_->spell_out(with_direction || options_.directions == Directions::face);
  if (!walker_ || !(hybrid_ ? hybrid_->advance() : descend(*walker_, options_))) return nullptr;
  if (walker_->work() >= next_offer_) take_offer();
  if (best_.is_within_gap(walker_->step().objective)) {
    best_.offer_point({walker_->x().begin(), walker_->x().end()});
    if (best_.is_within_gap()) watch_.stop_within_gap();
  }
  step_ = walker_->step();
  step_.bound = with_direction ? traced_bound() : best_.bound();
  if (observer != nullptr) watch_.obey(observer->on_step(step_));
  return &step_;
}

/// Whoever reads the steps gets a bound more often than the solve itself looks for one. It is kept
/// apart, so that reading them changes no result.
std::optional<double> Run::traced_bound() {
  const std::int64_t pass = Stacked(model_).pass();
  if (pass < trifling_pass || walker_->work() >= next_traced_) {
    traced_.offer_prices(walker_->latest_prices());
    next_traced_ = walker_->work() + traced_passes * pass;
  }
  const std::optional<double> own = traced_.bound();
  const std::optional<double> best = best_.bound();
  return own && (!best || sense_sign(model_) * (*own - *best) > 0) ? own : best;
}

void Run::take_offer() {
  best_.offer_prices(walker_->latest_prices());
  watch_.progress.bound = best_.bound();
  next_offer_ = walker_->work() + best_.offer_interval();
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
  if (!start_) begin_at(obtain_start());
  const bool has_moved =
      options_.start || options_.guess || (walker_ && walker_->step().number > 0);
  if (has_moved || !warm_.is_near_optimum || options_.method != Method::hybrid) return conclude();
  // The next solve is then as quick as if this one had not begun.
  WarmStart kept = std::exchange(warm_, {});
  Result result = conclude();
  warm_ = std::move(kept);
  return result;
}

Result Run::conclude() {
  if (walker_ && walker_->ending() != Status::optimal) take_offer();
  if (walker_) return completed(hybrid_ ? hybrid_->conclude() : walker_->conclude());
  Result result = result_of({.ending = start_->ending, .farkas = start_->farkas});
  if (!start_->ending) store_point(model_, start_->x, result);
  return completed(std::move(result));
}

/// The engine takes over from a method that has failed, and the result says so.
Result Run::rescued(Result failed) {
  const Stopwatch clock;
  if (failed.feasible) task_.feasible = failed.x;
  Result result = by_engine();
  if (!result.feasible && failed.feasible) return failed;
  if (failed.phases.empty())
    failed.phases = {phase_of_walk(failed, Rule::steepest, options_.steepness)};
  result.phases.insert(result.phases.begin(), failed.phases.begin(), failed.phases.end());
  result.warnings.insert(result.warnings.begin(),
                         fmt::format("rounding error stopped the {}, and other methods took over",
                                     walker_ ? "walk" : "baseline"));
  result.steps = failed.steps;
  result.pivots += failed.pivots;
  result.seconds = failed.seconds;
  result.seconds.descent += clock.seconds();
  return result;
}

Result Run::completed(Result result) {
  if (result.status == Status::numerical_failure && start_ && !start_->ending && !hybrid_) {
    result = rescued(std::move(result));
  }
  task_.head_start.reset();
  if (result.status == Status::optimal) complete_optimum(model_, options_.ranging, result, watch_);
  if (!result.bound && row_of(result.status).kind != StatusKind::proved && result.feasible) {
    best_.offer_prices(std::vector<double>(model_.rows()));
  }
  best_.complete(result);
  if (start_) {
    result.warnings.insert(result.warnings.begin(), start_->warnings.begin(),
                           start_->warnings.end());
  }
  result.seconds.start = start_seconds_;
  result.steepness_share = options_.steepness;
  note_norm(model_, options_, walker_ ? &walker_->norm() : nullptr, result);

  warm_.factors = std::move(factors_);
  // A solve that never left the last optimum's route leaves the next one near it too.
  warm_.is_near_optimum =
      result.status == Status::optimal || (warm_.is_near_optimum && !start_ && !options_.guess);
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
