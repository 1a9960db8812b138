#include "io/text/encoding.hpp"

#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

namespace circuitlp::io {
namespace {

using namespace std::string_view_literals;

constexpr char32_t last_code_point = 0x10FFFF;
constexpr char32_t no_break_space = 0xA0;

bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  ///< 0 if the text does not begin with valid UTF-8
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  if (lead < 0xC2 || lead > 0xF4) return {};
  const std::size_t bytes = 2 + static_cast<int>(lead >= 0xE0) + static_cast<int>(lead >= 0xF0);
  if (text.size() < bytes) return {};
  char32_t code = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if (!is_continuation_byte(byte)) return {};
    code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> smallest = {0, 0, 0x80, 0x800, 0x10000};
  if (code < smallest[bytes] || code > last_code_point || is_surrogate(code)) return {};
  return {code, bytes};
}

/// Distinct bytes give distinct characters, so names in any other code page stay distinct too.
char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view from_0x80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  return byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

bool is_unicode_space(char32_t code) {
  return code == no_break_space || (code >= 0x2000 && code <= 0x200A) || code == 0x202F ||
         code == 0x205F || code == 0x3000;
}

bool is_invisible(char32_t code) { return code == 0xFEFF || code == 0x200B || code == 0x2060; }

/// The byte of Windows-1252's no-break space is a letter, or half of one, in other code pages.
bool is_inside_legacy_word(std::string_view bytes, std::size_t at) {
  const auto is_letter = [&](std::size_t other) {
    return other < bytes.size() && !is_ascii(bytes.substr(other, 1)) && bytes[other] != bytes[at];
  };
  return at > 0 && is_letter(at - 1) && is_letter(at + 1);
}

class Narrower final : public ByteSource {
 public:
  explicit Narrower(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  std::string_view read() override {
    text_.clear();
    while (text_.empty()) {
      const std::string_view piece = source_->read();
      if (unit_bytes_ == 0) detect(piece);
      if (unit_bytes_ == 1) return piece;
      if (piece.empty()) {
        if (filled_ != 0 || high_surrogate_ != 0) refuse();
        break;
      }
      for (const char byte : piece) take_byte(static_cast<unsigned char>(byte));
    }
    return text_;
  }

 private:
  /// Without a mark, the zero bytes of a first character in ASCII give the encoding away.
  void detect(std::string_view start) {
    std::string shape;
    for (const char byte : start.substr(0, 4)) shape += byte == 0 ? '0' : 'x';
    if (start.starts_with("\xFF\xFE\0\0"sv) || shape == "x000" || shape == "000x" ||
        start.starts_with("\0\0\xFE\xFF"sv)) {
      unit_bytes_ = 4;
    } else if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF") ||
               shape.starts_with("x0x") || shape.starts_with("0x")) {
      unit_bytes_ = 2;
    } else {
      unit_bytes_ = 1;
    }
    big_endian_ = shape.starts_with('0') || start.starts_with('\xFE');
  }

  void take_byte(char32_t byte) {
    unit_ = big_endian_ ? unit_ << 8 | byte : unit_ | byte << (8 * filled_);
    if (++filled_ < unit_bytes_) return;
    filled_ = 0;
    char32_t code = std::exchange(unit_, 0);
    if (high_surrogate_ != 0) {
      if (code < 0xDC00 || code > 0xDFFF) refuse();
      code = 0x10000 + ((std::exchange(high_surrogate_, 0) - 0xD800) << 10) + (code - 0xDC00);
    } else if (code >= 0xD800 && code < 0xDC00) {
      high_surrogate_ = code;
      return;
    }
    if (code > last_code_point || is_surrogate(code)) refuse();
    append_utf8(text_, code);
  }

  [[noreturn]] void refuse() const {
    throw ReadFault(unit_bytes_ == 2 ? "the UTF-16 text is damaged or truncated"
                                     : "the UTF-32 text is damaged or truncated");
  }

  std::unique_ptr<ByteSource> source_;
  std::string text_;
  int unit_bytes_ = 0;  ///< 0 until the first piece is seen
  bool big_endian_ = false;
  char32_t unit_ = 0;
  int filled_ = 0;  ///< bytes of unit_ read so far
  char32_t high_surrogate_ = 0;
};

}  // namespace

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  constexpr std::array<char32_t, 4> lead = {0, 0xC0, 0xE0, 0xF0};
  int following = 1 + static_cast<int>(code >= 0x800) + static_cast<int>(code >= 0x10000);
  text += static_cast<char>(lead[following] | code >> (6 * following));
  while (following-- > 0) text += static_cast<char>(0x80 | (code >> (6 * following) & 0x3F));
}

std::unique_ptr<ByteSource> narrowed(std::unique_ptr<ByteSource> source) {
  return std::make_unique<Narrower>(std::move(source));
}

CleanText clean_text(std::string_view bytes) {
  CleanText clean;
  for (std::size_t at = 0; at < bytes.size();) {
    Character character = first_character(bytes.substr(at));
    bool letter = false;
    if (character.bytes == 0) {
      character = {from_windows_1252(static_cast<unsigned char>(bytes[at])), 1};
      letter = is_inside_legacy_word(bytes, at);
      clean.legacy = true;
    }
    if (is_unicode_space(character.code) && !letter) {
      clean.text += ' ';
    } else if (!is_invisible(character.code)) {
      append_utf8(clean.text, character.code);
    }
    at += character.bytes;
  }
  return clean;
}

bool is_ascii(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (; bytes.size() >= sizeof bits; bytes.remove_prefix(sizeof bits)) {
    std::uint64_t eight_bytes = 0;
    std::memcpy(&eight_bytes, bytes.data(), sizeof bits);
    bits |= eight_bytes;
  }
  for (const char byte : bytes) bits |= static_cast<unsigned char>(byte);
  return (bits & 0x8080808080808080U) == 0;
}

}  // namespace circuitlp::io
