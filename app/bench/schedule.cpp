#include "bench/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace circuitlp::app {

void Schedule::plan(int variant, const ModelEntry& model) {
  paces_[variant].waiting.insert(model.bytes);
  ++total_;
}

void Schedule::finish(int variant, const ModelEntry& model, const Record& record) {
  Pace& pace = paces_[variant];
  pace.waiting.erase(pace.waiting.find(model.bytes));
  ++done_;
  if (record.seconds == 0) return;
  pace.seconds += record.seconds;
  pace.bytes += static_cast<double>(model.bytes);
}

std::string Schedule::time_left() const {
  double slowest = 0;  // stands in for a variant that has not run yet
  for (const auto& [variant, pace] : paces_) {
    if (pace.bytes > 0) slowest = std::max(slowest, pace.seconds / pace.bytes);
  }
  double seconds = 0;
  for (const auto& [variant, pace] : paces_) {
    const double rate = pace.bytes > 0 ? pace.seconds / pace.bytes : slowest;
    for (const std::int64_t bytes : pace.waiting) {
      seconds += std::min(time_limit_, rate * static_cast<double>(bytes));
    }
  }
  if (seconds == 0) return "";
  if (seconds < 100) return fmt::format("about {:.0f} s left", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("about {:.0f} min left", seconds / 60);
  return fmt::format("about {:.1f} h left", seconds / 3600);
}

}  // namespace circuitlp::app
