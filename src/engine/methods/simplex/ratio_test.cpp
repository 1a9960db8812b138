#include "engine/methods/simplex/ratio_test.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/tolerances.hpp"

namespace circuitlp {

RatioTest::RatioTest(int rows, int variables) : approaches_(rows + 1), margins_(variables) {}

RatioTest::Block RatioTest::find(std::span<const Ranged> variables, std::span<const Term> column,
                                 double largest, int entering, double side, double room) {
  const double noise = tolerance::noise * largest;
  double longest = room;
  Approach* end = approaches_.data();
  for (const Term& entry : column) {
    const Ranged& basic = variables[entry.index];
    const double slacks[] = {basic.upper - basic.value, basic.value - basic.lower};
    const double slack = slacks[side * entry.value > 0 ? 1 : 0];
    const double speed = std::abs(entry.value);
    if (slack >= longest * speed || speed <= noise) continue;
    // One that is past its tolerance already may always go a little further.
    longest = std::min(longest, std::max(slack + basic.tolerance, basic.tolerance / 64) / speed);
    *end++ = {entry, speed, slack};
  }
  if (!(longest < room)) {
    ++vertex_;
    return {.length = room};
  }

  const Approach* best = nullptr;
  Approach* tied_end = approaches_.data();
  for (const Approach& approach : std::span(approaches_.data(), end)) {
    if (approach.slack > longest * approach.speed * (1 + tolerance::sum_rounding)) continue;
    *tied_end = approach;
    if (best == nullptr || approach.speed > best->speed) best = tied_end;
    ++tied_end;
  }
  if (best == nullptr) return {std::max(end[-1].slack, 0.0) / end[-1].speed, end[-1].entry};
  if (best->slack > variables[best->entry.index].tolerance) {
    ++vertex_;
    return {best->slack / best->speed, best->entry};
  }
  const Approach first = break_tie({approaches_.data(), tied_end}, best->speed);
  const double imagined = margins_[first.entry.index].size / first.speed;
  move_margins(variables, column, side * imagined);
  margins_[entering] = {imagined, vertex_};
  return {std::max(first.slack, 0.0) / first.speed, first.entry};
}

/// The first to use up its margin, of those that make a good pivot.
RatioTest::Approach RatioTest::break_tie(std::span<const Approach> tied, double fastest) {
  const Approach* first = tied.data();
  double length = infinity;
  for (const Approach& approach : tied) {
    Margin& margin = margins_[approach.entry.index];
    if (margin.vertex != vertex_ || !(margin.size > 0)) {
      random_ = random_ * 6364136223846793005U + 1442695040888963407U;
      margin = {1 + static_cast<double>(random_ >> 11U) * 0x1p-53, vertex_};
    }
    if (approach.speed >= tolerance::tied_pivot * fastest &&
        margin.size < length * approach.speed) {
      length = margin.size / approach.speed;
      first = &approach;
    }
  }
  return *first;
}

/// A margin lies beyond the nearer bound. Those of other vertices are drawn anew before use.
void RatioTest::move_margins(std::span<const Ranged> variables, std::span<const Term> column,
                             double change) {
  for (const auto [j, value] : column) {
    const Ranged& basic = variables[j];
    const double inward = (basic.upper - basic.value) - (basic.value - basic.lower);
    margins_[j].size -= std::copysign(1.0, inward) * change * value;
  }
}

}  // namespace circuitlp
