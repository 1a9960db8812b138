#pragma once

#include <cstdint>

namespace circuitlp {

/// Mixes the bits, so that the high ones look random. The same on every platform.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits *= 0x9E3779B97F4A7C15U;
  return (bits ^ (bits >> 32U)) * 0xD6E8FEB86659FD93U;
}

}  // namespace circuitlp
