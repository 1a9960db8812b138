#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/model/huge_bounds.hpp"

namespace circuitlp::io {

/// A bound, a right-hand side or a range of this size or more is infinite.
inline constexpr double file_infinity = infinite_bound;

/// A number of a file.
struct Number {
  double value = 0;
  /// The exact number, kept only for exact work and only if it may differ from the shortest
  /// decimal of `value`.
  std::string decimal = {};

  /// The exact number, whether or not it was kept.
  [[nodiscard]] std::string exact() const;
  [[nodiscard]] Number operator-() const;
  bool operator==(const Number&) const = default;
};

/// Reads the whole of `text`: a decimal with an exponent in E or D, or an infinity. Overflow gives
/// an infinity. NaN, and a number that would be rounded to zero, are not numbers.
[[nodiscard]] std::optional<Number> parse_number(std::string_view text, bool exact = false);

/// Why parse_number refuses `text`.
[[nodiscard]] std::string why_not_a_number(std::string_view text);

/// The length of the unsigned decimal at the start of `text`, with an exponent in E alone.
[[nodiscard]] std::size_t decimal_length(std::string_view text);

/// The shortest decimal that reads back as `value`.
[[nodiscard]] std::string shortest_decimal(double value);

/// `decimal` in a standard spelling, or nothing if it is the shortest decimal of `value`.
[[nodiscard]] std::string unless_shortest(std::string_view decimal, double value);

/// The sum of two finite decimals that parse_number accepts, with no rounding.
[[nodiscard]] std::string add_decimals(std::string_view left, std::string_view right);

/// Adds as on paper and then rounds, so that 0.1 + 0.2 - 0.3 is 0. Both must be finite.
[[nodiscard]] Number add(const Number& left, const Number& right, bool exact);

/// The digits of a decimal before its exponent, leading zeros aside.
[[nodiscard]] int count_digits(std::string_view text);

}  // namespace circuitlp::io
