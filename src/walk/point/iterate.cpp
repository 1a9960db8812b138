#include "walk/point/iterate.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {

Iterate::Iterate(const Model& model, std::span<const double> x, Watch* watch)
    : model_(model),
      point_(model, x, watch),
      last_feasible_(x.begin(), x.end()),
      objective_(objective_value(model, x)) {}

// Two passes in one: entries that are tiny, or on a tight bound, may carry their variable slightly
// past it, so they set the length only if the step would otherwise carry it too far.
Iterate::Reach Iterate::reach(const DirectionSpace& space, std::span<const Term> direction) const {
  double largest = 0;
  for (const Term& term : direction) largest = std::max(largest, std::abs(term.value));
  Reach firm;
  Reach soft;
  double soft_limit = infinity;
  for (const auto [variable, rate] : direction) {
    const bool tiny = std::abs(rate) < tolerance::tiny * largest;
    for (const auto [j, factor] : space.members(variable)) {
      const FacePoint::Range& range = point_.range(j);
      const double speed = factor * rate;
      const double bound = speed > 0 ? range.upper : range.lower;
      const double length = (bound - z()[j]) / speed;
      const bool tight = (blocked()[j] & against(speed)) != 0;
      if (!tiny && !tight) {
        if (length < firm.length) firm = {length, variable};
        continue;
      }
      const double stray = tolerance::stray * (range.unit + std::abs(bound)) / std::abs(speed);
      // One that has strayed already may always go a little further.
      const double limit = std::max(length + stray, stray / 1024);
      if (limit < soft_limit) {
        soft_limit = limit;
        soft = {length, variable, tight};
      }
    }
  }
  soft.faint = firm.limit < 0;
  return firm.length <= soft_limit ? firm : soft;
}

Iterate::Move Iterate::advance(const DirectionSpace& space, std::span<const Term> direction,
                               double length) {
  double slope = 0;
  double norm = 0;
  double farthest = 0;
  for (const auto [variable, rate] : direction) {
    slope += space.cost()[variable] * rate;
    norm += space.weight()[variable] * std::abs(rate);
    for (const auto [j, factor] : space.members(variable)) {
      const double move = length * (factor * rate);
      point_.shift(j, move);
      farthest = std::max(farthest, std::abs(move));
    }
  }
  objective_ += sense_sign(model_) * length * slope;
  travelled_ += farthest;
  moves_ += std::ssize(direction);
  return {length * norm, sense_sign(model_) * length * slope};
}

bool Iterate::may_have_drifted() const {
  // The further it may have drifted, the more of the walk's time a look is worth.
  const double urgency = tolerance::error_per_length * travelled_ / tolerance::drift;
  const double cost = model_.matrix.start.back() + static_cast<double>(z().size());
  return urgency >= 200 || static_cast<double>(moves_) * std::max(urgency, 1.0) >= cost;
}

bool Iterate::correct_drift() {
  travelled_ = 0;
  moves_ = 0;
  const auto [moved, feasible] = point_.correct();
  objective_ = objective_value(model_, x());
  if (feasible) std::ranges::copy(x(), last_feasible_.begin());
  return moved;
}

bool Iterate::polish() {
  const bool moved = point_.polish();
  objective_ = objective_value(model_, x());
  return moved;
}

}  // namespace circuitlp
