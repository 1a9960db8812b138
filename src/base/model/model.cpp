#include "circuitlp/model.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <string_view>

#include "base/model/describe.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/validation.hpp"
#include "base/support/text.hpp"

namespace circuitlp {
namespace {

void require_size(std::string_view what, std::size_t size, int expected, std::string_view unit) {
  if (size != static_cast<std::size_t>(expected)) {
    throw InputError(
        fmt::format("{} has {} entries, but there are {} {}", what, size, expected, unit));
  }
}

void require_shape(std::string_view what, int rows, int columns) {
  if (rows < 0 || columns < 0) {
    throw InputError(fmt::format("{} cannot have {} rows and {} columns", what, rows, columns));
  }
}

/// Every solve validates, so this is one flat hash table: a node-based set allocates for each name.
void validate_names(const std::vector<std::string>& names, int expected, std::string_view unit) {
  if (names.empty()) return;
  require_size("the list of names", names.size(), expected, unit);
  std::vector<int> table(std::bit_ceil(2 * names.size()), -1);
  const std::size_t mask = table.size() - 1;
  for (int k = 0; k < expected; ++k) {
    std::size_t slot = std::hash<std::string>{}(names[k]) & mask;
    for (; table[slot] >= 0; slot = (slot + 1) & mask) {
      if (names[table[slot]] == names[k]) {
        throw InputError(fmt::format("two {} are named {}", unit, printable(names[k])));
      }
    }
    table[slot] = k;
  }
}

void validate_bounds(const Model& model, bool is_row) {
  const auto& lower = is_row ? model.row_lower : model.column_lower;
  const auto& upper = is_row ? model.row_upper : model.column_upper;
  for (int k = 0; k < std::ssize(lower); ++k) {
    if (lower[k] < infinite_bound && upper[k] > -infinite_bound) continue;
    const Bound bound{.is_row = is_row, .index = k, .is_upper = lower[k] < infinite_bound};
    const double value = bound.is_upper ? upper[k] : lower[k];
    throw InputError(fmt::format("{} is {}{}", describe(model, bound), value,
                                 std::isfinite(value) ? ", which counts as infinite" : ""));
  }
}

void validate_coefficients(const Model& model) {
  if (!std::isfinite(model.offset)) {
    throw InputError(fmt::format("the objective's constant is {}", model.offset));
  }
  const SparseMatrix& matrix = model.matrix;
  for (int j = 0; j < matrix.columns; ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (std::isfinite(matrix.value[k])) continue;
      throw InputError(fmt::format("the coefficient of column {} in row {} is {}",
                                   printable(model.column_name(j)),
                                   printable(model.row_name(matrix.index[k])), matrix.value[k]));
    }
  }
}

/// The entries in ascending order of one of their indices, and otherwise in the order given.
std::vector<SparseMatrix::Entry> sorted_by(int SparseMatrix::Entry::*key, int keys,
                                           const std::vector<SparseMatrix::Entry>& entries) {
  std::vector<std::size_t> next(static_cast<std::size_t>(keys) + 1, 0);
  for (const auto& entry : entries) ++next[entry.*key + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<SparseMatrix::Entry> sorted(entries.size());
  for (const auto& entry : entries) sorted[next[entry.*key]++] = entry;
  return sorted;
}

}  // namespace

void validate_structure(std::string_view what, const SparseMatrix& matrix) {
  require_shape(what, matrix.rows, matrix.columns);
  if (matrix.start.size() != static_cast<std::size_t>(matrix.columns) + 1) {
    throw InputError(fmt::format("{} has {} column starts, but needs one more than its {} columns",
                                 what, matrix.start.size(), matrix.columns));
  }
  if (matrix.start.front() != 0 || matrix.index.size() != matrix.value.size() ||
      static_cast<std::size_t>(matrix.start.back()) != matrix.index.size()) {
    throw InputError(fmt::format(
        "{} has column starts from {} to {}, but {} row indices and {} values", what,
        matrix.start.front(), matrix.start.back(), matrix.index.size(), matrix.value.size()));
  }
  std::vector<int> last_column(matrix.rows, -1);
  for (int j = 0; j < matrix.columns; ++j) {
    if (matrix.start[j] > matrix.start[j + 1] || matrix.start[j + 1] > matrix.start.back()) {
      throw InputError(fmt::format("{} has column starts out of order at index {}", what, j + 1));
    }
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      const int i = matrix.index[k];
      if (i < 0 || i >= matrix.rows) {
        throw InputError(fmt::format("{} has an entry at ({}, {}), outside its {} rows", what, i, j,
                                     matrix.rows));
      }
      if (last_column[i] == j) {
        throw InputError(fmt::format("{} has two entries at ({}, {})", what, i, j));
      }
      last_column[i] = j;
    }
  }
}

