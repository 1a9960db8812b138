#pragma once

#include <cstdint>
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

}  // namespace circuitlp::testing
