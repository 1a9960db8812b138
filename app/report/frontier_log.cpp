#include "report/frontier_log.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/tolerances.hpp"

namespace circuitlp::app {

void FrontierLog::look_at(int j, double value, Count& count) {
  const bool is_moved =
      std::abs(value - plan_[j]) > tolerance::tight * (std::abs(value) + std::abs(plan_[j]));
  if (is_moved == has_moved_[j]) return;
  has_moved_[j] = is_moved;
  count.on_the_way += is_moved ? 1 : 0;
  count.at_the_end += is_moved ? 1 : -1;
}

Control FrontierLog::on_start(std::span<const double> x, double objective) {
  first_.assign(x.begin(), x.end());
  has_moved_.assign(plan_.size(), false);
  counts_ = {{objective, 0, 0}};
  for (int j = 0; j < std::ssize(plan_); ++j) look_at(j, x[j], counts_.back());
  return next_ == nullptr ? Control::proceed : next_->on_start(x, objective);
}

Control FrontierLog::on_step(const Step& step) {
  const int before = counts_.back().at_the_end;
  Count& count = counts_.emplace_back(Count{step.objective, before, before});
  if (step.corrected) {
    for (int j = 0; j < std::ssize(plan_); ++j) look_at(j, step.x[j], count);
  } else if (!plan_.empty()) {
    for (const int j : step.columns) look_at(j, step.x[j], count);
  }
  return next_ == nullptr ? Control::proceed : next_->on_step(step);
}

int FrontierLog::columns_moved(double objective) const {
  const auto gain = [&](double value) { return std::abs(value - counts_.front().objective); };
  const auto after = std::ranges::find_if(
      counts_, [&](const Count& count) { return gain(count.objective) >= gain(objective); });
  if (after == counts_.end()) return counts_.back().at_the_end;
  return after->objective == objective ? after->at_the_end : after->on_the_way;
}

}  // namespace circuitlp::app
