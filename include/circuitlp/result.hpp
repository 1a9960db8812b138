#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "circuitlp/observer.hpp"

namespace circuitlp {

/// What a solve has proved. Each certificate was checked on the model as it was given.
enum class Status {
  optimal,            ///< x is feasible, and row_duals prove that no point is better
  infeasible,         ///< farkas proves that no point exists, or a warning names crossed bounds
  unbounded,          ///< x is feasible, and the objective improves for ever along ray
  time_limit,         ///< nothing is proved beyond Result::feasible
  step_limit,         ///< nothing is proved beyond Result::feasible
  interrupted,        ///< an observer asked to stop; nothing is proved beyond Result::feasible
  numerical_failure,  ///< no certificate passed its check; a warning says why
  within_gap,         ///< x is feasible, and Result::bound is as near as Options::gap asked
};

[[nodiscard]] std::string_view to_string(Status status);

/// How a walk chooses each direction. Every step goes as far as it can.
enum class Rule {
  steepest,      ///< the most gain for a unit of the norm
  ratio_greedy,  ///< the same where a move weighs 1 over its distance to the bound ahead
  deepest,       ///< the most gain in one step; for small models
  dantzig,       ///< the most gain along a circuit in coprime integers; for small models
  own,           ///< Options::own_rule
};

/// Relative errors on the unscaled model. With no duals, the last two are infinite.
struct Residuals {
  double primal = 0;  ///< the largest violation of a bound, over 1 + the size of its terms
  double dual = 0;    ///< the largest multiplier on an infinite bound, over 1 + its terms' size
  double gap = 0;     ///< between the objective and the duals' bound, over 1 + |objective|
};

struct Seconds {
  double read = 0;             ///< left for the caller who read the model to fill in
  double start = 0;            ///< finding, or checking and repairing, a feasible point
  double descent = 0;          ///< everything after that, set-up and checks included
  double first_direction = 0;  ///< the part of descent until the first direction was known
  double first_phase_one = 0;  ///< the part of first_direction in Phase I, if the oracle has one
};

/// One part of a solve that is not a walk alone.
struct Phase {
  /// "steepest", "near-steepest", "start", "estimate", "barrier", "vertex", "simplex", "rational",
  /// or the name of another rule
  std::string name;
  std::int64_t pivots = 0;
  std::int64_t work = 0;  ///< nonzeros touched: a clock that repeats from run to run
  double seconds = 0;
  double objective = 0;  ///< of the best feasible point that was known at its end, or 0 if none was
  /// The way to the optimum that it is part of: "walk", "primal", "dual", "sifting", "estimate",
  /// "barrier", "polish", "guess", "start" or "then". Routes take turns, and the one that gave the
  /// result is listed last.
  std::string route = {};
};

/// Where a column or a row stands in a basic solution.
enum class BasisStatus : std::uint8_t {
  basic,
  lower,    ///< nonbasic, on its lower bound
  upper,    ///< nonbasic, on its upper bound
  between,  ///< nonbasic and on neither: it is free, or the point is not a vertex
};

/// The best objective against the change from a plan, which is the sum of weights[j] times the
/// distance of each column and row from its value at the plan. It is convex and piecewise linear.
struct Frontier {
  struct Corner {
    double change = 0;
    double objective = 0;
  };
  /// The moves of some columns, which lead to a corner from the one before, or from 0 to the first.
  struct Segment {
    std::vector<int> columns;
    std::vector<double> moves;
  };

  /// Row duals, in the model's own sense, that prove a line of slope `price` which the curve never
  /// crosses.
  struct Tangent {
    double price = 0;
    std::vector<double> row_duals;
  };

  std::vector<double> plan;
  std::vector<double> weights;  ///< of the columns, then of the rows
  double budget = std::numeric_limits<double>::infinity();
  std::vector<Corner> corners;  ///< from the least change that is feasible to Result::x
  /// What one more unit of change would gain at Result::x. It is NaN if there is no point, or if
  /// the frontier stopped before that was known.
  double price = 0;
  std::vector<Segment> segments;  ///< one for each corner, if they were kept
  /// Unless it is empty, it counts the falls, and `weights` counts the rises alone.
  std::vector<double> weights_down = {};
  /// By corner, whether every integer column is whole there. Empty if the model has none.
  std::vector<bool> whole = {};
  /// The row of FrontierOptions::against. The changes and the budget are then its values, and
  /// `plan` is a point at which it is least.
  std::optional<int> against = std::nullopt;
  std::vector<double> least_duals = {};  ///< the row duals that prove it least, if that was found
  std::vector<Tangent> tangents = {};    ///< of a coarse curve: the proof of Result::gap

  /// The best plan within this change, as far as the corners go. Throws InputError for less than
  /// the first corner's change, or if the segments were not kept.
  [[nodiscard]] std::vector<double> at(double change) const;
};

/// Bounds of rows and columns that cannot hold together. Result::farkas needs no others.
struct Conflict {
  std::vector<Bound> members;  ///< the rows first
  bool irreducible = false;    ///< dropping any one was shown to leave a feasible system
};

/// A loosening of bounds that makes a model feasible.
struct Relaxation {
  struct Move {
    Bound bound;
    double amount = 0;  ///< positive: a lower bound falls by it, and an upper one rises
    int cause = 0;      ///< from 0; the moves of one cause are proved together, apart from the rest
  };

