#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "support/random_lp.hpp"

namespace circuitlp::testing {

inline double uniform(Dice& dice, double least, double most) {
  return least + (most - least) * dice.between(0, 1'000'000) / 1e6;
}

/// An LP of any status whose numbers are in general position, so that the answer does not hang on
/// their last digits. `size` draws the size of each entry.
inline Model real_lp(Dice& dice, const std::function<double()>& size) {
  const auto entry = [&] { return (dice.percent(65) ? 1 : -1) * size(); };
  std::vector<Column> columns(dice.between(2, 9));
  std::vector<double> point;
  for (Column& column : columns) {
    column = {entry(), dice.percent(80) ? 0 : -infinity, infinity};
    if (dice.percent(40)) column.upper = uniform(dice, 5, 20);
    point.push_back(uniform(dice, 0, 5));
  }
  std::vector<Row> rows(dice.between(1, 9));
  for (Row& row : rows) {
    double value = dice.percent(7) ? uniform(dice, -30, 30) : 0;
    for (const double x : point) {
      row.coefficients.push_back(dice.percent(60) ? entry() : 0);
      value += row.coefficients.back() * x;
    }
    const int sides = dice.between(0, 9);
    if (sides < 6) row.lower = value - uniform(dice, 0.1, 3);
    if (sides > 3) row.upper = value + uniform(dice, 0.1, 3);
  }
  // One equality, on every column: more could depend on each other but for rounding.
  if (dice.percent(40)) {
    Row& row = rows.emplace_back();
    row.lower = 0;
    for (const double x : point) row.lower += row.coefficients.emplace_back(entry()) * x;
    row.upper = row.lower;
  }
  Model model = build_model(columns, rows);
  if (dice.percent(30)) model.sense = Sense::maximize;
  return model;
}

inline Model real_lp(Dice& dice) {
  return real_lp(dice, [&] { return uniform(dice, 0.2, 6); });
}

}  // namespace circuitlp::testing
