#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>

#include "bench/journal.hpp"

namespace circuitlp::app {

/// Counts the runs, and guesses the time of those that are left from each variant's time per byte
/// of model so far.
class Schedule {
 public:
  explicit Schedule(double time_limit) : time_limit_(time_limit) {}

  void plan(int variant, const ModelEntry& model);
  /// The run must have been planned.
  void finish(int variant, const ModelEntry& model, const Record& record);

  [[nodiscard]] int done() const { return done_; }
  [[nodiscard]] int total() const { return total_; }
  /// Such as "about 3 min left". Empty if that is unknown, or nothing is left.
  [[nodiscard]] std::string time_left() const;

 private:
  struct Pace {
    double seconds = 0;
    double bytes = 0;
    std::multiset<std::int64_t> waiting;  ///< the sizes of the models still to run
  };

  double time_limit_;
  std::map<int, Pace> paces_;  ///< by variant
  int done_ = 0;
  int total_ = 0;
};

}  // namespace circuitlp::app
