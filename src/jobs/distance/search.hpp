#pragma once

#include <optional>
#include <span>
#include <vector>

#include "jobs/distance/moves.hpp"

namespace circuitlp::exact {

/// The fewest maximal steps to one of several ends.
struct Way {
  int end = 0;
  std::vector<Move> moves;
};

/// The shortest way to the end that is furthest from the point, or none if an end is out of reach.
/// `at_least` is raised to each number of steps that some end is proved to need.
///
/// The search is breadth first, and each new point looks two steps ahead for the ends. So the
/// points of a walk's last two steps, which are nearly all there are, are never held.
[[nodiscard]] std::optional<Way> way_to_furthest(const Moves& moves, const Slacks& from,
                                                 std::span<const Slacks> ends, Budget& budget,
                                                 int& at_least);

}  // namespace circuitlp::exact
