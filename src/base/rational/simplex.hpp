#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/rational/rational_model.hpp"
#include "base/rational/tableau.hpp"

namespace circuitlp::exact {

/// The simplex method in rational arithmetic, for the few pivots that lie between a rounded point
/// and an exact one.
///
/// It derives a basis from the point: first the variables that are away from their bounds, then
/// those whose reduced cost is zero. A nonbasic variable is on a bound or keeps its given value, so
/// the point need not be a vertex. Dual pivots, on costs that are shifted to suit the basis, make
/// it feasible; primal pivots on the true costs then make it optimal.
class Simplex {
 public:
  /// `z` is nearly feasible. `multipliers` are its rounded reduced costs by variable, for
  /// minimising, with 0 for each that is rounding error, or empty if only a feasible point is
  /// wanted. The model and the watch must outlive it.
  Simplex(const RationalModel& model, std::vector<Rational> z, std::span<const double> multipliers,
          Watch& watch);

  /// Returns false if no point is feasible.
  bool make_feasible();
  /// After make_feasible(). Returns false if the objective is unbounded.
  bool make_optimal();

  [[nodiscard]] const std::vector<Rational>& z() const { return z_; }
  [[nodiscard]] const std::vector<int>& basis() const { return tableau_->basis(); }
  /// The proof of the last answer, rounded, if no multipliers were given: row duals for minimising,
  /// or Farkas multipliers, or a ray by column. The last two have 1 as their largest magnitude.
  [[nodiscard]] const std::vector<double>& proof() const { return proof_; }

 private:
  [[nodiscard]] bool may_move(int j, int side) const { return !model_.is_at(j, side, z_[j]); }
  [[nodiscard]] int choose_violated() const;
  [[nodiscard]] int choose_improving(const Fractions& d) const;
  [[nodiscard]] bool are_given_prices_optimal() const;
  [[nodiscard]] std::vector<Rational> dual_feasible_cost() const;
  void note_duals(const Fractions& d);
  void note_farkas(int violated, int excess);
  void note_ray(const Sparse<Integer>& circuit, int side);
  void count_pivot(bool degenerate) { stalled_ = degenerate ? stalled_ + 1 : 0; }
  /// Bland's rule is slow, but it cannot cycle.
  [[nodiscard]] bool uses_least_index() const { return stalled_ > 50; }

  const RationalModel& model_;
  std::vector<Rational> z_;
  std::vector<Rational> cost_;     ///< to minimise
  std::vector<Rational> pricing_;  ///< the costs for which the basis has the given prices
  std::vector<double> units_;      ///< by variable, in which the matrix's entries are near 1
  std::optional<Tableau> tableau_;
  std::vector<double> proof_;
  std::int64_t stalled_ = 0;  ///< degenerate pivots in a row
};

}  // namespace circuitlp::exact
