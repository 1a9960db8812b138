#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/linalg/scaling.hpp"
#include "base/model/tolerances.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "engine/methods/simplex/basic_solution.hpp"
#include "engine/methods/simplex/dual.hpp"
#include "engine/methods/simplex/dual_push.hpp"
#include "engine/methods/simplex/primal.hpp"

namespace circuitlp {

/// Where a nonbasic variable begins: where its status or else the value has it, and otherwise on
/// the bound that is nearer to 0, unless that is far.
[[nodiscard]] inline double resting_value(double lower, double upper, BasisStatus status,
                                          std::optional<double> value) {
  if (status == BasisStatus::lower && lower > -infinity) return lower;
  if (status == BasisStatus::upper && upper < infinity) return upper;
  const double nearer = -lower <= upper ? lower : upper;
  return std::clamp(value.value_or(std::abs(nearer) <= tolerance::crash_reach ? nearer : 0), lower,
                    upper);
}

/// Both simplex methods on a model, which it scales. It takes and gives the model's own units, with
/// prices for minimising, and keeps its factors while costs and bounds change.
class ModelSimplex {
 public:
  using Outcome = SimplexOutcome;

  /// Begins on the basis of the guess, whose x must be whole if it is there.
  ModelSimplex(const Model& model, Watch* watch, const Guess& from = {});
  ModelSimplex(const ModelSimplex&) = delete;
  ModelSimplex& operator=(const ModelSimplex&) = delete;

  /// The watch may stop a long factorisation. It may be null.
  void heed(Watch* watch) { solution_.basis.heed(watch); }
  /// Takes the costs and bounds of a model with the same matrix.
  void reload(const Model& model);
  /// As the constructor does, for the same model, but with no set-up.
  void begin_again(const Model& model, const Guess& from);

  /// Makes the guess that it began at feasible, until the next reload(): each row that is not basic
  /// there has its bound moved to its value.
  void relax_to(const Model& model, const Guess& guess);
  /// Moves each bound that is violated to its variable's value, until the next reload().
  void relax_violated_bounds();
  /// Lets no nonbasic column move further than the largest value, until the next reload(). A free
  /// one is left alone: it would stay out there, and the largest value would grow each time.
  void confine_columns();
  /// Has each variable with one bound gain by leaving it, until the next reload().
  void pull_from_bounds();

  /// Exchanges the basis of logicals for one that satisfies many rows.
  void crash();

  /// If one of these methods is stopped, the next call of the same goes on from there.
  ///
  /// The dual method, and then the primal one for what the perturbation of the costs has hidden.
  /// A reduced cost up to `zero` times the typical cost counts as none.
  Outcome minimize_by_dual(double zero, const ShouldStop& should_stop);
  Outcome minimize_by_primal(double zero, const ShouldStop& should_stop);
  /// Finds a basis whose prices are near these duals, which are for minimising.
  void aim_at_prices(std::span<const double> y);
  Outcome push_prices(const ShouldStop& should_stop);
  /// From a feasible point to a vertex that is no worse.
  Outcome move_to_vertex(double zero, const ShouldStop& should_stop);
  /// These two pay no heed to the costs' optimum.
  Outcome find_feasible_by_primal(const ShouldStop& should_stop);
  Outcome find_feasible_by_dual(const ShouldStop& should_stop);
  [[nodiscard]] bool is_feasible();
  /// Whether the basis would be optimal if it were feasible.
  [[nodiscard]] bool has_feasible_prices();

  /// A column that rests on a bound is exactly on it.
  [[nodiscard]] std::vector<double> x() const;
  /// The duals, or Farkas multipliers.
  [[nodiscard]] std::vector<double> y() const;
  /// Those of the present basis, while a method is paused. It changes nothing that the method does.
  [[nodiscard]] std::vector<double> latest_prices();
  [[nodiscard]] std::vector<double> ray() const;
  [[nodiscard]] std::vector<BasisStatus> basis() const;
  [[nodiscard]] std::vector<int> basic() const { return solution_.basic(); }
  /// For minimising and without the offset, while the primal method is improving a feasible point.
  [[nodiscard]] std::optional<double> objective() const;
  [[nodiscard]] std::int64_t pivots() const { return solution_.pivots; }
  [[nodiscard]] std::int64_t work() const { return solution_.work(); }

  /// The tableau itself, in scaled units: how much of z_j, or of its cost, makes 1 there.
  [[nodiscard]] BasicSolution& solution() { return solution_; }
  [[nodiscard]] double unit(int j) const { return unit_[j]; }
  [[nodiscard]] double cost_unit(int j) const { return zoom_ / unit_[j]; }

 private:
  void place(const Model& model, const Guess& from);

  Scales scales_;
  Columns columns_;
  std::vector<double> unit_;  ///< by variable of z: how much of it makes 1 here
  double zoom_ = 1;           ///< the part of each unit that is not the matrix's scale
  double typical_cost_ = 1;
  BasicSolution solution_;
  std::optional<DualSimplex> dual_;
  std::optional<PrimalSimplex> primal_;
  std::optional<DualPush> push_;
};

}  // namespace circuitlp
