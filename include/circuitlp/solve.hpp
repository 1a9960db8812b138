#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

enum class Method {
  steepest,  ///< steepest-descent steps alone
  hybrid,    ///< steepest-descent steps while they pay, then whichever route is first to a proof
  simplex,   ///< Clp's primal simplex from the same start, as a baseline; it takes no steps
};

/// How each direction is found. All but the first solve the direction LP of Borgwardt and Viss.
enum class Oracle {
  parametric,  ///< the dual simplex method on a basis of the model's own matrix; much the fastest
  dual,        ///< Clp's dual simplex, warm from the last direction
  primal,      ///< Clp's primal simplex, warm from the last direction
  interior,    ///< a barrier without crossover, whose directions need not be circuits
  cold,        ///< Clp's dual simplex with no warm start
};

enum class Directions {
  circuit,  ///< each step follows the oracle's direction
  face,     ///< each step follows a conformal sum of equally steep ones, as far as they all go
};

/// What each column and row weighs in the norm by which a walk measures steepness.
enum class WalkWeights {
  paper,     ///< 1 for each finite bound, which makes ||Bg||_1
  balanced,  ///< the same in units that balance the matrix, so the model's own units do not matter
};

struct Options {
  Method method = Method::steepest;
  Oracle oracle = Oracle::parametric;
  Directions directions = Directions::circuit;
  /// Any point of the polyhedron, used as it is. One that is off by rounding alone is repaired,
  /// and any other is refused with InputError, unless `repair` is set. Without it, a feasible point
  /// is searched for.
  std::optional<std::vector<double>> start;
  double time_limit = infinity;  ///< seconds, the search for a start included
  std::int64_t max_steps = std::numeric_limits<std::int64_t>::max();
  /// Each step is proved to have at least this share of the best steepness. It is above 0, and 1 is
  /// the paper's rule. Less needs the parametric oracle, Directions::circuit and a method that
  /// walks.
  double steepness = 1;
  /// Move an infeasible start to the nearest feasible point, by the sum of the columns' moves, and
  /// to the best such point if there are several. A warning names what had to change.
  bool repair = false;
  bool ranging = false;  ///< fill Result::ranging
  /// Any point, feasible or not, or the result of a like model. It changes the time, and never the
  /// status or the optimal value. Method::hybrid goes from it to the optimum, and the other methods
  /// begin their search for a start at it. It cannot be given with `start`.
  std::optional<Guess> guess = std::nullopt;
  /// How many routes of Method::hybrid may run side by side. The observer is called on the caller's
  /// thread alone, and the same number of threads gives the same answer.
  int threads = 1;
  /// Multiplies each row's weight in ||Bg||_1, the norm by which the walk measures steepness. The
  /// circuits stay the same. It is from 1e-9 to 1e9, and 1 is the paper's norm.
  double row_weight = 1;
  WalkWeights weights = WalkWeights::paper;
  /// Empty, or by column and then by row: a weight from 1e-30 to 1e30 in place of the one in
  /// `weights`, or NaN to keep that. `row_weight` multiplies these too. Where one without bounds
  /// has a weight, a step need not be a circuit. A Solver's weights follow its edits.
  std::vector<double> own_weights = {};
  /// Stop as Status::within_gap once Result::gap is no more than this. 0 asks for the optimum.
  double gap = 0;
  /// Integer columns keep their values in `start`, which must be whole, and the rest is solved as
  /// an LP. No other whole values are tried. A Solver with no start holds those of its last point.
  bool hold_integers = false;
  /// The names of rows. Of all optima, find one with the least value of the first; of all those,
  /// one with the least of the second; and so on.
  std::vector<std::string> then = {};
  /// Any other than the first needs Method::steepest, and the default oracle, directions and
  /// steepness.
  Rule rule = Rule::steepest;
  /// In place of `rule`: is given each point, and returns a direction by column, or nothing to give
  /// up. A direction that is not feasible or does not improve is refused with InputError.
  std::function<std::optional<std::vector<double>>(std::span<const double>)> own_rule = nullptr;
  /// For solve_exact: the fractions, such as "1/3", of which `start` holds the nearest doubles.
  std::vector<std::string> exact_start = {};
};

/// Solves the model. The same model and options give the same walk.
[[nodiscard]] Result solve(const Model& model, const Options& options = {},
                           Observer* observer = nullptr);

/// The value of each row at x, such as Result::x. Throws InputError if x has the wrong size.
[[nodiscard]] std::vector<double> row_activities(const Model& model, const std::vector<double>& x);

/// New values for a few of a model's numbers, each after its position. The rest stay as they are.
struct Update {
  using Values = std::vector<std::pair<int, double>>;
  using Entry = SparseMatrix::Entry;

  Values cost = {};
  Values column_lower = {};
  Values column_upper = {};
  Values row_lower = {};
  Values row_upper = {};
  std::optional<Sense> sense = std::nullopt;
  std::vector<Entry> matrix = {};  ///< a value of 0 removes the entry
};

/// A model that can be solved one step at a time, and solved again after a change.
///
/// A solve begins with the first next_step() and ends with solve(). Each later solve starts from
/// the point that the last one left; if a change cuts that point off, it is moved to the nearest
/// feasible one. After an optimum, Method::hybrid goes on from its basis by the simplex method.
/// The limits in the options apply to each solve. Use a Solver from one thread at a time.
class Solver {
 public:
  /// Throws InputError for an invalid model or options.
  explicit Solver(Model model, Options options = {});
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  /// Added and removed rows and columns wait until this call or a solve, which merges them all in
  /// one pass over the model. A reference from an earlier call does not show them until then.
  [[nodiscard]] const Model& model() const;
  /// These count the edits that wait, and merge nothing.
  [[nodiscard]] int columns() const;
  [[nodiscard]] int rows() const;

  /// Takes one step and returns it, or returns null if there is none left to take. The step lasts
  /// until the next call of any other function.
  const Step* next_step(Observer* observer = nullptr);
  /// Takes the steps that are left, and ends the solve.
  [[nodiscard]] Result solve(Observer* observer = nullptr);
  /// Ends the solve where it stands, as `interrupted` if steps may be left.
  [[nodiscard]] Result stop();

  /// Each of these drops a solve that is under way, keeping its point. They throw InputError, and
  /// change nothing, for invalid values.
  void set_cost(std::vector<double> cost);
  void set_column_bounds(std::vector<double> lower, std::vector<double> upper);
  void set_row_bounds(std::vector<double> lower, std::vector<double> upper);
  /// Takes time in proportion to the update, and not to the model.
  void update(const Update& update);
  /// `entries` has a row for each of the model's, and a column for each new one. A new column
  /// starts as near to 0 as its bounds allow. Names that are left out are made up.
  void add_columns(const SparseMatrix& entries, const std::vector<double>& cost,
                   const std::vector<double>& lower, const std::vector<double>& upper,
                   const std::vector<std::string>& names = {});
  /// `entries` has a row for each new one, and a column for each of the model's.
  void add_rows(const SparseMatrix& entries, const std::vector<double>& lower,
                const std::vector<double>& upper, const std::vector<std::string>& names = {});
  /// By position. Those that are left close up, and keep their names.
  void remove_columns(const std::vector<int>& columns);
  void remove_rows(const std::vector<int>& rows);
  /// A start or a guess in the options is used for the next solve alone.
  void set_options(Options options);

 private:
  friend struct SolverAccess;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace circuitlp
