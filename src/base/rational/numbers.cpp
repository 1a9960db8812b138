#include "base/rational/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "io/text/number.hpp"

namespace circuitlp::exact {
namespace {

/// A power of ten beyond this would take the memory and the time of a mistake.
constexpr int largest_exponent = 1'000'000;

std::optional<Integer> parse_integer(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) return {};
  Integer value(std::string(text), 10);
  if (negative) value = -value;
  return value;
}

}  // namespace

Fractions::Fractions(std::span<const Rational> values) : numerators(values.size()) {
  for (const Rational& value : values) {
    if (value.get_den() != 1) denominator = lcm(denominator, value.get_den());
  }
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k] != 0) numerators[k] = denominator / values[k].get_den() * values[k].get_num();
  }
}

std::optional<Rational> parse_rational(std::string_view text) {
  if (const auto slash = text.find('/'); slash != std::string_view::npos) {
    const auto numerator = parse_integer(text.substr(0, slash));
    const auto denominator = parse_integer(text.substr(slash + 1));
    if (!numerator || !denominator || *denominator == 0) return {};
    return ratio(*numerator, *denominator);
  }
  long exponent = 0;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    const auto given = parse_integer(text.substr(mark + 1));
    if (!given || abs(*given) > largest_exponent) return {};
    exponent = given->get_si();
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    if (digits.find_first_of("+-", point) != std::string::npos) return {};
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  const auto mantissa = parse_integer(digits);
  if (!mantissa) return {};
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
  return exponent >= 0 ? Rational(*mantissa * power) : ratio(*mantissa, power);
}

Rational from_double(double value) {
  if (std::abs(value) <= 0x1p53 && value == std::trunc(value)) return {value};
  return parse_rational(io::shortest_decimal(value)).value();
}

Rational ratio(const Integer& numerator, const Integer& denominator) {
  Rational value(numerator, denominator);
  value.canonicalize();
  return value;
}

double to_double(const Integer& numerator, const Integer& denominator) {
  const auto bits = [](const Integer& value) {
    return static_cast<long>(mpz_sizeinbase(value.get_mpz_t(), 2));
  };
  if (bits(numerator) <= 53 && bits(denominator) <= 53) {
    return numerator.get_d() / denominator.get_d();
  }
  // A quotient of 61 or 62 bits, with the lowest set if anything remains, rounds as the whole does.
  const long shift = 61 + bits(denominator) - bits(numerator);
  Integer quotient = abs(numerator) << std::max(shift, 0L);
  Integer divisor = abs(denominator) << std::max(-shift, 0L);
  mpz_tdiv_qr(quotient.get_mpz_t(), divisor.get_mpz_t(), quotient.get_mpz_t(), divisor.get_mpz_t());
  const auto rounded = static_cast<double>(quotient.get_ui() | (divisor != 0 ? 1U : 0U));
  return sgn(numerator) * sgn(denominator) * std::scalbln(rounded, -shift);
}

void make_coprime(Sparse<Integer>& vector) {
  Integer divisor;
  for (const auto& entry : vector) {
    divisor = gcd(divisor, entry.value);
    if (divisor == 1) return;
  }
  for (auto& entry : vector) {
    mpz_divexact(entry.value.get_mpz_t(), entry.value.get_mpz_t(), divisor.get_mpz_t());
  }
}

}  // namespace circuitlp::exact
