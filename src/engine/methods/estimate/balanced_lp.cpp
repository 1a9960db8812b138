#include "engine/methods/estimate/balanced_lp.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/linalg/scaling.hpp"
#include "base/model/stacked.hpp"

namespace circuitlp::estimate {
namespace {

constexpr int ruiz_passes = 6;

/// Ruiz's scaling by the largest entries, and then Pock and Chambolle's by the sums, which bounds
/// the norm by 1.
void balance(const SparseMatrix& matrix, std::vector<double>& of_row,
             std::vector<double>& of_column) {
  of_row.assign(matrix.rows, 1);
  of_column.assign(matrix.columns, 1);
  if (const std::optional<Scales> first = scales_for_wild_units(columns_of(matrix))) {
    of_row = first->row;
    of_column = first->column;
  }
  std::vector<double> row_size(matrix.rows);
  for (int pass = 0; pass <= ruiz_passes; ++pass) {
    const auto add = [sums = pass == ruiz_passes](double& size, double entry) {
      size = sums ? size + entry : std::max(size, entry);
    };
    std::ranges::fill(row_size, 0);
    for (int j = 0; j < matrix.columns; ++j) {
      double size = 0;
      for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
        const double entry = std::abs(matrix.value[k]) * of_row[matrix.index[k]] * of_column[j];
        add(size, entry);
        add(row_size[matrix.index[k]], entry);
      }
      if (size > 0) of_column[j] /= std::sqrt(size);
    }
    for (int i = 0; i < matrix.rows; ++i) {
      if (row_size[i] > 0) of_row[i] /= std::sqrt(row_size[i]);
    }
  }
}

std::vector<int> by_length(const std::vector<int>& length) {
  std::vector<int> order(length.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int k) { return length[k]; });
  return order;
}

}  // namespace

BalancedLp::BalancedLp(const Model& model) {
  const SparseMatrix& matrix = model.matrix;
  std::vector<double> of_row;
  std::vector<double> of_column;
  balance(matrix, of_row, of_column);
  double cost_norm = 0;
  double bound_norm = 0;
  std::vector<int> length(model.columns());
  for (int j = 0; j < model.columns(); ++j) {
    length[j] = matrix.start[j + 1] - matrix.start[j];
    cost_norm += std::pow(model.cost[j] * of_column[j], 2);
  }
  columns.origin = by_length(length);
  length.assign(model.rows(), 0);
  for (const int i : matrix.index) ++length[i];
  rows.origin = by_length(length);
  for (int i = 0; i < model.rows(); ++i) {
    const auto finite = [](double bound) { return std::isfinite(bound) ? std::abs(bound) : 0; };
    bound_norm +=
        std::pow(std::max(finite(model.row_lower[i]), finite(model.row_upper[i])) * of_row[i], 2);
  }
  cost_norm = cost_norm > 0 ? std::sqrt(cost_norm) : 1;
  bound_norm = bound_norm > 0 ? std::sqrt(bound_norm) : 1;

  std::vector<int> place(model.rows());
  for (const int i : rows.origin) {
    place[i] = static_cast<int>(rows.unit.size());
    rows.unit.push_back(of_row[i] * cost_norm);
    rows.lower.push_back(model.row_lower[i] * of_row[i] / bound_norm);
    rows.upper.push_back(model.row_upper[i] * of_row[i] / bound_norm);
  }
  columns.lines.rows = model.rows();
  columns.lines.terms.reserve(matrix.value.size());
  for (const int j : columns.origin) {
    columns.unit.push_back(of_column[j] * bound_norm);
    columns.lower.push_back(model.column_lower[j] / columns.unit.back());
    columns.upper.push_back(model.column_upper[j] / columns.unit.back());
    cost.push_back(sense_sign(model) * model.cost[j] * of_column[j] / cost_norm);
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      const int i = matrix.index[k];
      columns.lines.terms.push_back({place[i], matrix.value[k] * of_row[i] * of_column[j]});
    }
    columns.lines.close_column();
  }
  rows.lines = transposed(columns.lines);
}

}  // namespace circuitlp::estimate