  std::vector<Move> moves;      ///< by cause
  std::vector<double> weights;  ///< by column and then by row; 0 for one whose bounds hold
  double total = 0;             ///< the sum of each amount times its weight
  bool is_least = false;        ///< `duals` prove that no smaller total will do
  std::vector<double> duals;    ///< by row, with the signs of Result::farkas
};

/// What became of one row of Options::then.
struct NextObjective {
  int row = 0;
  /// `optimal` if its value at Result::x is the least, and `unbounded` if it has none. That leaves
  /// Result::status optimal, with a warning, and later rows are not tried.
  Status status = Status::numerical_failure;
  std::vector<double> row_duals;  ///< for minimising it over the optima of all before it
  std::vector<double> ray;        ///< along which it falls for ever, through those optima
};

/// How far one number of the model can move. Where the solution is degenerate, the truth may reach
/// further than a range does.
struct Ranging {
  struct Range {
    double lowest = 0;
    double highest = 0;
  };

  std::vector<Range> cost;  ///< by column: the costs for which x stays optimal
  /// Where a bound is tight: the values of that bound for which its price holds. An equality's two
  /// bounds move together.
  std::vector<std::optional<Range>> columns;
  std::vector<std::optional<Range>> rows;
};

/// Vectors that the status does not call for are empty.
struct Result {
  Status status = Status::numerical_failure;
  bool feasible = false;  ///< x is there, and was checked to be feasible
  double objective = 0;   ///< of x, in the model's own sense and with its constant
  std::vector<double> x;
  std::vector<double> row_duals;      ///< y; when minimising, y > 0 belongs to a lower bound
  std::vector<double> reduced_costs;  ///< cost - matrix'y
  std::vector<double> ray;            ///< by column
  std::vector<double> farkas;         ///< by row; a positive value belongs to a lower bound
  Residuals residuals = {0, std::numeric_limits<double>::infinity(),
                         std::numeric_limits<double>::infinity()};
  std::int64_t steps = 0;   ///< steepest-descent steps
  std::int64_t pivots = 0;  ///< all pivots after the feasible start
  Seconds seconds;
  std::vector<Phase> phases;  ///< of a hybrid solve; the baseline has one, with no work counted
  std::vector<std::string> warnings;
  std::string exact_objective;  ///< a fraction such as "-406659/875", if it was proved
  double steepness_share = 1;   ///< Options::steepness
  /// Of frontier(). Its `optimal` means that x is the best within the budget.
  std::optional<Frontier> frontier = std::nullopt;
  std::optional<Conflict> conflict = std::nullopt;  ///< of conflict(), if the model is infeasible
  std::optional<Ranging> ranging = std::nullopt;    ///< with Options::ranging, if optimal
  /// Of an optimum of solve(): by column and then by row, with as many basic ones as rows.
  std::vector<BasisStatus> basis = {};
  double row_weight = 1;  ///< Options::row_weight, which is part of the norm of every step
  /// If the options chose other weights than the paper's: by column and then by row, each one's
  /// whole weight in the norm of the steps, `row_weight` included.
  std::vector<double> weights = {};
  /// Of solve(): no feasible point is better than this. It is absent if none is proved.
  std::optional<double> bound = std::nullopt;
  /// The row duals that prove it, unless the status is optimal and `row_duals` do.
  std::vector<double> bound_duals = {};
  /// |objective - bound| / max(1, |objective|), if there are both. Of a coarse frontier: the most
  /// that this can be between it and the true curve, or that distance over the whole gain if more.
  std::optional<double> gap = std::nullopt;
  Rule rule = Rule::steepest;  ///< that chose the steps; `phases` says if another took over
  /// With `hold_integers`: by column, each integer column's value, and 0 for the others. All else
  /// in the result is then about the model with those columns fixed.
  std::optional<std::vector<double>> held = std::nullopt;
  std::vector<NextObjective> then = {};  ///< of an optimum: the rows of Options::then, in turn
  /// Of relax(). All else in the result is then about the loosened model.
  std::optional<Relaxation> relaxation = std::nullopt;
};

/// What is known of a solution that may be near. Any part may be empty, and all of it may be wrong.
struct Guess {
  Guess() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): so that Options::guess takes a point or a result
  Guess(std::vector<double> point) : x(std::move(point)) {}
  // NOLINTNEXTLINE(google-explicit-constructor)
  Guess(const Result& result) : x(result.x), row_duals(result.row_duals), basis(result.basis) {}

  std::vector<double> x;  ///< by column; NaN where nothing is known
  std::vector<double> row_duals;
  std::vector<BasisStatus> basis;  ///< as in Result, with any number of basic ones
};

}  // namespace circuitlp
