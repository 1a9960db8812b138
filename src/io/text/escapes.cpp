#include "io/text/escapes.hpp"

#include <charconv>
#include <utility>

#include "base/support/text.hpp"
#include "io/text/encoding.hpp"
#include "io/text/name_table.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {

char escape_mark_in(std::string_view comment) {
  const bool announces = take_prefix(comment, "Names escaped using:") && trim(comment).size() == 1;
  return announces ? comment.front() : '\0';
}

std::string unescaped(std::string_view name, char mark) {
  if (!contains(name, mark)) return std::string(name);
  std::string plain;
  for (std::size_t at = name.starts_with(std::string{mark, '_'}) ? 2 : 0; at < name.size(); ++at) {
    const std::string_view digits = name.substr(at + 1, 2);
    unsigned char code = 0;
    const bool is_escape =
        name[at] == mark && digits.size() == 2 &&
        std::from_chars(digits.begin(), digits.end(), code, 16).ptr == digits.end();
    plain += is_escape ? static_cast<char>(code) : name[at];
    at += is_escape ? digits.size() : 0;
  }
  const bool is_sound = !plain.empty() && trim(plain) == plain && printable(plain) == plain &&
                        clean_text(plain).text == plain;
  return is_sound ? plain : std::string(name);
}

void unescape_all(std::vector<std::string>& names, char mark) {
  if (mark == '\0') return;
  NameTable taken;
  for (const std::string& name : names) taken.add(name);
  for (std::string& name : names) {
    std::string plain = unescaped(name, mark);
    if (taken.find(plain) != NameTable::absent) continue;
    taken.add(plain);
    name = std::move(plain);
  }
}

}  // namespace circuitlp::io
