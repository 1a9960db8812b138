#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/stacked.hpp"
#include "engine/engine.hpp"
#include "jobs/rules/step_rule.hpp"

namespace circuitlp {
namespace {

/// Follows the circuit that is steepest where a move weighs 1 over the distance to the bound ahead
/// of it, and nothing if there is none.
///
/// Its LP has a rise and a fall for each variable of z that has a bound, and a last row that holds
/// the norm to 1. Only that row and the blocked sides change, so each solve begins at the last
/// basis. A move that weighs nothing cannot gain at the optimum, so the prices prove a bound.
class RatioGreedy final : public StepRule {
 public:
  explicit RatioGreedy(const Model& model) : model_(model), stacked_(model) {
    const int rows = model.rows();
    lp_.matrix.rows = rows + 1;
    lp_.row_lower.assign(rows, 0);
    lp_.row_upper.assign(rows, 0);
    lp_.row_lower.push_back(-infinity);
    lp_.row_upper.push_back(1);
    for (int j = 0; j < stacked_.size(); ++j) {
      if (stacked_.lower(j) == stacked_.upper(j)) continue;
      add_part(j, 1);
      if (stacked_.weight(j) == 0) {
        lp_.column_lower.back() = -infinity;
      } else {
        add_part(j, -1);
      }
    }
  }

  Choice choose(const Iterate& point, Watch& watch) override {
    weigh(point);
    Task task{.guess = std::move(last_), .sharp = true, .may_use_fractions = false};
    Result found = run_engine(lp_, std::move(task), watch).result;
    Choice choice{.pivots = found.pivots};
    last_ = {};
    last_.basis = std::move(found.basis);
    if (found.status == Status::optimal) {
      choice.prices.assign(found.row_duals.begin(), found.row_duals.end() - 1);
      if (found.objective < 0) choice.direction = joined(found.x);
    } else if (found.status == Status::unbounded) {
      choice.direction = joined(found.ray);
    }
    return choice;
  }

 private:
  [[nodiscard]] double ahead(Term part) const {
    return part.value > 0 ? stacked_.upper(part.index) : stacked_.lower(part.index);
  }

  void add_part(int j, double side) {
    SparseMatrix& matrix = lp_.matrix;
    const auto add = [&](int row, double value) {
      matrix.index.push_back(row);
      matrix.value.push_back(value);
    };
    const bool is_column = j < model_.columns();
    if (is_column) {
      for (int k = model_.matrix.start[j]; k < model_.matrix.start[j + 1]; ++k)
        add(model_.matrix.index[k], side * model_.matrix.value[k]);
    } else {
      add(j - model_.columns(), -side);
    }
    parts_.push_back({j, side});
    if (std::isfinite(ahead(parts_.back()))) add(model_.rows(), 1);
    matrix.start.push_back(static_cast<int>(matrix.index.size()));
    ++matrix.columns;
    lp_.cost.push_back(is_column ? side * sense_sign(model_) * model_.cost[j] : 0);
    lp_.column_lower.push_back(0);
    lp_.column_upper.push_back(infinity);
  }

  void weigh(const Iterate& point) {
    for (int k = 0; k < lp_.columns(); ++k) {
      const auto [j, side] = parts_[k];
      const double distance = side * (ahead(parts_[k]) - point.z()[j]);
      if (distance == infinity) continue;
      const bool is_blocked = (point.blocked()[j] & against(side)) != 0 || distance <= 0;
      lp_.column_upper[k] = is_blocked ? 0 : infinity;
      if (!is_blocked) lp_.matrix.value[lp_.matrix.start[k + 1] - 1] = 1 / distance;
    }
  }

  [[nodiscard]] std::vector<double> joined(std::span<const double> of_parts) const {
    std::vector<double> direction(stacked_.size());
    for (std::size_t k = 0; k < parts_.size(); ++k)
      direction[parts_[k].index] += parts_[k].value * of_parts[k];
    return direction;
  }

  const Model& model_;
  Stacked stacked_;
  Model lp_;
  std::vector<Term> parts_;  ///< by column of the LP: the variable of z, and 1 or -1
  Guess last_;
};

}  // namespace

std::unique_ptr<StepRule> ratio_greedy_rule(const Model& model) {
  return std::make_unique<RatioGreedy>(model);
}

}  // namespace circuitlp
