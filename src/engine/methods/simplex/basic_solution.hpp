#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/pivot_row.hpp"
#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// A variable of a simplex method.
struct Ranged {
  double value = 0;
  double lower = -infinity;
  double upper = infinity;
  double tolerance = 0;  ///< how far it may pass a bound
  double cost = 0;

  [[nodiscard]] bool is_free() const { return lower == -infinity && upper == infinity; }
  [[nodiscard]] bool may_rise() const { return upper - value > tolerance; }
  [[nodiscard]] bool may_fall() const { return value - lower > tolerance; }
  [[nodiscard]] bool is_nearer_lower() const { return value - lower <= upper - value; }
  void snap() { value = is_nearer_lower() ? lower : upper; }
  [[nodiscard]] bool is_below() const { return lower - value > tolerance; }
  [[nodiscard]] bool is_above() const { return value - upper > tolerance; }
  /// The least distance within a bound, which is negative beyond one.
  [[nodiscard]] double room() const { return std::min(value - lower, upper - value); }
  [[nodiscard]] bool is_violated() const { return -room() > tolerance; }
};

/// How a simplex method ends. Nothing has been checked on the model.
enum class SimplexOutcome : std::uint8_t {
  reached,     ///< the function has done what its name says
  unbounded,   ///< see BasicSolution::ray
  infeasible,  ///< BasicSolution::y should prove it
  stopped,
  failed,
};

/// Asked every few pivots.
using ShouldStop = std::function<bool()>;

/// What the primal and the dual simplex method both work on, so that one can take over from the
/// other on the same factors: [A -I] v = 0 with bounds on v, in scaled units, and a basis.
///
/// Every variable has a value, and a nonbasic one may lie anywhere within its bounds. So any basis
/// goes with any point, and repairing a singular basis moves nothing.
struct BasicSolution {
  /// `basic` is any set of distinct variables, from which a basis is made. `matrix`, and the watch
  /// for long factorisations, must outlive it.
  BasicSolution(const Columns& matrix, std::vector<Ranged> ranged, std::span<const int> basic,
                Watch* watch);

  /// Corrects the basic values for the residual of the equations.
  void solve_values();
  /// Makes y such that cost - [A -I]'y is zero on the basis.
  void solve_prices();
  /// One round of iterative refinement.
  void refine_prices();
  /// The same for these costs of the basic variables, with an exact residual. A Farkas proof is
  /// judged term by term, so even its tiniest multipliers need their digits.
  void refine_farkas(const std::function<double(int)>& cost_of);
  /// The nonzeros of rho'[A -I], among the variables that `row` lists.
  void compute_alpha() {
    row.compute(rho);
    row.take(alpha);
  }
  /// Has `row` list the variable if it could enter the basis.
  void list(int j) {
    row.set_listed(j, !basis.contains(j) & (variables[j].lower < variables[j].upper));
  }
  /// After its column and the leaving variable's rho have been solved for.
  void exchange(int entering, Term leaving);
  [[nodiscard]] double cost_unit() const;
  [[nodiscard]] double reduced_cost(int j) const { return variables[j].cost - columns.dot(j, y); }
  [[nodiscard]] bool is_feasible() const;
  /// The largest violation that may be rounding error.
  [[nodiscard]] double excused() const;
  /// Whether no nonbasic variable gains more than `zero` at the prices y.
  [[nodiscard]] bool is_priced_out(double zero) const;
  /// Whether a method should give up: it cycles, or keeps meeting singular bases and unsound
  /// pivots.
  [[nodiscard]] bool is_hopeless(std::int64_t iterations, int troubles) const {
    return iterations > 10'000 + 100LL * columns.variables() || troubles > 50;
  }
  [[nodiscard]] std::vector<int> basic() const;
  /// Nonzeros touched so far.
  [[nodiscard]] std::int64_t work() const { return basis.work() + row.work() + other_work; }

  const Columns& columns;
  std::vector<Ranged> variables;
  Basis basis;
  PivotRow row;
  std::vector<double> y;  ///< by row
  std::vector<Term> ray;
  PackedVector column;
  PackedVector rho;
  PackedVector alpha;  ///< by variable: what compute_alpha() gives, or scratch
  PackedVector right_side;
  std::optional<double> objective;  ///< while the primal method is improving a feasible point
  std::int64_t pivots = 0;
  std::int64_t other_work = 0;

 private:
  /// What solve_values() last left, if it had next to nothing to correct.
  std::vector<double> exact_values_;
};

}  // namespace circuitlp
