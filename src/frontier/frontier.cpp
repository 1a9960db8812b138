#include "circuitlp/frontier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "frontier/anchored_walk.hpp"
#include "frontier/curve.hpp"
#include "model/certificate.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "model/validation.hpp"
#include "start/start.hpp"
#include "support/text.hpp"
#include "walk/conclusion.hpp"

namespace circuitlp {
namespace {

/// Optimisations afresh at one price after which the tracing gives up.
constexpr int most_recoveries = 6;

std::vector<double> chosen_weights(const Model& model, const FrontierOptions& options) {
  std::vector<double> weights = column_weights(model);
  if (options.column_weights) {
    require_finite_point(model, *options.column_weights, "the list of weights");
    std::ranges::copy(*options.column_weights, weights.begin());
    const auto negative = std::ranges::find_if(weights, [](double weight) { return weight < 0; });
    if (negative == weights.end()) return weights;
    const std::string name = model.column_name(static_cast<int>(negative - weights.begin()));
    throw InputError(fmt::format("the weight of column {} is {}, but none may be negative",
                                 printable(name), *negative));
  }
  for (int j = 0; options.weights == Weights::paper && j < std::ssize(weights); ++j) {
    weights[j] = Stacked(model).weight(j);
  }
  return weights;
}

/// Follows the frontier from its first corner, with one AnchoredWalk for as long as that holds.
class Tracer {
 public:
  Tracer(const Model& model, const FrontierOptions& options, Frontier& frontier, Watch& watch)
      : model_(model),
        options_(options),
        frontier_(frontier),
        watch_(watch),
        change_(model, frontier.plan, frontier.weights),
        curve_(model, frontier, options.keep_segments) {}

  Result run() && {
    Nearest nearest = nearest_to_plan(model_, change_, watch_);
    Start start = checked_start(model_, nearest, watch_);
    const double start_seconds = watch_.seconds();
    Result result;
    if (start.ending) {
      result.status = *start.ending;
      result.farkas = std::move(start.farkas);
      result.warnings = std::move(start.warnings);
    } else {
      nearest.x = std::move(start.x);
      require_budget_for(nearest.x);
      result = trace(std::move(nearest));
      show_start(result.x);
      curve_.correct(corner_at(result.x), result.x);
    }
    result.steps = steps_;
    result.pivots = pivots_;
    result.seconds = {.start = start_seconds, .descent = watch_.seconds() - start_seconds};
    return result;
  }

 private:
  [[nodiscard]] Frontier::Corner corner_at(std::span<const double> x) const {
    return {change_.of(Stacked(model_).values(x).value), objective_value(model_, x)};
  }

  void require_budget_for(std::span<const double> x) const {
    const double least = corner_at(x).change;
    if (least - options_.budget <= tolerance::start_exact * (1 + least)) return;
    throw InputError(fmt::format(
        "the budget {} is too small: the least change that makes the plan feasible is {}",
        options_.budget, least));
  }

  Result trace(Nearest from) {
    double lowest = infinity;
    double price = infinity;
    for (int recoveries = 0;; ++recoveries) {
      if (from.outcome == SimplexOutcome::unbounded) return along_free_ray(from);
      AnchoredWalk walk(model_, change_, options_.budget, from, price, watch_);
      Result result = follow(walk);
      price = walk.price();
      if (price < lowest * (1 - tolerance::level)) recoveries = 0;
      lowest = std::min(lowest, price);
      if (result.status != Status::numerical_failure || recoveries == most_recoveries)
        return result;

      // A little above the price, so that the point is not past the corner that it had reached.
      price *= 1 + std::ldexp(tolerance::level, 2 * recoveries);
      from = nearest_at_price(model_, change_, price, result.x, walk.basis(), watch_);
      pivots_ += from.pivots;
      if (from.outcome == SimplexOutcome::reached) from.x = polished(model_, std::move(from.x));
      if (from.outcome != SimplexOutcome::reached ||
          worst_violation(model_, from.x).relative > tolerance::primal) {
        result.status = watch_.reason().value_or(result.status);
        return result;
      }
      has_jumped_ = true;
    }
  }

