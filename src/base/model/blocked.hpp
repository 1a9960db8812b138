#pragma once

#include <cstdint>

namespace circuitlp {

/// The ways in which a variable may not move, as a set of bits.
using Blocked = std::uint8_t;
inline constexpr Blocked no_rise = 1;
inline constexpr Blocked no_fall = 2;
inline constexpr Blocked no_move = no_rise | no_fall;

/// The bit that forbids a move of this sign.
constexpr Blocked against(double move) { return move > 0 ? no_rise : no_fall; }

/// How factor * v is blocked when v is blocked like this.
constexpr Blocked times(Blocked blocked, double factor) {
  const auto mirrored = static_cast<Blocked>(((blocked & no_rise) << 1) | (blocked >> 1));
  return factor > 0 ? blocked : mirrored;
}

}  // namespace circuitlp
