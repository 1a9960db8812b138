#include "engine/routes/estimate_route.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// The estimate streams through its entries, so this many take the time of one in a simplex method.
constexpr double entries_per_work = 3.3;
/// By how much the error must fall for a finish to begin again.
constexpr double much_better = 4;
/// An estimate that has led nowhere by then is given up, since it might never end.
constexpr std::int64_t most_iterations = 1'000'000;
/// Iterations before which the error says little.
constexpr std::int64_t young = 600;
/// However the estimate fares, its pace is at least this; and more once a finish has begun, which
/// may succeed at any moment.
constexpr double least_pace = 0.2;
constexpr double least_pace_near = 0.6;
/// A further thread pays once each has this much work in an iteration.
constexpr std::int64_t entries_per_thread = 40'000;

}  // namespace

void EstimateRoute::advance() {
  while (!has_ended()) {
    if (work() >= finishing_until_) {
      if (refine()) return;
    } else {
      begin_phase("simplex");
      pivot_until(finishing_until_);
      if (work() < finishing_until_ || work_left() <= 0) return;
    }
  }
}

double EstimateRoute::pace() const {
  if (!estimate_ || estimate_->iterations() < young) return 1;
  const auto earlier = std::ranges::upper_bound(records_, estimate_->iterations() / 3, {},
                                                [](const auto& record) { return record.first; });
  const double fall =
      earlier == records_.begin() ? 0 : std::log10(earlier[-1].second / records_.back().second);
  return std::max(fall, error_at_finish_ < infinity ? least_pace_near : least_pace);
}

bool EstimateRoute::refine() {
  if (!is_presolved()) {  // the finish has reached an optimum, and only its proof is left
    finishing_until_ = endless_work;
    return false;
  }
  begin_phase("estimate");
  if (!estimate_) estimate_.emplace(lp(), take_guess().x);
  const auto crew =
      std::clamp<std::int64_t>(std::ssize(lp().matrix.value) / entries_per_thread, 1, threads());
  const bool has_changed = estimate_->iterate(static_cast<int>(crew));
  const auto total =
      static_cast<std::int64_t>(static_cast<double>(estimate_->work()) / entries_per_work);
  const bool is_over = should_pause(0, (total - std::exchange(estimating_, total)) / crew);
  const double error = estimate_->error();
  if (records_.empty() || error < records_.back().second)
    records_.emplace_back(estimate_->iterations(), error);

  const bool has_finish = error_at_finish_ < infinity;
  const bool is_final = !(error > tolerance::estimate_final);
  if ((std::isnan(error) && !has_finish) || estimate_->iterations() > most_iterations) end();
  if (estimating_ < estimating_until_ && !is_final) return is_over;
  if (has_changed && error < std::min(tolerance::estimate_near, error_at_finish_ / much_better)) {
    begin_phase("simplex");
    load(estimate_->guess());
    error_at_finish_ = error;
    turns_ = 0;
  } else if (!has_finish || !(has_changed || is_final)) {
    return is_over;
  }
  // A finish that keeps falling short gets less.
  const std::int64_t allowed = estimating_ >> std::clamp(turns_++ - 1, 0, 2);
  finishing_until_ = is_final ? endless_work : work() + allowed;
  estimating_until_ = 2 * estimating_;
  return is_over;
}

}  // namespace circuitlp
