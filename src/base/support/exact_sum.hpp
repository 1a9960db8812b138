#pragma once

#include <cmath>

namespace circuitlp {

/// A sum of products with about twice the digits of a double: each product and each addition is
/// split into its rounded value and its exact error.
struct ExactSum {
  double rounded = 0;
  double error = 0;

  void add(double a, double b) {
    const double term = a * b;
    const double sum = rounded + term;
    const double added = sum - rounded;
    error += (rounded - (sum - added)) + (term - added) + std::fma(a, b, -term);
    rounded = sum;
  }
  [[nodiscard]] double minus(double other) const { return (rounded - other) + error; }
};

}  // namespace circuitlp
