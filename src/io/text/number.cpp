#include "io/text/number.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "circuitlp/model.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

bool is_exponent_letter(char c) { return to_lower(c) == 'e' || to_lower(c) == 'd'; }

/// Removes a sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

/// digits * 10^exponent, where the digits have no zero at either end.
struct Decimal {
  bool negative = false;
  std::string digits;
  int exponent = 0;

  explicit Decimal(std::string_view text) : negative(take_sign(text)) {
    bool after_point = false;
    for (; !text.empty() && !is_exponent_letter(text.front()); text.remove_prefix(1)) {
      if (text.front() == '.') {
        after_point = true;
      } else {
        digits += text.front();
        if (after_point) --exponent;
      }
    }
    if (!text.empty()) add_exponent(text.substr(1));
    strip_zeros();
  }

  void add_exponent(std::string_view text) {
    constexpr int beyond_any_double = 1'000'000;
    const bool down = take_sign(text);
    int size = 0;
    for (const char digit : text) size = std::min(10 * size + (digit - '0'), beyond_any_double);
    exponent += down ? -size : size;
  }

  void strip_zeros() {
    digits.erase(0, digits.find_first_not_of('0'));
    for (; digits.ends_with('0'); digits.pop_back()) ++exponent;
    if (digits.empty()) exponent = 0;
  }

  /// The number is below 10 to this power.
  [[nodiscard]] int order() const { return static_cast<int>(digits.size()) + exponent; }

  /// Pads the digits so that they run from 10^(top - 1) down to 10^bottom.
  void widen(int top, int bottom) {
    digits = std::string(top - order(), '0') + digits + std::string(exponent - bottom, '0');
    exponent = bottom;
  }

  [[nodiscard]] std::string text() const {
    if (digits.empty()) return "0";
    return fmt::format("{}{}e{}", negative ? "-" : "", digits, exponent);
  }
};

enum class Reading { number, malformed, underflow };

Reading read_magnitude(std::string_view text, double& value) {
  if (text.empty() || text.size() > limits::number_characters) return Reading::malformed;
  if (!is_digit(text.front()) && text.front() != '.') {
    value = infinity;
    return is_one_of(text, {"inf", "infinity"}) ? Reading::number : Reading::malformed;
  }
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const auto length = static_cast<std::size_t>(end - text.data());
  if (length < text.size()) {
    if (to_lower(text[length]) != 'd') return Reading::malformed;
    std::string with_e(text);
    with_e[length] = 'e';
    return read_magnitude(with_e, value);
  }
  if (error == std::errc::result_out_of_range) {
    value = infinity;
    if (Decimal(text).order() < 0) return Reading::underflow;
  }
  return Reading::number;
}

bool is_small_integer(double value) { return std::abs(value) < 1e15 && value == std::trunc(value); }

}  // namespace

std::string Number::exact() const { return decimal.empty() ? shortest_decimal(value) : decimal; }

Number Number::operator-() const {
  if (decimal.empty()) return {0 - value};  // never a negative zero
  return {0 - value, decimal.starts_with('-') ? decimal.substr(1) : '-' + decimal};
}

std::string unless_shortest(std::string_view decimal, double value) {
  if (!std::isfinite(value)) return {};
  std::string text = Decimal(decimal).text();
  if (text == Decimal(shortest_decimal(value)).text()) text.clear();
  return text;
}

std::optional<Number> parse_number(std::string_view text, bool exact) {
  std::string_view magnitude = text;
  const bool negative = take_sign(magnitude);
  double value = 0;
  if (read_magnitude(magnitude, value) != Reading::number) return std::nullopt;
  if (negative) value = 0 - value;
  if (exact && (text.size() > std::numeric_limits<double>::digits10 ||
                std::fpclassify(value) == FP_SUBNORMAL)) {
    return Number{value, unless_shortest(text, value)};
  }
  return Number{value};
}

std::string why_not_a_number(std::string_view text) {
  if (text.empty()) return "a number is missing";
  if (text.size() > limits::number_characters) {
    return fmt::format("{} is longer than the limit of {} characters for a number", quote(text),
                       limits::number_characters);
  }
  std::string_view magnitude = text;
  take_sign(magnitude);
  double value = 0;
  if (read_magnitude(magnitude, value) == Reading::underflow) {
    return quote(text) + " is too small for double precision";
  }
  if (contains(text, ',') && magnitude.find_first_not_of("0123456789,.eE+-") == std::string::npos) {
    return quote(text) + " has a comma: write numbers with a decimal point and no separators";
  }
  if (text.starts_with("−") || text.starts_with("–")) {
    return quote(text) + " begins with a typographic dash: write '-'";
  }
  return quote(text) + " is not a number";
}

std::size_t decimal_length(std::string_view text) {
  const auto skip_digits = [&](std::size_t at) {
    while (at < text.size() && is_digit(text[at])) ++at;
    return at;
  };
  std::size_t length = skip_digits(0);
  if (length < text.size() && text[length] == '.') length = skip_digits(length + 1);
  if (length == 0 || text.substr(0, length) == ".") return 0;
  if (length < text.size() && to_lower(text[length]) == 'e') {
    std::size_t digits = length + 1;
    if (digits < text.size() && (text[digits] == '+' || text[digits] == '-')) ++digits;
    if (const std::size_t end = skip_digits(digits); end > digits) return end;
  }
  return length;
}

std::string shortest_decimal(double value) { return fmt::format("{}", value); }

std::string add_decimals(std::string_view left, std::string_view right) {
  Decimal sum(left);
  Decimal other(right);
  const int top = std::max(sum.order(), other.order()) + 1;
  const int bottom = std::min(sum.exponent, other.exponent);
  sum.widen(top, bottom);
  other.widen(top, bottom);
  if (sum.digits < other.digits) std::swap(sum, other);
  const int sign = sum.negative == other.negative ? 1 : -1;
  int carry = 0;
  for (std::size_t place = sum.digits.size(); place-- > 0;) {
    const int digit = 10 + (sum.digits[place] - '0') + sign * (other.digits[place] - '0') + carry;
    sum.digits[place] = static_cast<char>('0' + digit % 10);
    carry = digit / 10 - 1;
  }
  sum.strip_zeros();
  return sum.text();
}

Number add(const Number& left, const Number& right, bool exact) {
  Number sum{left.value + right.value};
  if (!std::isfinite(sum.value)) return sum;
  const bool rounds = left.value != 0 && right.value != 0 &&
                      !(is_small_integer(left.value) && is_small_integer(right.value));
  if (rounds) {
    const std::string on_paper =
        add_decimals(shortest_decimal(left.value), shortest_decimal(right.value));
    sum.value = parse_number(on_paper).value_or(sum).value;
  }
  if (exact && (rounds || !left.decimal.empty() || !right.decimal.empty())) {
    sum.decimal = unless_shortest(add_decimals(left.exact(), right.exact()), sum.value);
  }
  return sum;
}

int count_digits(std::string_view text) {
  int count = 0;
  for (const char c : text) {
    if (is_exponent_letter(c)) break;
    if (is_digit(c) && (count > 0 || c != '0')) ++count;
  }
  return count;
}

}  // namespace circuitlp::io
