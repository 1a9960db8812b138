#pragma once

#include <cstddef>

#include "io/text/line_reader.hpp"

namespace circuitlp::io {

/// A cell of one of several sheets, all counted from 0, which stands where a file has a line.
struct CellPlace {
  std::size_t sheet = 0;
  std::size_t row = 0;
  std::size_t column = 0;

  static constexpr unsigned bits = 25;
  static constexpr std::size_t most = std::size_t{1} << bits;  ///< rows, and columns

  [[nodiscard]] LineNumber number() const {
    return static_cast<LineNumber>((sheet << bits | row) << bits | column);
  }
  [[nodiscard]] static CellPlace of(LineNumber number) {
    const auto all = static_cast<std::size_t>(number);
    return {all >> bits >> bits, (all >> bits) % most, all % most};
  }
};

}  // namespace circuitlp::io
