#include "walk/walker/step_record.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/stacked.hpp"

namespace circuitlp {

StepRecord::StepRecord(const Model& model, const Norm& norm)
    : model_(model),
      norm_(norm),
      move_(Stacked(model).size()),
      moved_(Stacked(model).size()),
      had_room_(move_.size()) {
  blocked_by_.reserve(move_.size());
  columns_.reserve(model.columns());
  direction_.reserve(model.columns());
}

void StepRecord::add(const DirectionSpace& space, std::span<const Term> direction, double length,
                     const Iterate& from) {
  for (const auto [variable, rate] : direction) {
    for (const auto [j, factor] : space.members(variable)) {
      moved_.add(j);
      had_room_[j] |= (from.blocked()[j] & against(factor * rate)) == 0 ? 1 : 0;
      move_[j] += length * (factor * rate);
    }
  }
}

bool StepRecord::conforms(const DirectionSpace& space, std::span<const Term> direction) const {
  return std::ranges::all_of(direction, [&](const Term& term) {
    if (space.weight()[term.index] == 0) return true;
    const Term& member = space.members(term.index).front();
    return move_[member.index] * member.value * term.value >= 0;
  });
}

Step StepRecord::finish(const Iterate& iterate, std::optional<double> length) {
  const Stacked stacked(model_);
  columns_.clear();
  direction_.clear();
  blocked_by_.clear();
  double norm = 0;
  double gain = 0;
  moved_.ascend([&](int j) {
    const double move = std::exchange(move_[j], 0);
    const bool had_room = std::exchange(had_room_[j], 0) != 0;
    if (move == 0) return;  // a free variable's moves can cancel
    norm += norm_.weight(j) * std::abs(move);
    if (had_room && (iterate.blocked()[j] & against(move)) != 0 && stacked.weight(j) > 0) {
      blocked_by_.push_back(stacked.bound(j, move > 0));
    }
    if (j >= model_.columns()) return;
    columns_.push_back(j);
    direction_.push_back(move);
    gain += model_.cost[j] * move;
  });
  moved_.clear();
  norm = length.value_or(norm);
  for (double& entry : direction_) entry /= norm;

  Step step;
  step.columns = columns_;
  step.direction = direction_;
  step.length = norm;
  step.steepness = gain / norm;
  step.blocked_by = blocked_by_;
  return step;
}

}  // namespace circuitlp
