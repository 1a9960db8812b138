#include "engine/race/route.hpp"

#include <algorithm>
#include <cmath>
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
  advance();
  settle_phase();
}

Forecast Route::in_reserve() const {
  // That is about the least that an estimate and its finish take, and a tenth of a second.
  constexpr double hard_passes = 1500;
  constexpr double hard_work = 1e8;
  return {.least = hard_passes * static_cast<double>(Stacked(model_).pass()) + hard_work};
}

double Route::cost_of_pivots(const Model& lp, double pivots, double work) {
  constexpr double lines_per_miss = 16;
  constexpr double most_slowdown = 3;
  return std::min(work + pivots * std::floor((lp.rows() + lp.columns()) / lines_per_miss),
                  most_slowdown * work);
}

bool Route::should_pause(std::int64_t pivots, std::int64_t work, const Model* lp) {
  pivots_ += pivots;
  work_ += lp == nullptr ? work
                         : std::llround(cost_of_pivots(*lp, static_cast<double>(pivots),
                                                       static_cast<double>(work)));
  phases_.back().pivots += pivots;
  phases_.back().work += work;
  watch_->progress.pivots += pivots;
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
