#pragma once

#include <cstdint>

namespace circuitlp {

/// Where an index lives in an array of 64-bit words.
constexpr unsigned word_of(int index) { return static_cast<unsigned>(index) / 64; }
constexpr std::uint64_t bit_of(int index) {
  return std::uint64_t{1} << (static_cast<unsigned>(index) % 64);
}

}  // namespace circuitlp
