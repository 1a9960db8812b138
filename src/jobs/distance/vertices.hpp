#pragma once

#include <vector>

#include "jobs/distance/moves.hpp"

namespace circuitlp::exact {

/// z = (x, Mx) for every vertex, in ascending order. Each edge is a maximal circuit step, so steps
/// from one vertex to the next reach them all. It gives up once the budget would not cover each
/// pair of them. Throws InputError if the polyhedron is empty.
[[nodiscard]] std::vector<std::vector<Rational>> all_vertices(const RationalModel& model,
                                                              const Moves& moves, Budget& budget,
                                                              Watch& watch);

}  // namespace circuitlp::exact
