#include "engine/methods/presolve/problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/model/stacked.hpp"

namespace circuitlp::presolve {
namespace {

Problem::Line near_line(double lower, double upper, int size) {
  const auto is_far = [](double bound, double other) {
    return bound >= tolerance::far_bound_size && bound > 2 * other;
  };
  return {is_far(-lower, -upper) ? -infinity : lower, is_far(upper, lower) ? infinity : upper,
          size};
}

void add_term(Problem::Extreme& extreme, double term) {
  if (std::isfinite(term)) {
    extreme.finite += term;
    extreme.size += std::abs(term);
  } else {
    ++extreme.infinite;
  }
}

}  // namespace

Problem::Problem(const Model& model, bool with_cost)
    : rows(model.rows()),
      columns(model.columns()),
      cost(model.columns()),
      listed_rows(model.rows()),
      listed_columns(model.columns()),
      by_row_(model.rows(), 2 * model.matrix.value.size()),
      by_column_(model.columns(), 2 * model.matrix.value.size()),
      activities_(model.rows()) {
  const SparseMatrix& matrix = model.matrix;
  for (const int i : matrix.index) ++listed_rows[i];
  by_row_.lay_out(listed_rows);
  std::vector<double> largest(model.rows());
  for (std::size_t k = 0; k < matrix.value.size(); ++k) {
    largest[matrix.index[k]] = std::max(largest[matrix.index[k]], std::abs(matrix.value[k]));
  }
  entries.reserve(2 * matrix.value.size());
  for (int j = 0; j < model.columns(); ++j) {
    by_column_.open(j, matrix.start[j + 1] - matrix.start[j]);
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (std::abs(matrix.value[k]) <= tolerance::negligible * largest[matrix.index[k]]) continue;
      by_column_.place(j, static_cast<int>(entries.size()));
      by_row_.place(matrix.index[k], static_cast<int>(entries.size()));
      entries.push_back({matrix.index[k], j, matrix.value[k]});
    }
    columns[j] = near_line(model.column_lower[j], model.column_upper[j], by_column_.size(j));
    if (with_cost) cost[j] = sense_sign(model) * model.cost[j];
  }
  for (int i = 0; i < model.rows(); ++i) {
    rows[i] = near_line(model.row_lower[i], model.row_upper[i], by_row_.size(i));
  }
  std::iota(listed_rows.begin(), listed_rows.end(), 0);
  std::iota(listed_columns.begin(), listed_columns.end(), 0);
}

std::span<const int> Problem::live(ListPool<int>& lists, int list, int size) {
  work += lists.size(list);
  for (int k = 0; lists.size(list) > size;) {
    if (entries[lists[list][k]].value == 0) {
      lists.erase(list, &lists[list][k]);
    } else {
      ++k;
    }
  }
  return lists[list];
}

std::span<const Term> Problem::row_terms(int i, int but_column) {
  row_copy_.clear();
  for (const int k : row(i)) {
    if (entries[k].column != but_column) row_copy_.push_back({entries[k].column, entries[k].value});
  }
  return row_copy_;
}

std::span<const Term> Problem::column_terms(int j, int but_row) {
  column_copy_.clear();
  for (const int k : column(j)) {
    if (entries[k].row != but_row) column_copy_.push_back({entries[k].row, entries[k].value});
  }
  return column_copy_;
}

int Problem::find(int i, int j) {
  const std::span<const int> shorter =
      by_row_.size(i) < by_column_.size(j) ? by_row_[i] : by_column_[j];
  work += std::ssize(shorter);
  for (const int k : shorter) {
    if (entries[k].row == i && entries[k].column == j && entries[k].value != 0) return k;
  }
  return -1;
}

const Problem::Activity& Problem::activity(int i) {
  if (activities_[i].known) return activities_[i];
  Activity sum;
  for (const int k : row(i)) {
    const double value = entries[k].value;
    const Line& column = columns[entries[k].column];
    add_term(sum.least, std::min(value * column.lower, value * column.upper));
    add_term(sum.most, std::max(value * column.lower, value * column.upper));
    sum.largest_entry = std::max(sum.largest_entry, std::abs(value));
  }
  sum.known = true;
  return activities_[i] = sum;
}

