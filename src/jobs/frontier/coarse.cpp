#include "jobs/frontier/coarse.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/part.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "engine/engine.hpp"
#include "jobs/frontier/chord.hpp"
#include "jobs/frontier/curve.hpp"

namespace circuitlp {

CoarseTracer::CoarseTracer(const Model& model, const FrontierOptions& options, Frontier& frontier,
                           Watch& watch)
    : model_(model),
      options_(options),
      frontier_(frontier),
      watch_(watch),
      change_(model, frontier),
      nearest_(model, change_) {}

std::optional<Result> CoarseTracer::run() && {
  Nearest first = nearest_to_plan(model_, change_, watch_);
  if (!first.feasible) return first;
  if (first.status != Status::optimal) return std::nullopt;
  const double start_seconds = watch_.seconds();
  points_.push_back(point_at(std::move(first)));
  if (points_[0].corner.change >= frontier_.budget) return std::nullopt;
  envelope_.emplace(model_, change_, points_[0].corner.change);
  const Status status =
      find_far_end() ? refine() : watch_.reason().value_or(Status::numerical_failure);
  if (status == Status::numerical_failure) return std::nullopt;
  Result result = concluded(status);
  result.seconds = {.start = start_seconds, .descent = watch_.seconds() - start_seconds};
  return result;
}

CoarseTracer::Point CoarseTracer::point_at(Nearest optimum) const {
  const Frontier::Corner corner = {change_.of(Stacked(model_).values(optimum.x).value),
                                   optimum.objective};
  return {std::move(optimum), corner};
}

/// 0 if it may be rounding error.
double CoarseTracer::gain(const Point& from, const Point& to) const {
  const double gain = sense_sign(model_) * (from.corner.objective - to.corner.objective);
  return std::abs(gain) > tolerance::proof_margin * std::abs(to.corner.objective) ? gain : 0;
}

/// A row's value is linear, so its price goes into the costs, and no column has to be split.
Nearest CoarseTracer::priced_by_row(int row, double price, const Nearest& near) {
  if (!by_row_) {
    by_row_ = model_;
    row_entries_ = entries_of_row(model_, row);
  }
  const double sign = sense_sign(model_);
  std::vector<double> cost = row_entries_;
  for (int j = 0; j < model_.columns(); ++j) cost[j] = sign * model_.cost[j] + price * cost[j];
  minimise(*by_row_, std::move(cost));
  Task task;
  if (!near.basis.empty()) {
    // The price moves many costs far. The engine would go on by the primal method, but the dual one
    // can flip boxed columns for nothing. It gets as much work as a solve from nothing took.
    task.factors = std::make_unique<ModelSimplex>(*by_row_, &watch_, near);
    ModelSimplex& simplex = *task.factors;
    simplex.minimize_by_dual(tolerance::simplex_zero[0],
                             [&] { return simplex.work() > cold_work_ || watch_.should_stop(); });
    pivots_ += simplex.pivots();
    task.guess = simplex.x();
    task.guess.basis = simplex.basis();
  }
  Nearest found{run_engine(*by_row_, std::move(task), watch_).result, price, {}};
  if (near.basis.empty()) {
    for (const Phase& phase : found.phases) cold_work_ += phase.work;
  }
  if (found.status != Status::optimal) return found;
  found.objective = objective_value(model_, found.x);
  found.row_duals[row] -= price;
  return found;
}

std::optional<CoarseTracer::Point> CoarseTracer::solve_at(double price, const Point& near) {
  Nearest found = frontier_.against
                      ? priced_by_row(*frontier_.against, price, near.optimum)
                      : nearest_.find(price, near.optimum.x, near.optimum.sides, watch_);
  pivots_ += found.pivots;
  if (found.status != Status::optimal) return std::nullopt;
  found.reduced_costs = {};
  Frontier::Tangent tangent = {price, std::exchange(found.row_duals, {})};
  for (double& dual : tangent.row_duals) dual *= sense_sign(model_);
  if (!envelope_->add(tangent)) return std::nullopt;
  tangents_.push_back(std::move(tangent));
  return point_at(std::move(found));
}

bool CoarseTracer::find_far_end() {
  std::optional<Point> end = solve_at(0, points_[0]);
  if (!end) return false;
  const double width = end->corner.change - points_[0].corner.change;
  if (gain(points_[0], *end) <= 0 || width <= 0) return true;
  points_.push_back(std::move(*end));
  watch_.progress = {.feasible = true, .objective = points_[1].corner.objective};
  // Of all optima, a tiny price picks the one with the least change.
  end = solve_at(tolerance::least_gain * gain(points_[0], points_[1]) / width, points_[1]);
  if (end && gain(*end, points_[1]) <= 0 && end->corner.change > points_[0].corner.change)
    points_[1] = std::move(*end);
  return true;
}

Status CoarseTracer::refine() {
  while (true) {
    const std::vector<double> gaps = envelope_->gaps(corners());
    const auto worst = std::ranges::max_element(gaps);
    if (*worst <= options_.gap) return Status::within_gap;
    if (watch_.should_stop()) return *watch_.reason();
    if (std::ssize(gaps) >= options_.max_steps) return Status::step_limit;
    if (!split(worst - gaps.begin())) return watch_.reason().value_or(Status::numerical_failure);
  }
}

bool CoarseTracer::split(std::size_t segment) {
  if (segment + 1 == points_.size() || points_[segment].is_joined) return false;
  Point& left = points_[segment];
  const Point& right = points_[segment + 1];
  const double width = right.corner.change - left.corner.change;
  const double price = gain(left, right) / width;
  const bool left_is_nearer = left.optimum.price - price < price - right.optimum.price;
  std::optional<Point> found = solve_at(price, left_is_nearer ? left : right);
  if (!found) return false;
  const double along = found->corner.change - left.corner.change;
  const double below = gain(left, *found) - price * along;
  if (along > 0 && along < width && below > tolerance::on_chord * std::abs(left.corner.objective) &&
      gain(*found, right) > 0) {
    points_.insert(points_.begin() + static_cast<std::ptrdiff_t>(segment) + 1, std::move(*found));
  } else if (along > 0 && along < width && below > 0 && segment + 2 == points_.size()) {
    points_.back() = std::move(*found);  // as good as the far end, and nearer
  } else {
    left.is_joined = true;
  }
  return true;
}

std::vector<Frontier::Corner> CoarseTracer::corners() const {
  std::vector<Frontier::Corner> corners;
  for (const Point& point : points_) {
    if (point.corner.change <= frontier_.budget) {
      corners.push_back(point.corner);
      continue;
    }
    const Frontier::Corner last = corners.back();
    const double share = (frontier_.budget - last.change) / (point.corner.change - last.change);
    const double objective = std::lerp(last.objective, point.corner.objective, share);
    if (objective != last.objective) corners.push_back({frontier_.budget, objective});
    break;
  }
  return corners;
}

Result CoarseTracer::concluded(Status status) {
  const std::vector<Frontier::Corner> kept = corners();
  const std::size_t last = kept.size() - 1;
  std::vector<double>& x = points_[last].optimum.x;
  if (kept[last].change < points_[last].corner.change) {
    const double share = (kept[last].change - kept[last - 1].change) /
                         (points_[last].corner.change - kept[last - 1].change);
    for (std::size_t j = 0; j < x.size(); ++j)
      x[j] = std::lerp(points_[last - 1].optimum.x[j], x[j], share);
  }
  Curve curve(model_, frontier_, options_.keep_segments);
  for (std::size_t k = 0; k <= last; ++k) curve.add(kept[k], points_[k].optimum.x);
  if (Observer* observer = watch_.observer()) {
    // The curve is there already, so a wish to stop only ends the showing.
    Control control = observer->on_start(points_[0].optimum.x, kept[0].objective);
    for (std::size_t k = 1; k <= last && control == Control::proceed; ++k) {
      const Chord chord(model_, points_[k - 1].optimum.x, points_[k].optimum.x,
                        kept[k].change - kept[k - 1].change);
      Step step = chord.step(kept[k].objective);
      step.number = static_cast<std::int64_t>(k);
      control = observer->on_step(step);
    }
  }
  Result result;
  result.status = status;
  store_point(model_, x, result);
  result.steps = static_cast<std::int64_t>(last);
  result.pivots = pivots_;
  result.phases = {{"simplex", pivots_, 0, watch_.seconds(), result.objective}};
  // Without the far end, nothing is known of the rest of the range.
  if (!tangents_.empty()) result.gap = std::ranges::max(envelope_->gaps(kept));
  frontier_.tangents = std::move(tangents_);
  return result;
}

}  // namespace circuitlp
