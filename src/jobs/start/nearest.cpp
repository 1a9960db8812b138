#include "jobs/start/nearest.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/linalg/scaling.hpp"
#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "engine/routes/start_search.hpp"
#include "engine/warm_lp.hpp"

namespace circuitlp {

/// The LP of the moves from the anchors. Each column, and each row that has a weight, is split into
/// a rise and a fall, as far as it has room for them.
class Split {
 public:
  /// Each row may be missed by `slack` times the size of its terms at the plan.
  Split(const Model& model, const Change& change, double slack) : model_(model), change_(change) {
    const Stacked stacked(model);
    const int columns = model.columns();
    const Sums z = stacked.values(std::span(change.anchor).first(columns));
    moves.matrix.rows = model.rows();
    for (int j = 0; j < stacked.size(); ++j) {
      const bool is_split = j < columns || change.weight[j] > 0;
      if (is_split) {
        add_part(j, 1, stacked.upper(j) - change.anchor[j]);
        add_part(j, -1, change.anchor[j] - stacked.lower(j));
      }
      if (j < columns) continue;
      const auto room = [&](double bound) {
        const double left = (is_split ? change.anchor[j] : bound) - z.value[j];
        return std::abs(left) <= tolerance::cancellation * z.size[j] ? 0 : left;
      };
      moves.row_lower.push_back(room(stacked.lower(j)) - slack * z.size[j]);
      moves.row_upper.push_back(room(stacked.upper(j)) + slack * z.size[j]);
    }
  }

  void set_cost(double of_objective, double of_change) {
    for (int k = 0; k < moves.columns(); ++k) {
      const auto [j, side] = parts_[k];
      const double cost = j < model_.columns() ? sense_sign(model_) * side * model_.cost[j] : 0;
      moves.cost[k] = of_objective * cost + of_change * change_.weight_on(j, side);
    }
    // The gap is then judged as on the model itself.
    moves.offset = of_objective * sense_sign(model_) * objective_value(model_, change_.anchor);
  }

  /// Holds each variable that has a reduced cost in this optimum where it is.
  void keep_to_face(const Result& optimum) {
    const double least = typical_magnitude(moves.cost) / 1024;
    const std::vector<double> unit = balanced_units(moves.matrix);
    const int columns = moves.columns();
    for (int k = 0; k < columns + moves.rows(); ++k) {
      if (optimum.basis[k] != BasisStatus::lower && optimum.basis[k] != BasisStatus::upper)
        continue;
      const bool is_column = k < columns;
      const double price = is_column ? optimum.reduced_costs[k] : optimum.row_duals[k - columns];
      const double size = is_column && moves.cost[k] > 0 ? moves.cost[k] : least / unit[k];
      if (std::abs(price) <= tolerance::nearest_tie * size) continue;
      double& lower = is_column ? moves.column_lower[k] : moves.row_lower[k - columns];
      double& upper = is_column ? moves.column_upper[k] : moves.row_upper[k - columns];
      lower = upper = optimum.basis[k] == BasisStatus::lower ? lower : upper;
    }
  }

  [[nodiscard]] Guess at(std::span<const double> x, std::span<const Term> sides) const {
    const Sums z = Stacked(model_).values(x);
    std::vector<double> values;
    for (const auto [j, side] : parts_) {
      values.push_back(std::max(0.0, side * (z.value[j] - change_.anchor[j])));
    }
    std::vector<int> basic;
    for (const auto [j, side] : sides) {
      const auto first = std::ranges::lower_bound(parts_, j, {}, &Term::index);
      const auto end = std::ranges::upper_bound(parts_, j, {}, &Term::index);
      if (first == end && j >= model_.columns()) {
        basic.push_back(moves.columns() + j - model_.columns());
      } else if (first != end) {
        const auto part = side < 0 ? end - 1 : first;
        basic.push_back(static_cast<int>(part - parts_.begin()));
      }
    }
    return guess_at(moves, std::move(values), basic);
  }

  /// The answer for the moves as one for the model, unless it fails its check there.
  [[nodiscard]] Nearest answer(const Result& found) const {
    Nearest nearest;
    nearest.pivots = found.pivots;
    if (found.status == Status::infeasible) (void)certify_infeasible(model_, found.farkas, nearest);
    if (found.status != Status::optimal && found.status != Status::unbounded) return nearest;
    std::vector<double> x = by_column(found.x);
    for (int j = 0; j < model_.columns(); ++j) {
      const double moved = change_.anchor[j] + x[j];
      const double near = tolerance::snap * std::abs(x[j]);
      x[j] = moved - model_.column_lower[j] <= near   ? model_.column_lower[j]
             : model_.column_upper[j] - moved <= near ? model_.column_upper[j]
                                                      : moved;
    }
    if (worst_violation(model_, x).relative > tolerance::start_exact) x = polished(model_, x);
    if (found.status == Status::unbounded) {
      if (!certify_unbounded(model_, x, by_column(found.ray), nearest)) return nearest;
    } else {
      if (!(worst_violation(model_, x).relative <= tolerance::primal)) return nearest;
      store_point(model_, x, nearest);
      nearest.status = Status::optimal;
      nearest.row_duals = found.row_duals;
    }
    for (const int k : basic_variables(found.basis)) {
      nearest.sides.push_back(
          k < moves.columns() ? parts_[k] : Term{model_.columns() + k - moves.columns(), 0});
    }
    nearest.warnings = found.warnings;
    return nearest;
  }

