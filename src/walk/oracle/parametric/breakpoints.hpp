#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "base/linalg/max_tree.hpp"
#include "base/linalg/pivot_row.hpp"

namespace circuitlp {

/// The reduced costs d_j = r_j - lambda h_j of the nonbasic variables, and the lambda at which each
/// meets its limit: -lambda w_j <= d_j if j may rise, and d_j <= lambda w_j if it may fall.
///
/// With s = -sign(r_j), that breakpoint is |r_j| / (w_j - s h_j). A side that is closed, because it
/// is blocked or the variable is basic, has infinite weight, and so has no breakpoint.
class Breakpoints {
 public:
  /// Starts with every side closed. `zero` is the largest |r_j| that counts as 0.
  Breakpoints(int variables, double zero);

  [[nodiscard]] int padded_size() const { return tree_.padded_size(); }
  [[nodiscard]] double r(int j) const { return r_[j]; }
  [[nodiscard]] double h(int j) const { return h_[j]; }
  [[nodiscard]] std::span<const double> h() const { return h_; }
  [[nodiscard]] double breakpoint(int j) const { return tree_[j]; }
  [[nodiscard]] double zero() const { return zero_; }

  void set_prices(int j, double r, double h) {
    r_[j] = r;
    h_[j] = h;
    refresh(j, r, h);
  }
  void set_weights(int j, double rise, double fall) {
    rise_weight_[j] = rise;
    fall_weight_[j] = fall;
    refresh(j, r_[j], h_[j]);
  }
  /// Takes effect as prices are next set.
  void set_zero(double zero) { zero_ = zero; }

  /// r -= r_step alpha and h += h_step alpha. Leaves alpha zero.
  void update(PivotRow& row, double r_step, double h_step);

  /// Whether the variables that `row` touches would be within their limits at lambda, after
  /// h += h_step alpha.
  [[nodiscard]] bool allow(PivotRow& row, double h_step, double lambda) const;

  /// The variable with the largest breakpoint, or -1 if none has one.
  [[nodiscard]] int largest() { return tree_.argmax(); }

 private:
  /// Stands in for a denominator that rounding has made zero or negative. Such a variable is past
  /// its limit at every lambda, so it comes first. Were it a constant, GCC would branch or blend
  /// where one instruction takes the larger.
  double least_denominator_ = 1e-100;

  // Written so that it compiles without branches, which the signs of r would defeat.
  void refresh(int j, double r, double h) {
    const double weight = (std::signbit(r) ? rise_weight_ : fall_weight_)[j];
    const double denominator = weight + std::copysign(1.0, r) * h;
    const simd::Pair both{std::abs(r), 0};
    const double size = (both > zero_ ? both : simd::Pair{})[0];
    tree_.set(j, size / std::max(denominator, least_denominator_));
  }

  MaxTree tree_;
  Aligned<double> r_;
  Aligned<double> h_;
  Aligned<double> rise_weight_;
  Aligned<double> fall_weight_;
  double zero_;
};

}  // namespace circuitlp
