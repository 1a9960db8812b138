#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "linalg/basis.hpp"
#include "linalg/pivot_row.hpp"
#include "linalg/sparse.hpp"
#include "simplex/edge_prices.hpp"
#include "simplex/ratio_test.hpp"

namespace circuitlp {

/// The primal simplex method for [A -I] v = 0 with bounds on v, in scaled units.
///
/// Every variable has a value, and a nonbasic one may lie anywhere within its bounds. So any basis
/// goes with any point, and repairing a singular basis moves nothing. No bound is ever perturbed:
/// a feasible point stays feasible to within its variables' tolerances. No outcome is checked here.
class PrimalSimplex {
 public:
  enum class Outcome : std::uint8_t {
    reached,     ///< the function has done what its name says
    unbounded,   ///< see ray()
    infeasible,  ///< prices() should prove it
    stopped,
    failed,
  };
  /// Asked every few pivots.
  using ShouldStop = std::function<bool()>;

  /// `basic` is any set of distinct variables, from which a basis is made. `columns` must outlive
  /// the method.
  PrimalSimplex(const Columns& columns, std::vector<Ranged> variables, std::span<const int> basic,
                ShouldStop should_stop);

  /// Puts the nonbasic variables that are next to a bound exactly on it, and solves for the basic
  /// ones. Returns whether those are within their bounds.
  bool settle();
  /// Phase I: minimises the sum of the basic variables' violations.
  Outcome become_feasible();
  /// Moves each nonbasic variable, the way that costs nothing, until it or a basic one is on a
  /// bound. A reduced cost up to `zero` counts as none, here and in minimize().
  Outcome move_to_vertex(double zero);
  Outcome minimize(double zero);

  [[nodiscard]] std::span<const Ranged> variables() const { return variables_; }
  [[nodiscard]] bool is_basic(int variable) const { return basis_.contains(variable); }
  [[nodiscard]] std::vector<int> basis() const;
  /// By row: y, such that cost - [A -I]'y is zero on the basis.
  [[nodiscard]] std::span<const double> prices() const { return y_; }
  [[nodiscard]] std::vector<Term> ray() const;
  /// How much the objective has fallen.
  [[nodiscard]] double gain() const { return gain_; }
  [[nodiscard]] std::int64_t pivots() const { return pivots_; }
  /// Nonzeros touched so far.
  [[nodiscard]] std::int64_t work() const {
    return basis_.work() + row_.work() + prices_.work() + work_;
  }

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

  Outcome iterate(double zero);
  [[nodiscard]] std::optional<Outcome> reason_to_end();
  void form_edge(int variable);
  [[nodiscard]] bool edge_is_as_priced();
  [[nodiscard]] Block find_block();
  [[nodiscard]] bool is_poor(const Block& block) const;
  [[nodiscard]] bool pivot_is_sound(Term leaving, double from_row);
  void move(const Block& block);
  void follow_edge(const Block& block);
  void exchange(Term leaving);

  [[nodiscard]] Block stop_at_crossing(const Block& block);
  void release(int variable);
  void release_satisfied();

  void refactorize();
  void open(int variable);
  void solve_values();
  void solve_prices();
  void refine_prices();
  void compute_reduced_costs();

  const Columns& columns_;
  ShouldStop should_stop_;
  std::vector<Ranged> variables_;
  Basis basis_;
  EdgePrices prices_;
  PivotRow row_;
  RatioTest ratio_test_;
  std::vector<std::uint8_t> deferred_;  ///< passed over once already, for a poor pivot

  // In Phase I a violated variable has the cost -1 or 1, and the bound that it violates is here.
  std::vector<double> violated_bound_;
  int violations_ = 0;
  bool in_phase_one_ = false;
  std::vector<Crossing> crossings_;

  Edge edge_;
  PackedVector column_;
  PackedVector rho_;
  PackedVector right_side_;
  std::vector<double> y_;

  double gain_ = 0;
  std::int64_t pivots_ = 0;
  std::int64_t pivots_at_prices_ = 0;
  std::int64_t iterations_ = 0;
  std::int64_t work_ = 0;
  int troubles_ = 0;
};

}  // namespace circuitlp
