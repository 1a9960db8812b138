#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "base/linalg/max_tree.hpp"
#include "base/linalg/pivot_row.hpp"
#include "walk/oracle/parametric/working_set.hpp"

namespace circuitlp {

/// The reduced costs d_j = r_j - lambda h_j of the nonbasic variables, and the lambda at which each
/// meets its limit: -lambda w_j <= d_j if j may rise, and d_j <= lambda w_j if it may fall.
///
/// With s = -sign(r_j), that breakpoint is |r_j| / (w_j - s h_j). A side that is closed, because it
/// is blocked or the variable is basic, has infinite weight, and so has no breakpoint.
class Breakpoints {
 public:
  /// For the variables of `set`, which must outlive it. `zero` is the largest |r_j| that counts as
  /// 0.
  Breakpoints(const WorkingSet& set, double zero) : set_(set), tree_(0), zero_(zero) {}
  /// Closes every side and clears the prices. It is due at first, and whenever the set has changed.
  void reset();

  [[nodiscard]] int padded_size() const { return tree_.padded_size(); }
  [[nodiscard]] double r(int j) const { return r_[set_.place(j)]; }
  [[nodiscard]] double h(int j) const { return h_[set_.place(j)]; }
  /// By place.
  [[nodiscard]] std::span<const double> h() const { return h_; }
  [[nodiscard]] double breakpoint(int j) const { return tree_[set_.place(j)]; }
  [[nodiscard]] double zero() const { return zero_; }

  void set_prices(int j, double r, double h) { set_prices_at(set_.place(j), r, h); }
  void set_weights(int j, double rise, double fall) {
    const int place = set_.place(j);
    rise_weight_[place] = rise;
    fall_weight_[place] = fall;
    refresh(place, r_[place], h_[place]);
  }
  /// Takes effect as prices are next set.
  void set_zero(double zero) { zero_ = zero; }

  /// r -= r_step alpha and h += h_step alpha. Leaves alpha zero.
  void update(PivotRow& row, double r_step, double h_step);

  /// Whether the variables that `row` touches would be within their limits at lambda, after
  /// h += h_step alpha.
  [[nodiscard]] bool allow(PivotRow& row, double h_step, double lambda) const;

  /// The variable with the largest breakpoint, or -1 if none has one.
  [[nodiscard]] int largest() {
    const int place = tree_.argmax();
    return place < 0 ? place : set_.variable(place);
  }

 private:
  /// Stands in for a denominator that rounding has made zero or negative. Such a variable is past
  /// its limit at every lambda, so it comes first. Were it a constant, GCC would branch or blend
  /// where one instruction takes the larger.
  double least_denominator_ = 1e-100;

  void set_prices_at(int place, double r, double h) {
    r_[place] = r;
    h_[place] = h;
    refresh(place, r, h);
  }
  // Written so that it compiles without branches, which the signs of r would defeat.
  void refresh(int place, double r, double h) {
    const double weight = (std::signbit(r) ? rise_weight_ : fall_weight_)[place];
    const double denominator = weight + std::copysign(1.0, r) * h;
    const simd::Pair both{std::abs(r), 0};
    const double size = (both > zero_ ? both : simd::Pair{})[0];
    tree_.set(place, size / std::max(denominator, least_denominator_));
  }

  const WorkingSet& set_;
  MaxTree tree_;
  Aligned<double> r_;
  Aligned<double> h_;
  Aligned<double> rise_weight_;
  Aligned<double> fall_weight_;
  double zero_;
};

}  // namespace circuitlp
