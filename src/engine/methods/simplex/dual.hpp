#pragma once

#include <cstdint>
#include <vector>

#include "base/linalg/max_tree.hpp"
#include "engine/methods/simplex/basic_solution.hpp"
#include "engine/methods/simplex/dual_ratio_test.hpp"

namespace circuitlp {

/// The dual simplex method, with steepest-edge pricing and bound flips.
///
/// It keeps each nonbasic variable on the bound that its reduced cost favours, for costs that are
/// slightly perturbed and are shifted wherever rounding calls for it. One iteration lets go of the
/// basic variable with the largest violation^2 / |its row of B^-1|^2.
class DualSimplex {
 public:
  using Outcome = SimplexOutcome;

  /// `solution` must outlive the method, which keeps its edge weights from one run to the next.
  explicit DualSimplex(BasicSolution& solution);

  /// Reaches a feasible vertex that is optimal for costs near the true ones, which it then puts
  /// back. If no prices are feasible for those, it reaches any feasible vertex.
  ///
  /// If it is stopped, it keeps its own costs and bounds in the solution, and the next call goes on
  /// from there.
  Outcome run(double typical_cost, const ShouldStop& should_stop);
  /// Puts back the true costs and bounds, after a run that was stopped.
  void abandon();

 private:
  void begin(double typical_cost);
  void restart();
  void perturb_costs(double typical_cost);
  [[nodiscard]] bool has_feasible_prices() const;
  void box_the_rays();
  void compute_reduced_costs();
  void place_nonbasic(int j);
  void renew();
  void refactorize();
  [[nodiscard]] bool are_costs_drowned() const;

  [[nodiscard]] std::vector<int> short_equations() const;
  Outcome iterate();
  [[nodiscard]] bool price_row(int p);
  [[nodiscard]] Term choose_entering(int p, double excess);
  [[nodiscard]] bool pivot(int p, Term entering, double bound);
  void flip();
  void rank(int j) {
    const Ranged& variable = variables_[j];
    const double violation = std::abs(
        variable.value - std::min(std::max(variable.value, variable.lower), variable.upper));
    const double counted = violation * static_cast<double>(violation > variable.tolerance);
    violations_.set(j, counted * counted / weights_[j]);
  }

  BasicSolution& solution_;
  const Columns& columns_;
  std::vector<Ranged>& variables_;
  Basis& basis_;
  const ShouldStop* should_stop_ = nullptr;
  std::vector<Priced> priced_;
  std::vector<double> weights_;
  MaxTree violations_;
  DualRatioTest ratio_test_;
  Buffer<double> products_;  ///< of the leaving row of B^-1 with the others, in the column's order
  PackedVector flipped_;
  std::vector<Term> flip_terms_;
  std::vector<double> true_cost_;    ///< while a run is under way
  std::vector<Ranged> true_bounds_;  ///< during Phase I
  std::vector<int> queue_;           ///< variables to let go of before any other

  double largest_cost_ = 0;
  double stray_ = 0;  ///< how wrong a reduced cost may be
  std::int64_t iterations_ = 0;
  std::int64_t pivots_at_renewal_ = 0;
  int troubles_ = 0;
};

}  // namespace circuitlp
