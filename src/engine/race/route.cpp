#include "engine/race/route.hpp"

#include <string>
#include <utility>

#include "base/model/stacked.hpp"

namespace circuitlp {

void Route::run(std::int64_t work, int threads, Watch& watch) {
  threads_ = threads;
  watch_ = &watch;
  watch.progress.route = name_;
  limit_ = work_ + work;
  clock_ = {};
  const std::int64_t work_before = work_;
  const std::optional<double> before = objective_;
  advance();
  settle_phase();
  if (!before || work_ == work_before) return;
  const double gain = *objective_ - *first_objective_;
  const double part = gain != 0 ? (*objective_ - *before) / gain : 0;
  pace_ +=
      (part * static_cast<double>(work_) / static_cast<double>(work_ - work_before) - pace_) / 4;
}

void Route::report(Progress& progress) {
  progress.pivots += pivots_ - std::exchange(reported_pivots_, pivots_);
  if (!objective_) return;
  if (progress.feasible && sense_sign(model_) * (*objective_ - progress.objective) >= 0) return;
  progress.feasible = true;
  progress.objective = *objective_;
}

bool Route::should_pause(std::int64_t pivots, std::int64_t work, bool is_compact) {
  pivots_ += pivots;
  work_ += work + (is_compact ? 0 : pivots * pivot_overhead());
  phases_.back().pivots += pivots;
  phases_.back().work += work;
  report(watch_->progress);
  return watch_->should_stop() || work_ >= limit_;
}

void Route::begin_phase(std::string_view name) {
  if (!phases_.empty() && phases_.back().name == name) return;
  settle_phase();
  phases_.push_back({.name = std::string(name), .route = std::string(name_)});
}

void Route::settle_phase() {
  if (phases_.empty()) return;
  phases_.back().seconds += std::exchange(clock_, {}).seconds();
  phases_.back().objective = watch_->progress.objective;
}

void Route::end(std::optional<Result> answer) {
  has_ended_ = true;
  answer_ = std::move(answer);
}

}  // namespace circuitlp
