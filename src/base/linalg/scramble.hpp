#pragma once

#include <cstdint>

namespace circuitlp {

/// Mixes the bits, so that the high ones look random. The same on every platform.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits *= 0x9E3779B97F4A7C15U;
  return (bits ^ (bits >> 32U)) * 0xD6E8FEB86659FD93U;
}

/// A number in [0, 1) that looks random, and is the same in every run.
constexpr double jitter(int variable, int round) {
  const std::uint64_t bits = scramble((static_cast<std::uint64_t>(round) << 32U) + variable + 1);
  return static_cast<double>(bits >> 11U) * 0x1p-53;
}

}  // namespace circuitlp
