#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The LP of the moves that make a point feasible, in units that suit the simplex method:
///
///     lower_j - z_j <= unit_j move_j <= upper_j - z_j,   where z = (x, Mx).
///
/// The units are powers of two that balance the matrix and magnify small violations, so solving
/// it again from each new point gains digits, as in iterative refinement. Bounds too far away to
/// matter are left out. The cost is zero.
class Correction {
 public:
  /// x is within the columns' bounds. Each row may be missed by `slack` times its terms' size.
  Correction(const Model& model, std::span<const double> x, double slack);

  [[nodiscard]] const Model& moves() const { return moves_; }

  /// The point after a move. A column that reaches a bound is exactly on it.
  [[nodiscard]] std::vector<double> point(std::span<const double> move) const;
  /// Row multipliers of that LP, for the model's own rows.
  [[nodiscard]] std::vector<double> multipliers(std::span<const double> scaled) const;

 private:
  const Model& model_;
  std::vector<double> x_;
  std::vector<double> unit_;  ///< columns, then rows
  Model moves_;
};

}  // namespace circuitlp
