#include "io/json/json_text.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/support/text.hpp"

namespace circuitlp::json_text {

std::string quote(std::string_view text) {
  const std::string shown = printable(text);
  try {
    return nlohmann::json(text).dump(-1, ' ', /*ensure_ascii=*/shown != text);
  } catch (const nlohmann::json::type_error&) {
    return nlohmann::json(shown).dump();
  }
}

void append_number(std::string& out, double value) {
  if (!std::isfinite(value)) {
    out += "null";
    return;
  }
  std::array<char, 32> digits{};
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value + 0.0).ptr;
  const std::string_view number(digits.data(), end);
  out += number;
  if (number.find_first_of(".e") == std::string_view::npos) out += ".0";
}

}  // namespace circuitlp::json_text
