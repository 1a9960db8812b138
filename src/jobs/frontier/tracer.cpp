#include "jobs/frontier/tracer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "jobs/frontier/chord.hpp"

namespace circuitlp {

Tracer::Tracer(const Model& model, const FrontierOptions& options, Frontier& frontier, Watch& watch)
    : model_(model),
      options_(options),
      frontier_(frontier),
      watch_(watch),
      change_(model, frontier),
      curve_(model, frontier, options.keep_segments),
      bisection_(model, change_, watch) {}

Result Tracer::run() && {
  Nearest nearest = nearest_to_plan(model_, change_, watch_);
  const double start_seconds = watch_.seconds();
  warnings_ = std::exchange(nearest.warnings, {});
  Result result = nearest;
  if (nearest.feasible) {
    admit_least_change(corner_at(nearest.x).change);
    if (nearest.status == Status::optimal) result = trace(std::move(nearest));
    show_start(result.x);
    curve_.correct(corner_at(result.x), result.x);
  }
  if (bisected_ > 0) {
    warnings_.push_back(
        fmt::format("rounding defeated the search for circuits, and the simplex method found {} of "
                    "the {} steps",
                    bisected_, steps_));
  }
  result.warnings.insert(result.warnings.begin(), warnings_.begin(), warnings_.end());
  result.basis.clear();
  result.steps = steps_;
  result.pivots = pivots_ + bisection_.pivots();
  result.seconds = {.start = start_seconds, .descent = watch_.seconds() - start_seconds};
  return result;
}

Frontier::Corner Tracer::corner_at(std::span<const double> x) const {
  return {change_.of(Stacked(model_).values(x).value), objective_value(model_, x)};
}

/// A budget that falls short of the least change by no more than printing it can is raised to it.
void Tracer::admit_least_change(double least) {
  const double noise = tolerance::cancellation * change_.size();
  if (least - frontier_.budget > tolerance::printed * least + tolerance::start_exact + noise) {
    throw InputError(fmt::format(
        "the budget {} is too small: the least change that makes the plan feasible is {}",
        frontier_.budget, least));
  }
  frontier_.budget = std::max(frontier_.budget, least);
}

Result Tracer::trace(Nearest from) {
  while (true) {
    AnchoredWalk walk(model_, change_, frontier_.budget, from, watch_);
    Result result = follow(walk);
    if (result.status != Status::numerical_failure) return result;
    if (std::optional<Result> ending = recover(result, walk, from)) return std::move(*ending);
  }
}

Result Tracer::follow(AnchoredWalk& walk) {
  Walker& walker = walk.walker();
  while (walker.find_direction() && !walk.is_budget_spent()) {
    if (!walk.is_move_free() && frontier_.corners.empty()) {
      walker.close_step(1);  // the free moves belong to the first corner
      show_start(walker.x());
    }
    if (walker.stop_at_limit(steps_ >= options_.max_steps ? 0 : FrontierOptions().max_steps)) break;
    const double before = walk.change();
    const double added = walk.move();
    if (frontier_.corners.empty()) continue;
    // A move that rounding hides is no step.
    const bool shows = added > tolerance::snap * before;
    walker.close_step(shows ? added : 1);
    if (shows) show_step(walker.step(), walk.change());
    has_jumped_ = has_jumped_ || (!shows && walker.step().corrected);
  }
  std::vector<AnchoredWalk::Prices> proofs;
  if (!walker.ending()) proofs = {walk.prices(false), walk.prices(true)};
  const bool is_priced = walker.ending() != Status::optimal && walk.price() < infinity;
  frontier_.price = is_priced ? walk.price() : 0;
  Result result = walker.conclude();
  pivots_ += result.pivots;
  if (result.status == Status::optimal) {
    proofs = {{result.row_duals, 0}};
    for (double& price : proofs[0].rows) price *= sense_sign(model_);
  }
  const auto proves = [&](const auto& proof) {
    return certify_within_budget(proof.rows, proof.change, result);
  };
  if (!proofs.empty() && std::ranges::none_of(proofs, proves)) {
    result.status = Status::numerical_failure;
  }
  return result;
}

/// Takes the next segment by bisection. That ends the frontier, or gives a corner to walk `from`.
std::optional<Result> Tracer::recover(const Result& failed, AnchoredWalk& walk, Nearest& from) {
  using Kind = Bisection::Next::Kind;
  const std::vector<double> x = failed.feasible ? failed.x : from.x;
  const std::vector<Frontier::Corner>& corners = frontier_.corners;
  show_start(x);
  has_jumped_ = true;
  double price = infinity;  // the oracle's own may be wild if it has failed before its first step
  if (corners.size() > 1) {
    const auto [before, last] = std::pair(corners.end()[-2], corners.back());
    price = std::min(walk.price(),
                     std::abs(last.objective - before.objective) / (last.change - before.change));
  }
  Bisection::Next next = bisection_.after(x, walk.sides(), price);
  for (const std::string& warning : next.proof.warnings) {
    if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
  }
  frontier_.price = next.proof.price < infinity ? next.proof.price : 0;
  if (next.kind == Kind::end) return concluded(x, next.proof);

  Result result;
  const bool is_priced = next.proof.status == Status::optimal;
  if (next.kind == Kind::ray && (!is_priced || frontier_.budget == infinity) &&
      certify_unbounded(model_, x, next.corner.ray, result)) {
    return result;
  }
  if (!is_priced || steps_ >= options_.max_steps) {
    result.status = is_priced ? Status::step_limit : watch_.reason().value_or(result.status);
    if (!is_priced && !watch_.reason()) result.warnings = {"the next segment was not found"};
    store_point(model_, x, result);
    return result;
  }
  if (next.kind == Kind::segment && corner_at(next.corner.x).change <= frontier_.budget) {
    show_segment(x, next.corner.x);
    from = std::move(next.corner);
    return std::nullopt;
  }
  std::vector<double> direction = next.kind == Kind::ray ? next.corner.ray : next.corner.x;
  for (std::size_t j = 0; next.kind == Kind::segment && j < x.size(); ++j) direction[j] -= x[j];
  std::vector<double> last = spend_rest(x, direction);
  show_segment(x, last);
  return concluded(std::move(last), next.proof);
}

/// The point along a segment at which the budget is spent, and not overspent by rounding.
std::vector<double> Tracer::spend_rest(std::span<const double> x,
                                       std::span<const double> direction) const {
  const auto at = [&](double length) {
    std::vector<double> point(x.begin(), x.end());
    for (int j = 0; j < model_.columns(); ++j) {
      point[j] =
          std::clamp(x[j] + length * direction[j], model_.column_lower[j], model_.column_upper[j]);
    }
    return point;
  };
  const auto is_within = [&](double length) {
    return corner_at(at(length)).change <= frontier_.budget;
  };
  // A walk may have overspent by rounding, and then the way leads back.
  double within = 0;
  for (double back = tolerance::negligible; back < tolerance::correction && !is_within(within);
       back *= 2) {
    within = -back;
  }
  if (!is_within(within)) return at(0);
  double beyond = 1;
  while (is_within(beyond) && beyond < 0x1p900) beyond *= 2;
  for (int round = 0; round < 100; ++round) {
    const double middle = (within + beyond) / 2;
    (is_within(middle) ? within : beyond) = middle;
  }
  return at(within);
}

Result Tracer::concluded(std::vector<double> x, const Nearest& proof) {
  Result result;
  store_point(model_, x, result);
  if (!certify_within_budget(proof.row_duals, proof.price, result)) {
    result.warnings.emplace_back("the duals do not prove the plan best within its budget");
  }
  return result;
}

/// The duals y are for minimising.
bool Tracer::certify_within_budget(std::vector<double> y, double price, Result& result) {
  for (double& dual : y) dual *= sense_sign(model_);
  const Residuals residuals =
      optimality_residuals(model_, result.x, y, change_, frontier_.budget, price);
  if (!proves_optimal(residuals)) return false;
  result.status = Status::optimal;
  result.residuals = residuals;
  result.reduced_costs = reduced_costs(model_, y);
  result.row_duals = std::move(y);
  frontier_.price = price;
  return true;
}

/// Makes x the first corner, unless there is one.
void Tracer::show_start(std::span<const double> x) {
  if (!frontier_.corners.empty()) return;
  curve_.add(corner_at(x), x);
  has_jumped_ = false;
  if (Observer* observer = watch_.observer()) {
    watch_.obey(observer->on_start(x, frontier_.corners[0].objective));
  }
}

void Tracer::show_step(Step step, double change) {
  step.number = ++steps_;
  step.corrected = std::exchange(has_jumped_, false) || step.corrected;
  if (step.corrected) {
    curve_.add({change, step.objective}, step.x);
  } else {
    curve_.add({change, step.objective}, step.x, step.columns);
  }
  if (Observer* observer = watch_.observer()) watch_.obey(observer->on_step(step));
}

void Tracer::show_segment(std::span<const double> from, std::span<const double> to) {
  const auto [before, after] = std::pair(corner_at(from), corner_at(to));
  const double length = after.change - before.change;
  has_jumped_ = true;
  if (!(length > tolerance::snap * before.change)) return curve_.correct(after, to);
  const Chord chord(model_, from, to, length);
  Step step = chord.step(after.objective);
  ++bisected_;
  show_step(step, after.change);
}

}  // namespace circuitlp
