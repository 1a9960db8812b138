#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "linalg/scaling.hpp"
#include "simplex/basic_solution.hpp"
#include "simplex/dual.hpp"

namespace circuitlp {

/// Both simplex methods on a model, which it scales. It takes and gives the model's own units, with
/// prices for minimising, and keeps its factors while costs and bounds change.
class ModelSimplex {
 public:
  using Outcome = SimplexOutcome;

  /// Each nonbasic variable begins where the point x has it, as far as its bounds allow. Without x,
  /// it begins on the bound that is nearer to 0. `basis` is any set of variables of z.
  ModelSimplex(const Model& model, Watch* watch, std::span<const double> x = {},
               std::span<const int> basis = {});
  ModelSimplex(const ModelSimplex&) = delete;
  ModelSimplex& operator=(const ModelSimplex&) = delete;

  /// The watch may stop a long factorisation. It may be null.
  void heed(Watch* watch) { solution_.basis.heed(watch); }
  /// Takes the costs and bounds of a model with the same matrix.
  void reload(const Model& model);

  /// The same, but fixes each variable whose reduced cost was over `zero` times its cost.
  void reload_on_optimal_face(const Model& model, double zero);

  /// Exchanges the basis of logicals for one that satisfies many rows.
  void crash();

  /// The dual method, and then the primal one for what the perturbation of the costs has hidden.
  /// A reduced cost up to `zero` times the typical cost counts as none.
  Outcome minimize_by_dual(double zero, const ShouldStop& should_stop);
  Outcome minimize_by_primal(double zero, const ShouldStop& should_stop);
  /// These two pay no heed to the costs' optimum.
  Outcome find_feasible_by_primal(const ShouldStop& should_stop);
  Outcome find_feasible_by_dual(const ShouldStop& should_stop);
  [[nodiscard]] bool is_feasible();

  /// A column that rests on a bound is exactly on it.
  [[nodiscard]] std::vector<double> x() const;
  /// The duals, or Farkas multipliers.
  [[nodiscard]] std::vector<double> y() const;
  [[nodiscard]] std::vector<double> ray() const;
  [[nodiscard]] std::vector<int> basis() const { return solution_.basic(); }
  [[nodiscard]] std::int64_t pivots() const { return solution_.pivots; }
  [[nodiscard]] std::int64_t work() const { return solution_.work(); }

  /// The tableau itself, in scaled units: how much of z_j, or of its cost, makes 1 there.
  [[nodiscard]] BasicSolution& solution() { return solution_; }
  [[nodiscard]] double unit(int j) const { return unit_[j]; }
  [[nodiscard]] double cost_unit(int j) const { return zoom_ / unit_[j]; }

 private:
  Scales scales_;
  Columns columns_;
  std::vector<double> unit_;  ///< by variable of z: how much of it makes 1 here
  double zoom_ = 1;           ///< the part of each unit that is not the matrix's scale
  double typical_cost_ = 1;
  BasicSolution solution_;
  std::optional<DualSimplex> dual_;
};

}  // namespace circuitlp
