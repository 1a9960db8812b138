#include "start/nearest.hpp"

#include <algorithm>
#include <cmath>

#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "simplex/model_simplex.hpp"

namespace circuitlp {
namespace {

using Outcome = SimplexOutcome;

/// The LP of the moves from the anchors. Each column, and each row that has a weight, is split into
/// a rise and a fall, as far as it has room for them.
class Split {
 public:
  Split(const Model& model, const Change& change) : model_(model), change_(change) {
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
      moves.row_lower.push_back(room(stacked.lower(j)));
      moves.row_upper.push_back(room(stacked.upper(j)));
    }
  }

  void set_cost(double of_objective, double of_change) {
    for (int k = 0; k < moves.columns(); ++k) {
      const auto [j, side] = parts_[k];
      const double cost = j < model_.columns() ? sense_sign(model_) * side * model_.cost[j] : 0;
      moves.cost[k] = of_objective * cost + of_change * change_.weight[j];
    }
  }

  [[nodiscard]] std::vector<double> moves_to(std::span<const double> x) const {
    const Sums z = Stacked(model_).values(x);
    std::vector<double> values;
    for (const auto [j, side] : parts_) {
      values.push_back(std::max(0.0, side * (z.value[j] - change_.anchor[j])));
    }
    return values;
  }

  [[nodiscard]] std::vector<int> basis_like(std::span<const Term> basis) const {
    std::vector<int> basic;
    for (const auto [j, side] : basis) {
      const auto first = std::ranges::lower_bound(parts_, j, {}, &Term::index);
      const auto end = std::ranges::upper_bound(parts_, j, {}, &Term::index);
      if (first == end && j >= model_.columns()) {
        basic.push_back(moves.columns() + j - model_.columns());
      } else if (first != end) {
        const auto part = side < 0 ? end - 1 : first;
        basic.push_back(static_cast<int>(part - parts_.begin()));
      }
    }
    return basic;
  }

  [[nodiscard]] Nearest answer(const ModelSimplex& simplex, Outcome outcome) const {
    Nearest nearest{outcome, {}, {}, {}, simplex.pivots()};
    if (outcome == Outcome::infeasible) nearest.proof = simplex.y();
    if (outcome == Outcome::unbounded) nearest.proof = by_column(simplex.ray());
    if (outcome != Outcome::reached && outcome != Outcome::unbounded) return nearest;
    nearest.x = by_column(simplex.x());
    for (int j = 0; j < model_.columns(); ++j) {
      const double moved = change_.anchor[j] + nearest.x[j];
      const double near = tolerance::snap * std::abs(nearest.x[j]);
      nearest.x[j] = moved - model_.column_lower[j] <= near   ? model_.column_lower[j]
                     : model_.column_upper[j] - moved <= near ? model_.column_upper[j]
                                                              : moved;
    }
    for (const int k : simplex.basis()) {
      nearest.basis.push_back(
          k < moves.columns() ? parts_[k] : Term{model_.columns() + k - moves.columns(), 0});
    }
    return nearest;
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
};

}  // namespace

Nearest nearest_to_plan(const Model& model, const Change& change, Watch& watch) {
  const ShouldStop should_stop = [&] { return watch.should_stop(); };
  Split split(model, change);
  split.set_cost(0, 1);
  ModelSimplex simplex(split.moves, &watch);
  Outcome outcome = Outcome::reached;
  if (!simplex.is_feasible())
    outcome = simplex.minimize_by_dual(tolerance::nearest_zero, should_stop);
  if (outcome != Outcome::reached) return split.answer(simplex, outcome);
  split.set_cost(1, 0);
  simplex.reload_on_optimal_face(split.moves, tolerance::nearest_tie);
  return split.answer(simplex, simplex.minimize_by_primal(tolerance::nearest_zero, should_stop));
}

Nearest nearest_at_price(const Model& model, const Change& change, double price,
                         std::span<const double> x, std::span<const Term> basis, Watch& watch) {
  if (price == infinity) return nearest_to_plan(model, change, watch);
  Split split(model, change);
  split.set_cost(1, price);
  ModelSimplex simplex(split.moves, &watch, split.moves_to(x), split.basis_like(basis));
  return split.answer(simplex, simplex.minimize_by_primal(tolerance::nearest_zero,
                                                          [&] { return watch.should_stop(); }));
}

}  // namespace circuitlp
