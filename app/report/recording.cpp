#include "report/recording.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace circuitlp::app {
namespace {

constexpr std::size_t first_steps_kept = 4500;
constexpr std::size_t last_steps_kept = 500;
constexpr std::size_t most_steps_drawn = 300;
constexpr std::size_t longest_integer = 24;

KeptStep summarize(const Step& step) {
  KeptStep kept;
  kept.number = step.number;
  kept.objective = step.objective;
  kept.steepness = step.steepness;
  kept.length = step.length;
  kept.all_terms = step.columns.size();
  kept.all_blockers = step.blocked_by.size();
  const auto blockers = step.blocked_by.first(std::min(kept.all_blockers, Recording::most_terms));
  kept.blockers.assign(blockers.begin(), blockers.end());

  std::vector<int> order(kept.all_terms);
  std::iota(order.begin(), order.end(), 0);
  const int count = static_cast<int>(std::min(kept.all_terms, Recording::most_terms));
  std::ranges::partial_sort(order, order.begin() + count, {},
                            [&](int k) { return std::pair(-std::abs(step.direction[k]), k); });
  const bool has_integers =
      !step.circuit.empty() && count > 0 && step.circuit[order.front()].size() <= longest_integer;
  for (const int k : std::span(order).first(count)) {
    kept.terms.push_back({step.columns[k], step.direction[k], has_integers ? step.circuit[k] : ""});
  }
  return kept;
}

}  // namespace

Triple to_triple(std::span<const double> x) {
  Triple triple{};
  std::ranges::copy(x.first(std::min(x.size(), triple.size())), triple.begin());
  return triple;
}

void Curve::add(Point point) {
  if (!keeps_last_) points_.pop_back();
  points_.push_back(point);
  keeps_last_ = count_++ == next_kept_;
  if (keeps_last_) next_kept_ += std::max<std::int64_t>(1, next_kept_ / 1000);
}

Control Recording::on_start(std::span<const double> x, double objective) {
  start.emplace(x.begin(), x.end());
  objective_by_time.add({0, objective});
  objective_by_step.add({0, objective});
  if (is_drawable_) path.push_back(last_point = to_triple(x));
  since_step_ = {};
  return Control::proceed;
}

Control Recording::on_step(const Step& step) {
  if (++steps > 1) later_steps_seconds += step.seconds;
  steps_seconds_ += step.seconds;
  objective_by_time.add({steps_seconds_, step.objective});
  objective_by_step.add({static_cast<double>(step.number), step.objective});
  steepness_by_step.add({static_cast<double>(step.number), step.steepness});
  if (step.steepest_possible != 0) {
    limit_by_step.add({static_cast<double>(step.number), step.steepest_possible});
  }
  (first_steps.size() < first_steps_kept ? first_steps : last_steps).push_back(summarize(step));
  if (last_steps.size() > last_steps_kept) last_steps.pop_front();
  if (is_drawable_) {
    last_point = to_triple(step.x);
    if (path.size() <= most_steps_drawn) path.push_back(last_point);
  }
  since_step_ = {};
  return Control::proceed;
}

// Between steps, only the simplex method changes the objective.
Control Recording::on_progress(const Progress& progress) {
  if (start && progress.feasible && progress.objective != objective_by_time.points().back().y) {
    objective_by_time.add({now(), progress.objective});
  }
  return Control::proceed;
}

void Recording::finish(const Result& result) {
  if (start && result.feasible) objective_by_time.add({now(), result.objective});
}

}  // namespace circuitlp::app
