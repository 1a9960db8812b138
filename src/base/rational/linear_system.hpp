#pragma once

#include <vector>

#include "base/rational/modular.hpp"
#include "base/rational/numbers.hpp"

namespace circuitlp::exact {

/// Solves exactly with a largest nonsingular submatrix, by Dixon's method: the solution is found
/// one digit at a time in the base of the prime, turned into fractions, and checked by
/// substitution. Only the solution is ever long; the factors stay machine words.
class LinearSystem {
 public:
  /// The columns and the watch must outlive it. See ModularLu for `preferred`.
  LinearSystem(IntegerMatrix matrix, int preferred, Field field, Watch& watch);

  [[nodiscard]] const ModularLu& factors() const { return factors_; }

  /// The x, by column, for which matrix x = b holds in the pivots' rows.
  [[nodiscard]] Fractions solve(const std::vector<Integer>& b) const { return lift(b, false); }
  /// The y, by row, for which matrix'y = c holds in the pivots' columns.
  [[nodiscard]] Fractions solve_transposed(const std::vector<Integer>& c) const {
    return lift(c, true);
  }

 private:
  template <class Visit>
  void for_each_entry(bool transposed, Visit visit) const;
  [[nodiscard]] Fractions lift(std::vector<Integer> right, bool transposed) const;

  IntegerMatrix matrix_;
  ModularLu factors_;
  Watch* watch_;
};

/// Independent vectors x with matrix x = 0, in coprime integers: `most` of them, or a whole basis
/// if that is fewer. Both the vectors and their number are proved.
[[nodiscard]] std::vector<Sparse<Integer>> kernel(const IntegerMatrix& matrix, int most,
                                                  Watch& watch);

}  // namespace circuitlp::exact