void Problem::list_row(int i) {
  activities_[i].known = false;
  if (!std::exchange(rows[i].listed, true)) listed_rows.push_back(i);
}

void Problem::list_column(int j) {
  if (!std::exchange(columns[j].listed, true)) listed_columns.push_back(j);
}

void Problem::list_all_columns() {
  for (int j = 0; j < std::ssize(columns); ++j) {
    if (columns[j].alive) list_column(j);
  }
}

void Problem::remove_entry(Entry& entry) {
  entry.value = 0;
  --rows[entry.row].size;
  --columns[entry.column].size;
  list_row(entry.row);
  list_column(entry.column);
}

void Problem::remove_row(int i) {
  for (const int k : row(i)) remove_entry(entries[k]);
  rows[i].alive = false;
}

void Problem::remove_column(int j) {
  for (const int k : column(j)) remove_entry(entries[k]);
  columns[j].alive = false;
}

void Problem::add_to_entry(int i, int j, double value) {
  if (value == 0) return;
  list_row(i);
  list_column(j);
  if (const int k = find(i, j); k >= 0) {
    entries[k].value = sum_or_zero(entries[k].value, value);
    if (entries[k].value == 0) remove_entry(entries[k]);
    return;
  }
  by_row_.append(i, static_cast<int>(entries.size()));
  by_column_.append(j, static_cast<int>(entries.size()));
  entries.push_back({i, j, value});
  ++rows[i].size;
  ++columns[j].size;
}

void Problem::shift_row(int i, double by) {
  rows[i].lower = sum_or_zero(rows[i].lower, by);
  rows[i].upper = sum_or_zero(rows[i].upper, by);
}

void Problem::add_to_cost(int j, double value) {
  cost[j] = sum_or_zero(cost[j], value);
  list_column(j);
}

void Problem::set_column_bounds(int j, double lower, double upper) {
  columns[j].lower = lower;
  columns[j].upper = upper;
  list_column(j);
  for (const int k : column(j)) list_row(entries[k].row);
}

void Problem::set_row_bounds(int i, double lower, double upper) {
  const bool changes_kind = std::isfinite(lower) != std::isfinite(rows[i].lower) ||
                            std::isfinite(upper) != std::isfinite(rows[i].upper);
  rows[i].lower = lower;
  rows[i].upper = upper;
  list_row(i);
  if (!changes_kind) return;
  for (const int k : row(i)) list_column(entries[k].column);
}

Model Problem::remainder(std::vector<int>& origin) {
  Model model;
  std::vector<int> row_there(rows.size());
  for (int i = 0; i < std::ssize(rows); ++i) {
    if (!rows[i].alive) continue;
    row_there[i] = model.matrix.rows++;
    model.row_lower.push_back(rows[i].lower);
    model.row_upper.push_back(rows[i].upper);
  }
  model.matrix.index.reserve(entries.size());
  model.matrix.value.reserve(entries.size());
  for (int j = 0; j < std::ssize(columns); ++j) {
    if (!columns[j].alive) continue;
    origin.push_back(j);
    for (const int k : column(j)) {
      model.matrix.index.push_back(row_there[entries[k].row]);
      model.matrix.value.push_back(entries[k].value);
    }
    model.matrix.start.push_back(static_cast<int>(model.matrix.index.size()));
    ++model.matrix.columns;
    model.cost.push_back(cost[j]);
    model.column_lower.push_back(columns[j].lower);
    model.column_upper.push_back(columns[j].upper);
  }
  for (int i = 0; i < std::ssize(rows); ++i) {
    if (rows[i].alive) origin.push_back(static_cast<int>(columns.size()) + i);
  }
  return model;
}

}  // namespace circuitlp::presolve
