#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "circuitlp/observer.hpp"

namespace circuitlp::testing {

/// What a Step says, apart from its time, with the direction written out in full.
struct RecordedStep {
  std::int64_t number = 0;
  std::vector<int> columns;
  std::vector<double> direction;
  double length = 0;
  double steepness = 0;
  double objective = 0;
  std::vector<Bound> blocked_by;
  std::vector<double> x;
  std::int64_t pivots = 0;
  double steepest_possible = 0;

  bool operator==(const RecordedStep&) const = default;
};

struct Walk {
  int starts = 0;  ///< calls of on_start
  std::vector<double> start;
  double start_objective = 0;
  std::vector<RecordedStep> steps;

  [[nodiscard]] const std::vector<double>& end() const {
    return steps.empty() ? start : steps.back().x;
  }
  bool operator==(const Walk&) const = default;
};

/// Keeps the whole walk, and asks to stop once it has `most_steps` steps.
class Recorder final : public Observer {
 public:
  explicit Recorder(std::int64_t most_steps = std::numeric_limits<std::int64_t>::max())
      : most_steps_(most_steps) {}

  [[nodiscard]] const Walk& walk() const { return walk_; }

  Control on_start(std::span<const double> x, double objective) override {
    ++walk_.starts;
    walk_.start.assign(x.begin(), x.end());
    walk_.start_objective = objective;
    return control();
  }

  Control on_step(const Step& step) override {
    std::vector<double> direction(step.x.size());
    for (int k = 0; k < std::ssize(step.columns); ++k) {
      direction.at(step.columns[k]) = step.direction[k];
    }
    walk_.steps.push_back({.number = step.number,
                           .columns = {step.columns.begin(), step.columns.end()},
                           .direction = direction,
                           .length = step.length,
                           .steepness = step.steepness,
                           .objective = step.objective,
                           .blocked_by = {step.blocked_by.begin(), step.blocked_by.end()},
                           .x = {step.x.begin(), step.x.end()},
                           .pivots = step.pivots,
                           .steepest_possible = step.steepest_possible});
    return control();
  }

 private:
  [[nodiscard]] Control control() const {
    return std::ssize(walk_.steps) >= most_steps_ ? Control::stop : Control::proceed;
  }

  std::int64_t most_steps_;
  Walk walk_;
};

}  // namespace circuitlp::testing
