#pragma once

#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp::testing {

struct Column {
  double cost = 0;
  double lower = 0;
  double upper = infinity;
};

struct Row {
  double lower = -infinity;
  std::vector<double> coefficients;
  double upper = infinity;
};

/// A model to minimise, written as it reads: {cost, lower, upper} and {lower, {a...}, upper}.
inline Model build_model(const std::vector<Column>& columns, const std::vector<Row>& rows) {
  Model model;
  for (const Column& column : columns) {
    model.cost.push_back(column.cost);
    model.column_lower.push_back(column.lower);
    model.column_upper.push_back(column.upper);
  }
  std::vector<std::vector<double>> dense;
  for (const Row& row : rows) {
    dense.push_back(row.coefficients);
    model.row_lower.push_back(row.lower);
    model.row_upper.push_back(row.upper);
  }
  model.matrix = SparseMatrix::from_rows(static_cast<int>(columns.size()), dense);
  return model;
}

}  // namespace circuitlp::testing
