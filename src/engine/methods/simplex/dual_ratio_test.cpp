#include "engine/methods/simplex/dual_ratio_test.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/tolerances.hpp"

namespace circuitlp {

Term DualRatioTest::find(std::span<const Term> row, std::span<const Priced> priced, double excess,
                         double allowed, double least_pivot, double stray) {
  const double way = std::copysign(1.0, excess);
  double slope = std::abs(excess) - allowed;
  double longest = infinity;
  Breakpoint* const begin = breakpoints_.data();
  Breakpoint* end = begin;
  for (const Term& entry : row) {
    const Priced& variable = priced[entry.index];
    const double side = variable.side != 0 ? variable.side : std::copysign(1.0, way * entry.value);
    const double speed = side * way * entry.value;
    const double slack = side * variable.reduced_cost;
    // One test, which mostly fails, where two would be mispredicted.
    if (std::min(speed - least_pivot, longest * speed - slack) < 0) continue;
    if (speed * variable.range >= slope) {
      longest = std::min(longest, (std::max(slack, -stray / 2) + stray) / speed);
    }
    *end++ = {slack / speed, speed, entry};
  }
  end = std::remove_if(begin, end, [&](const Breakpoint& point) { return point.length > longest; });

  // Breakpoints leave the heap in order, and collect behind it, the latest first.
  const auto is_later = [](const Breakpoint& a, const Breakpoint& b) {
    return a.length > b.length;
  };
  std::make_heap(begin, end, is_later);
  Breakpoint* passed = end;
  double fastest = 0;
  for (; passed != begin; --passed) {
    slope -= begin->speed * priced[begin->entry.index].range;
    if (slope <= 0) break;
    fastest = std::max(fastest, begin->speed);
    std::pop_heap(begin, passed, is_later);
  }
  flips_.clear();
  if (passed == begin) return {-1, 0};

  longest = infinity;
  for (const Breakpoint& point : std::span(begin, passed)) {
    longest = std::min(longest, std::max(point.length + stray / point.speed, begin->length));
  }
  const Breakpoint* best = begin;
  for (const Breakpoint& point : std::span(begin, passed)) {
    if (point.length <= longest && point.speed > best->speed) best = &point;
  }
  // A shorter step is better than a poor pivot.
  const double sound = tolerance::tied_pivot * std::min(fastest, 1.0);
  while (best->speed < sound) best = passed++;
  for (const Breakpoint& point : std::span(passed, end)) flips_.push_back(point.entry.index);
  return best->entry;
}

}  // namespace circuitlp
