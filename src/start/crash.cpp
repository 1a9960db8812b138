#include "start/crash.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "model/tolerances.hpp"

namespace circuitlp {
namespace {

using clp::Place;

SparseMatrix transposed(const SparseMatrix& matrix) {
  SparseMatrix result{.rows = matrix.columns,
                      .columns = matrix.rows,
                      .start = std::vector<int>(matrix.rows + 1),
                      .index = std::vector<int>(matrix.index.size()),
                      .value = std::vector<double>(matrix.value.size())};
  for (const int i : matrix.index) ++result.start[i + 1];
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  std::vector<int> next = result.start;
  for (int j = 0; j < matrix.columns; ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      const int place = next[matrix.index[k]]++;
      result.index[place] = j;
      result.value[place] = matrix.value[k];
    }
  }
  return result;
}

/// Builds the basis by forward substitution. Each row in turn takes one open column, which moves
/// within its bounds to satisfy the row. The row's other columns close, so that it stays satisfied.
class Crash {
 public:
  explicit Crash(const Model& model)
      : model_(model),
        by_row_(transposed(model.matrix)),
        basis_(model.columns() + model.rows(), Place::basic),
        is_open_(model.columns()),
        x_(model.columns()),
        activity_(model.rows()) {
    for (int j = 0; j < model.columns(); ++j) {
      const double lower = model.column_lower[j];
      const double upper = model.column_upper[j];
      is_open_[j] = lower < upper;
      if (std::min(-lower, upper) > tolerance::crash_reach) {
        basis_[j] = Place::between;
      } else {
        basis_[j] = -lower <= upper ? Place::at_lower : Place::at_upper;
        move(j, -lower <= upper ? lower : upper);
      }
    }
  }

  /// Equalities go first, and short rows before long ones, as they close fewer columns.
  clp::Basis run() && {
    std::vector<int> order(model_.rows());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int i) {
      return std::pair(!is_equality(i), by_row_.start[i + 1] - by_row_.start[i]);
    });
    for (const int i : order) satisfy(i);
    return std::move(basis_);
  }

 private:
  struct Move {
    int column = 0;
    double value = 0;
  };

  [[nodiscard]] bool is_equality(int i) const { return model_.row_lower[i] == model_.row_upper[i]; }

  /// Lower is better: few bounds, so that it will stay basic, then few entries.
  [[nodiscard]] std::pair<int, int> rank(int j) const {
    return {
        (model_.column_lower[j] > -infinity ? 1 : 0) + (model_.column_upper[j] < infinity ? 1 : 0),
        model_.matrix.start[j + 1] - model_.matrix.start[j]};
  }

  [[nodiscard]] std::optional<Move> best_move(int i, double target) const {
    std::optional<Move> best;
    for (int k = by_row_.start[i]; k < by_row_.start[i + 1]; ++k) {
      const int j = by_row_.index[k];
      if (!is_open_[j] || std::abs(by_row_.value[k]) < tolerance::crash_pivot) continue;
      const double value = x_[j] + (target - activity_[i]) / by_row_.value[k];
      const bool fits = value >= model_.column_lower[j] && value <= model_.column_upper[j] &&
                        std::abs(value) <= tolerance::correction_horizon;
      if (fits && (!best || rank(j) < rank(best->column))) best = Move{j, value};
    }
    return best;
  }

  void satisfy(int i) {
    const double target = std::clamp(activity_[i], model_.row_lower[i], model_.row_upper[i]);
    if (target == activity_[i] && !is_equality(i)) return;
    const auto best = best_move(i, target);
    if (!best) return;
    basis_[best->column] = Place::basic;
    basis_[model_.columns() + i] =
        target == model_.row_lower[i] ? Place::at_lower : Place::at_upper;
    for (int k = by_row_.start[i]; k < by_row_.start[i + 1]; ++k)
      is_open_[by_row_.index[k]] = false;
    move(best->column, best->value);
  }

  void move(int j, double value) {
    if (value == x_[j]) return;
    for (int k = model_.matrix.start[j]; k < model_.matrix.start[j + 1]; ++k) {
      activity_[model_.matrix.index[k]] += model_.matrix.value[k] * (value - x_[j]);
    }
    x_[j] = value;
  }

  const Model& model_;
  SparseMatrix by_row_;
  clp::Basis basis_;
  std::vector<bool> is_open_;
  std::vector<double> x_;
  std::vector<double> activity_;
};

}  // namespace

clp::Basis crash_basis(const Model& model) { return Crash(model).run(); }

}  // namespace circuitlp