void append_entries(const SparseMatrix& matrix, int first_row,
                    std::vector<SparseMatrix::Entry>& entries) {
  for (int j = 0; j < matrix.columns; ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      entries.push_back({first_row + matrix.index[k], j, matrix.value[k]});
    }
  }
}

SparseMatrix SparseMatrix::from_entries(int rows, int columns, const std::vector<Entry>& entries) {
  require_shape("a matrix", rows, columns);
  for (const Entry& entry : entries) {
    if (entry.row < 0 || entry.row >= rows || entry.column < 0 || entry.column >= columns) {
      throw InputError(fmt::format("the entry at ({}, {}) is outside a {} by {} matrix", entry.row,
                                   entry.column, rows, columns));
    }
  }
  const auto sorted = sorted_by(&Entry::column, columns, sorted_by(&Entry::row, rows, entries));

  SparseMatrix matrix;
  matrix.rows = rows;
  matrix.columns = columns;
  matrix.index.reserve(sorted.size());
  matrix.value.reserve(sorted.size());
  auto entry = sorted.begin();
  for (int j = 0; j < columns; ++j) {
    while (entry != sorted.end() && entry->column == j) {
      const int i = entry->row;
      double sum = 0;
      for (; entry != sorted.end() && entry->column == j && entry->row == i; ++entry) {
        sum += entry->value;
      }
      if (sum == 0) continue;
      matrix.index.push_back(i);
      matrix.value.push_back(sum);
    }
    matrix.start.push_back(static_cast<int>(matrix.index.size()));
  }
  return matrix;
}

SparseMatrix SparseMatrix::from_rows(int columns, const std::vector<std::vector<double>>& rows) {
  const int count = static_cast<int>(rows.size());
  require_shape("a matrix", count, columns);
  std::vector<Entry> entries;
  for (int i = 0; i < count; ++i) {
    require_size(fmt::format("the row at index {}", i), rows[i].size(), columns, "columns");
    for (int j = 0; j < columns; ++j) {
      if (rows[i][j] != 0) entries.push_back({i, j, rows[i][j]});
    }
  }
  return from_entries(count, columns, entries);
}

Model Model::from_polyhedron(const SparseMatrix& equalities, const std::vector<double>& b,
                             const SparseMatrix& inequalities, const std::vector<double>& d,
                             const std::vector<double>& c) {
  validate_structure("A", equalities);
  validate_structure("B", inequalities);
  require_size("b", b.size(), equalities.rows, "rows in A");
  require_size("d", d.size(), inequalities.rows, "rows in B");
  if (equalities.rows > 0) require_size("c", c.size(), equalities.columns, "columns in A");
  if (inequalities.rows > 0) require_size("c", c.size(), inequalities.columns, "columns in B");

  std::vector<SparseMatrix::Entry> entries;
  append_entries(equalities, 0, entries);
  append_entries(inequalities, equalities.rows, entries);

  Model model;
  model.cost = c;
  model.matrix = SparseMatrix::from_entries(equalities.rows + inequalities.rows,
                                            static_cast<int>(c.size()), entries);
  model.column_lower.assign(c.size(), -infinity);
  model.column_upper.assign(c.size(), infinity);
  model.row_lower = b;
  model.row_lower.resize(b.size() + d.size(), -infinity);
  model.row_upper = b;
  model.row_upper.insert(model.row_upper.end(), d.begin(), d.end());
  model.validate();
  return model;
}

std::string Model::column_name(int column) const {
  return column_names.empty() ? fmt::format("x{}", column + 1) : column_names.at(column);
}

std::string Model::row_name(int row) const {
  return row_names.empty() ? fmt::format("r{}", row + 1) : row_names.at(row);
}

void validate_vectors(const Model& model) {
  require_size("cost", model.cost.size(), model.columns(), "columns");
  require_size("column_lower", model.column_lower.size(), model.columns(), "columns");
  require_size("column_upper", model.column_upper.size(), model.columns(), "columns");
  require_size("row_lower", model.row_lower.size(), model.rows(), "rows");
  require_size("row_upper", model.row_upper.size(), model.rows(), "rows");
  validate_bounds(model, /*is_row=*/false);
  validate_bounds(model, /*is_row=*/true);
  for (int j = 0; j < model.columns(); ++j) {
    if (!std::isfinite(model.cost[j])) {
      throw InputError(fmt::format("the cost of column {} is {}", printable(model.column_name(j)),
                                   model.cost[j]));
    }
  }
}

void Model::validate() const {
  validate_structure("the matrix", matrix);
  validate_names(column_names, columns(), "columns");
  validate_names(row_names, rows(), "rows");
  validate_vectors(*this);
  validate_coefficients(*this);
}

}  // namespace circuitlp
