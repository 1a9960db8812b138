#pragma once

#include "circuitlp/frontier.hpp"
#include "support/checks.hpp"
#include "support/random_lp.hpp"

namespace circuitlp::testing {

/// Small whole weights on the columns, the rows or both, often 0, and mostly unlike up and down.
inline FrontierOptions two_sided_weights(const Model& model, int seed) {
  Dice dice(seed + 1);
  const int column_chance = seed % 5 == 0 ? 0 : 80;
  const int row_chance = seed % 5 == 1 ? 0 : 50;
  const auto draw = [&](int count, int chance) {
    Vector weights(count);
    for (double& weight : weights) weight = dice.percent(chance) ? dice.between(1, 4) : 0;
    return weights;
  };
  FrontierOptions options{.column_weights = draw(model.columns(), column_chance),
                          .row_weights = draw(model.rows(), row_chance)};
  if (seed % 7 == 0) return options;
  Vector down = draw(model.columns(), column_chance);
  for (const double weight : draw(model.rows(), row_chance)) down.push_back(weight);
  options.weights_down = down;
  return options;
}

/// The model with what each column's and row's move counts as a column, and the sum of those at
/// most `budget`.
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
    rows[0].coefficients[n + v] = 1;
    const Vector& down = frontier.weights_down.empty() ? frontier.weights : frontier.weights_down;
    for (const double slope : {frontier.weights[v], -down[v]}) {
      if (slope == 0) continue;
      Vector counted = normals[v];
      for (double& entry : counted) entry *= slope;
      counted[n + v] = -1;
      rows.push_back({-infinity, counted, slope * planned});
    }
  }
  Model result = build_model(columns, rows);
  result.sense = model.sense;
  result.offset = model.offset;
  return result;
}

}  // namespace circuitlp::testing
