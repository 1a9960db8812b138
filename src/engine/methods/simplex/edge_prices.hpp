#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/max_tree.hpp"
#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// Chooses the entering variable by projected steepest edge: the largest d_j^2 / weight_j among the
/// nonbasic variables that may move the way that their reduced cost d_j favours.
///
/// weight_j is the squared length of j's edge on the reference variables, which are those that were
/// nonbasic at the last reset. It therefore starts at 1, and is exact from then on.
class EdgePrices {
 public:
  /// Every variable starts closed. It counts nonzeros in `work`. Both must outlive it.
  EdgePrices(const Columns& columns, std::int64_t& work);

  /// The best variable, or -1 if none gains more than zero().
  [[nodiscard]] int best() { return tree_.argmax(); }
  [[nodiscard]] double reduced_cost(int variable) const { return edges_[variable].reduced_cost; }
  [[nodiscard]] double zero() const { return zero_; }

  /// Takes effect as the reduced costs are set.
  void set_zero(double zero) {
    zero_ = zero;
    zoom_ = zero < 0x1p-350 ? 0x1p600 : 1;
  }
  void set_reduced_cost(int variable, double reduced_cost) {
    edges_[variable].reduced_cost = reduced_cost;
    refresh(variable);
  }
  [[nodiscard]] bool is_open(int variable) const {
    return edges_[variable].may_rise + edges_[variable].may_fall > 0;
  }
  void set_open(int variable, bool may_rise, bool may_fall) {
    edges_[variable].may_rise = static_cast<float>(may_rise);
    edges_[variable].may_fall = static_cast<float>(may_fall);
    refresh(variable);
  }
  /// Puts the variable behind the others, until the pivots have changed its edge.
  void defer(int variable);
  /// Leaves it with no reduced cost, and with the weight that makes the nonbasic variables the
  /// reference.
  void reset(int variable, bool is_nonbasic, bool may_rise, bool may_fall) {
    edges_[variable] = {0, 1, static_cast<float>(may_rise), static_cast<float>(may_fall),
                        static_cast<float>(is_nonbasic)};
    tree_.clear(variable);
  }

  /// Follows the exchange of `entering`, whose B^-1 a_q is `column`, for `leaving`, whose pivot row
  /// is `row`. Call it before the basis changes.
  void exchange(int entering, Term leaving, std::span<const Term> column, std::span<const Term> row,
                Basis& basis);

 private:
  struct Edge {
    double reduced_cost = 0;
    double weight = 1;
    float may_rise = 0;  ///< these three are 0 or 1, to be multiplied by without a branch
    float may_fall = 0;
    float in_reference = 1;
  };

  void refresh(int variable) {
    const Edge& edge = edges_[variable];
    const double gain =
        std::max(-edge.reduced_cost * edge.may_rise, edge.reduced_cost * edge.may_fall);
    // Twice the gain's excess over zero(), or 0, in a form that compiles to no branch.
    const double excess = zoom_ * ((gain - zero_) + std::abs(gain - zero_));
    tree_.set(variable, excess * excess / edge.weight);
  }

  const Columns& columns_;
  MaxTree tree_;
  std::vector<Edge> edges_;
  double zoom_ = 1;  ///< keeps the squares of tiny gains from underflowing
  double zero_ = 0;
  PackedVector projected_;
  PackedVector solution_;
  std::vector<double> by_row_;  ///< zero between uses
  std::int64_t& work_;
};

}  // namespace circuitlp