  /// The columns that are free to change improve the objective for ever.
  Result along_free_ray(const Nearest& from) {
    Result result;
    result.ray = checked_ray(model_, from.proof).value_or(std::vector<double>());
    result.status = result.ray.empty() ? Status::numerical_failure : Status::unbounded;
    if (result.ray.empty()) result.warnings.emplace_back("the ray does not prove unboundedness");
    store_point(model_, from.x, result);
    return result;
  }

  Result follow(AnchoredWalk& walk) {
    Walker& walker = walk.walker();
    while (walker.find_direction() && !walk.is_budget_spent()) {
      if (!walk.is_move_free() && frontier_.corners.empty()) {
        walker.close_step(1);  // the free moves belong to the first corner
        show_start(walker.x());
      }
      if (walker.stop_at_limit(steps_ >= options_.max_steps ? 0 : FrontierOptions().max_steps))
        break;
      const double before = walk.change();
      const double added = walk.move();
      if (frontier_.corners.empty()) continue;
      // A move that rounding hides is no step.
      const bool shows = added > tolerance::snap * before;
      walker.close_step(shows ? added : 1);
      if (shows) show_step(walker.step(), walk.change());
      has_jumped_ = has_jumped_ || (!shows && walker.step().corrected);
    }
    std::vector<AnchoredWalk::Prices> prices;
    if (!walker.ending()) prices = {walk.prices(false), walk.prices(true)};
    const bool is_priced = walker.ending() != Status::optimal && walk.price() < infinity;
    frontier_.price = is_priced ? walk.price() : 0;
    Result result = walker.conclude();
    pivots_ += result.pivots;
    if (!prices.empty() && !certify_within_budget(prices[0], result) &&
        !certify_within_budget(prices[1], result)) {
      result.status = Status::numerical_failure;
      result.warnings.emplace_back("the duals do not prove the plan best within its budget");
    }
    return result;
  }

  bool certify_within_budget(AnchoredWalk::Prices& prices, Result& result) const {
    for (double& price : prices.rows) price *= sense_sign(model_);
    const Residuals residuals = optimality_residuals(model_, result.x, prices.rows, change_,
                                                     options_.budget, prices.change);
    if (!proves_optimal(residuals)) return false;
    result.status = Status::optimal;
    result.residuals = residuals;
    result.reduced_costs = reduced_costs(model_, prices.rows);
    result.row_duals = std::move(prices.rows);
    frontier_.price = prices.change;
    return true;
  }

  /// Makes x the first corner, unless there is one.
  void show_start(std::span<const double> x) {
    if (!frontier_.corners.empty()) return;
    curve_.add(corner_at(x), x);
    has_jumped_ = false;
    if (Observer* observer = watch_.observer()) {
      watch_.obey(observer->on_start(x, frontier_.corners[0].objective));
    }
  }

  void show_step(Step step, double change) {
    step.number = ++steps_;
    step.corrected = std::exchange(has_jumped_, false) || step.corrected;
    if (step.corrected) {
      curve_.add({change, step.objective}, step.x);
    } else {
      curve_.add({change, step.objective}, step.x, step.columns);
    }
    if (Observer* observer = watch_.observer()) watch_.obey(observer->on_step(step));
  }

  const Model& model_;
  const FrontierOptions& options_;
  Frontier& frontier_;
  Watch& watch_;
  Change change_;
  Curve curve_;
  std::int64_t steps_ = 0;
  std::int64_t pivots_ = 0;
  bool has_jumped_ = false;  ///< a recovery has moved the point since the last step
};

}  // namespace

Result frontier(const Model& model, std::span<const double> plan, const FrontierOptions& options,
                Observer* observer) {
  model.validate();
  require_finite_point(model, plan, "the plan");
  require_nonnegative("budget", options.budget);
  require_nonnegative("time_limit", options.time_limit);
  if (options.max_steps < 0) throw InputError("max_steps must be at least 0");
  Frontier traced;
  traced.plan.assign(plan.begin(), plan.end());
  traced.weights = chosen_weights(model, options);
  traced.budget = options.budget;

  Result result;
  if (auto crossed = crossed_bounds(model)) {
    result.status = Status::infeasible;
    result.warnings.push_back(std::move(*crossed));
  } else {
    Watch watch(options.time_limit, observer);
    result = Tracer(model, options, traced, watch).run();
  }
  result.frontier = std::move(traced);
  return result;
}

}  // namespace circuitlp
