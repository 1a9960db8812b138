#pragma once

#include <cstdint>
#include <span>

#include "base/rational/rational_model.hpp"
#include "base/rational/tableau.hpp"

namespace circuitlp::exact {

/// Whether a quick search meets more than `limit` circuits, which spares an enumeration that would
/// take hours to be refused. It pivots at random modulo a prime, which can only merge circuits, and
/// counts their supports until few are new. Only the free variables and those
/// that are `loose` move. The basis must hold all of the first, and as many of the others as fit.
[[nodiscard]] bool has_more_circuits_than(std::int64_t limit, const RationalModel& model,
                                          const Tableau& tableau, std::span<const int> loose,
                                          Watch& watch);

}  // namespace circuitlp::exact
