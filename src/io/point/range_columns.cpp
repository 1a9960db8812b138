#include "io/point/range_columns.hpp"

#include <algorithm>

#include "base/model/stacked.hpp"

namespace circuitlp::io {
namespace {

bool stands_for_a_range(const Model& model, int column) {
  const SparseMatrix& matrix = model.matrix;
  const auto row_name = row_of_range_column(model.column_names[column]);
  if (!row_name || std::ssize(matrix.start) <= column + 1 ||
      matrix.start[column + 1] != matrix.start[column] + 1) {
    return false;
  }
  const int row = matrix.index[matrix.start[column]];
  return *row_name == model.row_name(row) && model.row_lower[row] == model.row_upper[row] &&
         matrix.value[matrix.start[column]] != 0;
}

}  // namespace

std::optional<std::string_view> row_of_range_column(std::string_view column) {
  for (const std::string_view prefix : {"Rg", "MPS_Rg"}) {
    if (column.starts_with(prefix)) return column.substr(prefix.size());
  }
  return std::nullopt;
}

void fill_range_columns(const Model& model, const std::vector<bool>& given, std::span<double> x) {
  std::vector<int> columns;
  for (int column = 0; column < std::ssize(model.column_names); ++column) {
    if (given[column] || !stands_for_a_range(model, column)) continue;
    columns.push_back(column);
    x[column] = 0;
  }
  if (columns.empty()) return;
  const std::vector<double> z = Stacked(model).values(x).value;
  for (const int column : columns) {
    const int entry = model.matrix.start[column];
    const int row = model.matrix.index[entry];
    const double value =
        (model.row_lower[row] - z[model.columns() + row]) / model.matrix.value[entry];
    x[column] = std::min(std::max(value, model.column_lower[column]), model.column_upper[column]);
  }
}

}  // namespace circuitlp::io
