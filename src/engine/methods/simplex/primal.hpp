#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/sparse.hpp"
#include "engine/methods/simplex/basic_solution.hpp"
#include "engine/methods/simplex/edge_prices.hpp"
#include "engine/methods/simplex/ratio_test.hpp"

namespace circuitlp {

/// The primal simplex method. No bound is ever perturbed: a feasible point stays feasible to within
/// its variables' tolerances.
class PrimalSimplex {
 public:
  using Outcome = SimplexOutcome;

  /// `solution` must outlive the method.
  PrimalSimplex(BasicSolution& solution, ShouldStop should_stop);

  /// Phase I: minimises the sum of the basic variables' violations. The nonbasic variables that are
  /// next to a bound end exactly on it.
  Outcome become_feasible();
  /// Moves each nonbasic variable, the way that costs nothing, until it or a basic one is on a
  /// bound. A reduced cost up to `zero` counts as none, here and in minimize().
  Outcome move_to_vertex(double zero);
  /// If it was stopped, the next call goes on with the same prices and edge weights.
  Outcome minimize(double zero);
  [[nodiscard]] bool is_paused() const { return is_paused_; }

 private:
  /// A nonbasic variable's move. Its B^-1 a_q is in column_.
  struct Edge {
    int variable = -1;
    double side = 0;
    double reduced_cost = 0;
    double largest = 0;  ///< of its entries
  };
  /// Where a violated variable meets the bound that it violates.
  struct Crossing {
    double length;
    Term entry;
  };
  using Block = RatioTest::Block;

  [[nodiscard]] bool settle();
  Outcome minimize_violations();
  void price_afresh(double zero);
  Outcome iterate();
  [[nodiscard]] std::optional<Outcome> reason_to_end();
  void form_edge(int variable);
  [[nodiscard]] bool edge_is_as_priced();
  [[nodiscard]] Block find_block();
  [[nodiscard]] Block toward_zero();
  [[nodiscard]] bool is_poor(const Block& block) const;
  [[nodiscard]] bool pivot_is_sound(Term leaving, double from_row);
  void move(const Block& block);
  void follow_edge(const Block& block);
  void write_ray();
  void measure_objective();

  [[nodiscard]] Block stop_at_crossing(const Block& block);
  void release(int variable);
  void release_satisfied();

  void refactorize();
  void open(int variable);
  void reset_edges();
  void compute_reduced_costs(bool refined = false);

  BasicSolution& solution_;
  const Columns& columns_;
  std::vector<Ranged>& variables_;
  Basis& basis_;
  PackedVector& column_;
  PackedVector& rho_;
  ShouldStop should_stop_;
  EdgePrices prices_;
  RatioTest ratio_test_;
  std::vector<std::uint8_t> deferred_;  ///< passed over once already, for a poor pivot

  // In Phase I a violated variable has the cost -1 or 1, and the bound that it violates is here.
  std::vector<double> violated_bound_;
  int violations_ = 0;
  bool in_phase_one_ = false;
  std::vector<Crossing> crossings_;

  Edge edge_;

  std::int64_t pivots_at_prices_ = 0;
  std::int64_t iterations_ = 0;
  int troubles_ = 0;
  std::vector<int> loose_;  ///< yet to be moved on the way to a vertex, the next one last
  bool is_paused_ = false;
};

}  // namespace circuitlp
