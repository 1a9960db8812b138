#include "io/text/words.hpp"

#include "base/support/text.hpp"
#include "io/text/encoding.hpp"

namespace circuitlp::io {

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 100;
  std::size_t length = std::min(text.size(), longest);
  while (length > 0 && length < text.size() && is_continuation_byte(text[length])) --length;
  return "'" + printable(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

}  // namespace circuitlp::io
