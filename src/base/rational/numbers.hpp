#pragma once

#include <gmpxx.h>

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/rational/stopped.hpp"

namespace circuitlp::exact {

using Integer = mpz_class;
using Rational = mpq_class;

/// One nonzero of a sparse vector.
template <class Number>
struct Entry {
  int index = 0;
  Number value;
};
template <class Number>
using Sparse = std::vector<Entry<Number>>;

/// A dense vector over one positive denominator, which spares a gcd for each entry.
struct Fractions {
  std::vector<Integer> numerators;
  Integer denominator = 1;

  Fractions() = default;
  explicit Fractions(std::span<const Rational> values);
};

/// An integer, a decimal such as "-1.5e3", or a fraction such as "1/3".
[[nodiscard]] std::optional<Rational> parse_rational(std::string_view text);
/// The shortest decimal of a finite double, so that 0.1 gives 1/10.
[[nodiscard]] Rational from_double(double value);
[[nodiscard]] Rational ratio(const Integer& numerator, const Integer& denominator);
/// The nearest double. GMP's own conversion truncates.
[[nodiscard]] double to_double(const Integer& numerator, const Integer& denominator);
[[nodiscard]] inline double to_double(const Rational& value) {
  return to_double(value.get_num(), value.get_den());
}
/// Divides the entries by their greatest common divisor.
void make_coprime(Sparse<Integer>& vector);

/// sum += left * right, with no temporary.
inline void add_product(Integer& sum, const Integer& left, const Integer& right) {
  mpz_addmul(sum.get_mpz_t(), left.get_mpz_t(), right.get_mpz_t());
}

}  // namespace circuitlp::exact
