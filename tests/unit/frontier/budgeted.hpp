#pragma once

#include "support/checks.hpp"
#include "support/random_lp.hpp"

namespace circuitlp::testing {

/// The model with a deviation for each column and row, whose weighted sum is at most `budget`.
inline Model budgeted(const Model& model, const Frontier& frontier, double budget) {
  const int n = model.columns();
  const int size = n + model.rows();
  std::vector<Column> columns(n + size);
  std::vector<Vector> normals(size, Vector(n + size));
  for (int j = 0; j < n; ++j) {
    columns[j] = {model.cost[j], model.column_lower[j], model.column_upper[j]};
    normals[j][j] = 1;
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      normals[n + model.matrix.index[k]][j] = model.matrix.value[k];
    }
  }
  Vector plan = frontier.plan;
  plan.resize(n + size);
  std::vector<Row> rows = {{-infinity, Vector(n + size), budget}};
  for (int v = 0; v < size; ++v) {
    if (v >= n) rows.push_back({model.row_lower[v - n], normals[v], model.row_upper[v - n]});
    const double planned = dot(normals[v], plan);
    rows[0].coefficients[n + v] = frontier.weights[v];
    normals[v][n + v] = 1;
    rows.push_back({planned, normals[v], infinity});
    normals[v][n + v] = -1;
    rows.push_back({-infinity, normals[v], planned});
  }
  Model result = build_model(columns, rows);
  result.sense = model.sense;
  result.offset = model.offset;
  return result;
}

}  // namespace circuitlp::testing
