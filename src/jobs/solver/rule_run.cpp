#include "jobs/solver/rule_run.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/rule_names.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "jobs/solver/optimum.hpp"
#include "walk/directions/chosen_norm.hpp"

namespace circuitlp {

void validate_rule(const Options& options) {
  if (options.rule == Rule::own && !options.own_rule) throw InputError("own_rule is not set");
  if (options.own_rule && options.rule != Rule::own && options.rule != Rule::steepest) {
    throw InputError("a rule of your own and another rule exclude each other");
  }
  if (rule_of(options) == Rule::steepest) return;
  const char* other = options.method != Method::steepest          ? "another method"
                      : options.oracle != Oracle::parametric      ? "another oracle"
                      : options.directions != Directions::circuit ? "face directions"
                      : options.steepness != 1                    ? "a share of the steepness"
                                                                  : nullptr;
  if (other == nullptr) return;
  throw InputError(fmt::format(
      "{} chooses each step itself, so it does not go with {}",
      options.own_rule ? "a rule of your own" : fmt::format("the rule {}", name_of(options.rule)),
      other));
}

RuleRun::RuleRun(const Model& model, Options options, WarmStart& warm)
    : model_(model),
      options_(std::move(options)),
      warm_(warm),
      watch_(options_.time_limit, nullptr),
      best_(model, options_.gap),
      rule_(options_.own_rule                     ? own_rule(model, options_)
            : options_.rule == Rule::ratio_greedy ? ratio_greedy_rule(model)
                                                  : listing_rule(model, options_.rule)) {}

Control RuleRun::on_progress(const Progress& progress) {
  watch_.progress = progress;
  watch_.progress.bound = best_.bound();
  return watch_.should_stop() ? Control::stop : Control::proceed;
}

Options RuleRun::plain_options() const {
  Options plain = options_;
  plain.time_limit = std::max(0.0, options_.time_limit - watch_.seconds());
  return plain;
}

void RuleRun::begin() {
  Options options = plain_options();
  options.method = Method::simplex;  // which takes no steps, and so sets up no walk
  Run search(model_, std::move(options), warm_);
  search.next_step(this);
  start_ = search.stop();
  if (!start_->feasible) {
    is_rule_done_ = true;
    walked_ = *start_;
    return;
  }
  const auto make_oracle = [this](const DirectionSpace& space, std::span<const Blocked>) {
    auto oracle = std::make_unique<ToldOracle>(space);
    oracle_ = oracle.get();
    return oracle;
  };
  if (Observer* observer = watch_.observer())
    watch_.obey(observer->on_start(start_->x, start_->objective));
  walker_.emplace(model_, start_->x, Walker::Rules{norm_for(model_, options_), make_oracle, {}},
                  watch_);
}

const Step* RuleRun::next_step(Observer* observer) {
  watch_.set_observer(observer);
  if (!start_) begin();
  if (!is_rule_done_ && !step_by_rule()) end_rule();
  if (is_rule_done_ && !step_by_steepest()) return nullptr;
  watch_.progress.bound = step_.bound = best_.bound();
  if (best_.is_within_gap(step_.objective)) {
    best_.offer_point({step_.x.begin(), step_.x.end()});
    if (best_.is_within_gap()) watch_.stop_within_gap();
  }
  if (observer != nullptr) watch_.obey(observer->on_step(step_));
  return &step_;
}

bool RuleRun::step_by_rule() {
  if (watch_.should_stop() || step_.number >= options_.max_steps) return false;
  const Stopwatch clock;
  StepRule::Choice choice = rule_->choose(walker_->iterate(), watch_);
  pivots_ += choice.pivots;
  if (!choice.prices.empty()) {
    best_.offer_prices(prices_ = std::move(choice.prices));
    const std::optional<double> bound = best_.bound();
    if (bound && gap_between(walker_->iterate().objective(), *bound) <= tolerance::ratio_greedy_gap)
      return false;
  }
  if (choice.direction.empty()) return false;
  oracle_->tell(choice.direction, pivots_);
  if (!walker_->find_direction()) return false;
  walker_->move();
  walker_->close_step();
  step_ = walker_->step();
  step_.seconds = clock.seconds();
  return true;
}

void RuleRun::end_rule() {
  is_rule_done_ = true;
  walked_ = walker_->conclude();
  walked_.pivots = pivots_;
  if (walked_.status == Status::unbounded || !walked_.feasible) return;
  walked_.warnings.clear();
  walked_.status = Status::interrupted;
  if (watch_.reason()) return;
  if (!prices_.empty() && certify_optimal(model_, walked_.x, prices_, walked_)) {
    walked_.status = Status::optimal;
    return complete_optimum(model_, options_.ranging, walked_, watch_);
  }
  Options options = plain_options();
  options.start = walked_.x;
  options.guess.reset();
  options.repair = false;
  options.max_steps = options_.own_rule ? 0 : options_.max_steps - step_.number;
  rest_.emplace(model_, std::move(options), warm_);
}

bool RuleRun::step_by_steepest() {
  const Step* step = rest_ && !watch_.reason() ? rest_->next_step(this) : nullptr;
  if (step == nullptr) return false;
  step_ = *step;
  step_.corrected = step_.corrected || step_.number == 1;
  step_.number += walked_.steps;
  return true;
}

Result RuleRun::finish(Observer* observer) {
  while (next_step(observer) != nullptr) {
  }
  return stop();
}

Result RuleRun::stop() {
  watch_.set_observer(nullptr);
  if (!start_) begin();
  if (!is_rule_done_) {
    watch_.obey(Control::stop);
    end_rule();
  }
  Result result = rest_ ? joined(rest_->stop()) : std::move(walked_);
  if (result.status == Status::interrupted) result.status = watch_.reason().value_or(result.status);
  if (result.status == Status::step_limit && result.steps < options_.max_steps) {
    result.status = Status::interrupted;
    result.warnings.emplace_back("the rule gave up at a point that can still be improved");
  }
  if (result.bound && result.status != Status::optimal) {
    for (double& price : result.bound_duals) price *= sense_sign(model_);
    best_.offer_prices(result.bound_duals);
  }
  best_.complete(result);
  if (walker_) {
    result.warnings.insert(result.warnings.begin(), start_->warnings.begin(),
                           start_->warnings.end());
    note_norm(model_, options_, &walker_->norm(), result);
    result.seconds.start = start_->seconds.start;
    result.seconds.descent = watch_.seconds() - result.seconds.start;
  }
  result.rule = rule_of(options_);
  warm_.is_near_optimum = result.status == Status::optimal;
  if (result.feasible) warm_.last = result;
  return result;
}

Result RuleRun::joined(Result rest) {
  std::erase_if(rest.warnings,
                [](const std::string& text) { return text.starts_with("the start"); });
  if (rest.steps > 0 || !rest.phases.empty()) {
    const std::string name(name_of(rule_of(options_)));
    if (rest.phases.empty()) rest.phases = {phase_of_walk(rest, Rule::steepest)};
    rest.phases.insert(rest.phases.begin(), phase_of_walk(walked_, rule_of(options_)));
    if (rest.steps > 0) {
      rest.warnings.push_back(fmt::format(
          "rounding defeated the rule {} after step {}, and steepest descent took the other {}",
          name, walked_.steps, rest.steps));
    }
  }
  rest.steps += walked_.steps;
  rest.pivots += walked_.pivots;
  return rest;
}

void RuleRun::abandon() {
  if (rest_) return rest_->abandon();
  if (walker_) warm_ = {Guess({walker_->x().begin(), walker_->x().end()}), false, nullptr};
}

}  // namespace circuitlp
