#pragma once

#include <fmt/core.h>

#include <cstdint>

#include "base/rational/stopped.hpp"
#include "jobs/decomposition/walk.hpp"

namespace circuitlp::exact {

/// Holds a search to its limits. It throws OverLimit and Stopped.
class Budget {
 public:
  /// What a small Rational takes, with the heap's own share.
  static constexpr std::int64_t bytes_a_fraction = 96;

  Budget(std::int64_t max_points, Watch& watch) : max_points_(max_points), watch_(watch) {}

  /// Gives up now, if so many more points would pass the limit.
  void foresee(std::int64_t count) const {
    if (points_ + count <= max_points_) return;
    throw OverLimit(fmt::format("the search tries more than {} points", max_points_));
  }
  void try_points(std::int64_t count) {
    foresee(count);
    points_ += count;
    pause();
  }
  void hold(std::int64_t bytes) {
    bytes_ += bytes;
    if (bytes_ > most_bytes) throw OverLimit("the search needs more than 1 GiB of memory");
    pause();
  }
  void release(std::int64_t bytes) { bytes_ -= bytes; }
  /// To read the clock each time would cost as much as the work between two calls.
  void pause() {
    if (++calls_ % 16 == 0) poll(watch_);
  }

 private:
  static constexpr std::int64_t most_bytes = std::int64_t{1} << 30;

  std::int64_t max_points_;
  Watch& watch_;
  std::int64_t points_ = 0;
  std::int64_t bytes_ = 0;
  std::int64_t calls_ = 0;
};

}  // namespace circuitlp::exact