  [[nodiscard]] Result solve(Task task, Watch& watch) {
    return warm_.solve(moves, std::move(task), watch);
  }

  Model moves;

 private:
  void add_part(int j, double side, double room) {
    if (room == 0) return;
    SparseMatrix& matrix = moves.matrix;
    if (j < model_.columns()) {
      for (int k = model_.matrix.start[j]; k < model_.matrix.start[j + 1]; ++k) {
        matrix.index.push_back(model_.matrix.index[k]);
        matrix.value.push_back(side * model_.matrix.value[k]);
      }
    } else {
      matrix.index.push_back(j - model_.columns());
      matrix.value.push_back(-side);
    }
    matrix.start.push_back(static_cast<int>(matrix.index.size()));
    ++matrix.columns;
    moves.cost.push_back(0);
    moves.column_lower.push_back(0);
    moves.column_upper.push_back(room);
    parts_.push_back({j, side});
  }

  [[nodiscard]] std::vector<double> by_column(std::span<const double> of_parts) const {
    std::vector<double> sums(model_.columns());
    for (int k = 0; k < moves.columns() && parts_[k].index < model_.columns(); ++k) {
      sums[parts_[k].index] += parts_[k].value * of_parts[k];
    }
    return sums;
  }

  const Model& model_;
  const Change& change_;
  std::vector<Term> parts_;  ///< by column of `moves`: the variable of z, and 1 or -1
  WarmStart warm_;
};

namespace {

/// The plan's own basis spares a small repair the presolve. A large one is faster with it.
constexpr double promise_of_plan = 0.05;

/// The plan's rows are rounded, which can make the moves contradict each other. So if `solve` gives
/// nothing that passes on the model, the rows get some slack, and rational arithmetic its turn.
template <class Solve>
Nearest solve_moves(const Model& model, const Change& change, Split& exact, Watch& watch,
                    Solve solve) {
  std::int64_t pivots = 0;
  Nearest nearest;
  for (std::size_t k = 0; k <= tolerance::correction_slack.size(); ++k) {
    std::optional<Split> slack;
    Split& split =
        k == 0 ? exact : slack.emplace(model, change, tolerance::correction_slack[k - 1]);
    nearest = split.answer(solve(split, /*may_use_fractions=*/k > 0));
    nearest.pivots = pivots += nearest.pivots;
    if (nearest.status == Status::numerical_failure && watch.reason())
      nearest.status = *watch.reason();
    if (nearest.status != Status::numerical_failure) break;
  }
  return nearest;
}

}  // namespace

Nearest nearest_to_plan(const Model& model, const Change& change, Watch& watch, bool best) {
  const auto solve = [&](Split& split, bool may_use_fractions) {
    split.set_cost(0, 1);
    Result least = split.solve({.guess = basis_of_rows(split.moves),
                                .promise = promise_of_plan,
                                .sharp = true,
                                .may_use_fractions = may_use_fractions},
                               watch);
    if (least.status != Status::optimal || !best) return least;
    split.keep_to_face(least);
    split.set_cost(1, 0);
    Result result = split.solve({.sharp = true, .may_use_fractions = may_use_fractions}, watch);
    result.pivots += least.pivots;
    return result;
  };
  Split exact(model, change, 0);
  Nearest nearest = solve_moves(model, change, exact, watch, solve);
  if (nearest.status != Status::numerical_failure) return nearest;
  // The search from nothing has more ways to a proof. Any point that it finds is not the nearest.
  Start start = find_start(model, watch);
  if (!start.ending) {
    start = {.ending = Status::numerical_failure,
             .warnings = {"the model is feasible, but the nearest feasible point was not found"}};
  }
  return {result_of(std::move(start)), infinity, {}};
}

NearestAtPrice::NearestAtPrice(const Model& model, const Change& change)
    : model_(model), change_(change) {}

NearestAtPrice::~NearestAtPrice() = default;

Nearest NearestAtPrice::find(double price, std::span<const double> x, std::span<const Term> sides,
                             Watch& watch) {
  if (!split_) split_ = std::make_unique<Split>(model_, change_, 0);
  Nearest nearest =
      solve_moves(model_, change_, *split_, watch, [&](Split& split, bool may_use_fractions) {
        split.set_cost(1, price);
        return split.solve({.guess = split.at(x, sides), .may_use_fractions = may_use_fractions},
                           watch);
      });
  nearest.price = price;
  return nearest;
}

}  // namespace circuitlp
