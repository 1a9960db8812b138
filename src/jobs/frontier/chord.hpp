#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"

namespace circuitlp {

/// The straight way between two points of a frontier, for showing as a step.
class Chord {
 public:
  /// `length` is the change between them. `to` must outlive it.
  Chord(const Model& model, std::span<const double> from, std::span<const double> to, double length)
      : to_(to), length_(length) {
    for (int j = 0; j < model.columns(); ++j) {
      if (to[j] == from[j]) continue;
      columns_.push_back(j);
      direction_.push_back((to[j] - from[j]) / length);
      steepness_ += model.cost[j] * direction_.back();
    }
  }

  /// It has no number yet, and must not outlive the chord.
  [[nodiscard]] Step step(double objective) const {
    Step step;
    step.columns = columns_;
    step.direction = direction_;
    step.length = length_;
    step.steepness = steepness_;
    step.objective = objective;
    step.x = to_;
    return step;
  }

 private:
  std::span<const double> to_;
  double length_;
  std::vector<int> columns_;
  std::vector<double> direction_;
  double steepness_ = 0;
};

}  // namespace circuitlp
