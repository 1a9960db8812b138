#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/rational/rational_model.hpp"
#include "circuitlp/circuits.hpp"

// Maximal steps in fractions.
namespace circuitlp::exact {

/// Circuit i of the list, by column.
[[nodiscard]] Sparse<Integer> circuit_of(const Circuits& circuits, std::int64_t i);

/// Adds to the feasible z the largest multiple of (g, Mg) that keeps it feasible, and returns that
/// multiple. If no bound stops it, z stays and there is none.
std::optional<Rational> take_maximal_step(const RationalModel& model, const Sparse<Integer>& g,
                                          std::span<Rational> z);

}  // namespace circuitlp::exact
