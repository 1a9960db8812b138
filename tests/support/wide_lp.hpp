#pragma once

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/build_model.hpp"
#include "support/random_lp.hpp"

namespace circuitlp::testing {

/// An LP of any status with a few rows, many columns, and small integer data.
inline Model wide_lp(std::uint32_t seed, int width) {
  Dice dice(seed);
  const bool may_be_unbounded = dice.percent(25);
  std::vector<Column> columns(width);
  for (Column& column : columns) {
    column.cost = dice.between(-20, 40);
    if (dice.percent(20)) column.lower = dice.between(-2, 1);
    if (dice.percent(30) || (column.cost < 0 && !may_be_unbounded)) {
      column.upper = column.lower + dice.between(0, 3);
    }
    if (may_be_unbounded && dice.percent(1)) column.lower = -infinity;
  }
  std::vector<Row> rows(dice.between(1, 6));
  for (Row& row : rows) {
    for (int j = 0; j < width; ++j)
      row.coefficients.push_back(dice.percent(40) ? dice.between(-2, 7) : 0);
    const double value = dice.between(0, width);
    if (dice.percent(70)) row.lower = value;
    if (dice.percent(70)) row.upper = value + dice.between(0, 1) * 9;
  }
  if (dice.percent(15)) {
    rows[0].lower = dice.between(0, width);
    rows[0].upper = infinity;
    rows.push_back({-infinity, rows[0].coefficients, rows[0].lower - 1});
  }
  return build_model(columns, rows);
}

/// A wide LP, often with more free columns than rows, and its optimum, which is planted.
inline std::pair<Model, double> wide_lp_with_lines(Dice& dice) {
  const int height = dice.between(3, 40);
  const int width = dice.between(1500, 5000);
  const int free = dice.between(height / 2, 6 * height);
  const int per_column = dice.between(2, 5);
  const int spread = dice.between(0, 1) * 5;  // of the entries, in powers of two
  std::vector<double> prices(height);
  for (double& price : prices) price = dice.percent(30) ? 0 : dice.nonzero(3);
  std::vector<Column> columns(width);
  std::vector<Row> rows(height, {0, std::vector<double>(width), 0});
  double optimum = 0;
  for (int j = 0; j < width; ++j) {
    const int reduced = j < free ? 0 : dice.between(-4, 9);
    const double x = j < free ? dice.between(-3, 3) : reduced < 0 ? 2 : 0;
    columns[j] = {1.0 * reduced, j < free ? -infinity : 0, reduced < 0 ? 2 : infinity};
    for (int k = 0; k < per_column; ++k) {
      const int i = dice.between(0, height - 1);
      const double entry = std::ldexp(dice.nonzero(5), dice.between(-spread, spread));
      rows[i].coefficients[j] += entry;
      rows[i].lower = rows[i].upper += entry * x;
      columns[j].cost += entry * prices[i];
    }
    optimum += columns[j].cost * x;
  }
  for (int i = 0; i < height; ++i) {
    if (dice.percent(30)) continue;
    if (prices[i] >= 0) rows[i].upper = infinity;
    if (prices[i] < 0) rows[i].lower = -infinity;
  }
  return {build_model(columns, rows), optimum};
}

}  // namespace circuitlp::testing
