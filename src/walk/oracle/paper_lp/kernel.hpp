#pragma once

#include <span>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/sparse.hpp"
#include "walk/directions/direction_space.hpp"

namespace circuitlp {

/// Turns what an outside solver says, to its own tolerances, into directions and prices that are
/// exact but for rounding. It solves with a basis of [A -I], and refines each solution.
class Kernel {
 public:
  /// `space` must outlive it. Entries of a direction up to `noise` times the largest are dropped.
  Kernel(const DirectionSpace& space, double noise);

  [[nodiscard]] Basis& basis() { return basis_; }
  [[nodiscard]] const Basis& basis() const { return basis_; }

  /// Sets direction() to the solution of [A -I] g = 0 whose nonbasic entries are `held`. Terms of
  /// basic variables are ignored. One nonbasic term gives a circuit.
  void complete(std::span<const Term> held);
  /// Without its noise.
  [[nodiscard]] std::span<const Term> direction() const { return direction_; }
  [[nodiscard]] double largest() const { return largest_; }
  /// Whether the direction gains more than `zero` for each unit of its largest entry, and more
  /// than rounding can explain.
  [[nodiscard]] bool improves(double zero) const;

  /// By row: the prices at which each basic variable has the reduced cost 0.
  [[nodiscard]] std::vector<double> prices();

 private:
  void cancel_residual(double allowed);

  const DirectionSpace& space_;
  double noise_;
  Basis basis_;
  std::vector<Term> direction_;
  double largest_ = 0;
  std::vector<int> position_;   ///< by variable, in direction_; -1 between uses
  std::vector<double> by_row_;  ///< zero between uses
  PackedVector right_side_;
  PackedVector solution_;
};

}  // namespace circuitlp
