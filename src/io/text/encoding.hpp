#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/text/byte_source.hpp"

namespace circuitlp::io {

/// Turns UTF-16 and UTF-32, with or without a byte-order mark, into UTF-8. Other text passes.
std::unique_ptr<ByteSource> narrowed(std::unique_ptr<ByteSource> source);

struct CleanText {
  std::string text;     ///< valid UTF-8
  bool legacy = false;  ///< some byte was not UTF-8, and was read as Windows-1252
};

/// Makes `bytes` valid UTF-8. No-break and other Unicode spaces become plain ones, and byte-order
/// marks and zero-width spaces go, because nobody can see that they are part of a name.
CleanText clean_text(std::string_view bytes);

void append_utf8(std::string& text, char32_t code);

[[nodiscard]] bool is_ascii(std::string_view bytes);

[[nodiscard]] inline bool is_continuation_byte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

}  // namespace circuitlp::io
