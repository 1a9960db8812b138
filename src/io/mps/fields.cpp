#include "io/mps/fields.hpp"

#include "io/text/encoding.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// Reads a line from left to right, counting columns from 1 in bytes or in characters.
class Card {
 public:
  Card(std::string_view line, bool by_character) : rest_(line), by_character_(by_character) {}

  /// The text before `column`, trimmed.
  std::string_view take_until(int column) {
    std::size_t length = 0;
    for (; column_ < column && length < rest_.size(); ++column_) {
      ++length;
      while (by_character_ && length < rest_.size() && is_continuation_byte(rest_[length])) {
        ++length;
      }
    }
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return trim(text);
  }

  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  bool by_character_;
  int column_ = 1;
};

/// A number may spill out of its field, as long as a space parts it from the names.
std::optional<MpsFields> cut(std::string_view line, bool by_character) {
  Card card(line, by_character);
  const auto blank_until = [&](int column) { return card.take_until(column).empty(); };
  MpsFields fields;
  if (!blank_until(2)) return std::nullopt;
  fields.type = card.take_until(4);
  if (!blank_until(5)) return std::nullopt;
  fields.name = card.take_until(13);
  if (!blank_until(15)) return std::nullopt;
  if (card.rest().starts_with("$ ")) return fields;
  fields.pairs[0].name = card.take_until(23);
  if (!blank_until(24)) return std::nullopt;
  fields.pairs[0].number = card.take_until(39);
  if (!blank_until(40)) return std::nullopt;
  if (card.rest().starts_with("$ ")) return fields;
  fields.pairs[1].name = card.take_until(48);
  if (!blank_until(49)) return std::nullopt;
  fields.pairs[1].number = card.take_until(72);
  // Columns 73 to 80 held the sequence number of a punched card.
  if (!blank_until(73) || trim(card.rest()).size() > 8) return std::nullopt;
  return fields;
}

}  // namespace

MpsWords::MpsWords(std::string_view line) {
  for (; count < word.size(); ++count) {
    word[count] = take_word(line);
    if (word[count].empty()) break;
  }
}

bool MpsWords::drop_comment() {
  for (std::size_t at = count; at-- > 2;) {
    if (!word[at].starts_with('$')) continue;
    while (count > at) word[--count] = {};
    return true;
  }
  return false;
}

std::optional<MpsFields> fixed_fields(std::string_view line) {
  if (contains(trim(line), '\t')) return std::nullopt;
  if (is_ascii(line)) return cut(line, false);
  // Programs pad names by bytes, and people and converted files by characters.
  const std::optional<MpsFields> fields = cut(line, true);
  return fields ? fields : cut(line, false);
}

bool may_be_fixed(std::string_view line) {
  const auto blank = [&](std::size_t column) {
    return column > line.size() || is_space(line[column - 1]);
  };
  return blank(1) && blank(4) && ((blank(13) && blank(14)) || !is_ascii(line));
}

}  // namespace circuitlp::io
