#include <gtest/gtest.h>

#include "support/checks.hpp"
#include "support/random_lp.hpp"

namespace circuitlp::testing {
namespace {

/// Just inside both ends, or far out where there is none.
std::vector<double> probes(Ranging::Range range) {
  const double lowest = std::max(range.lowest, std::min(range.highest, 0.0) - 1000);
  const double highest = std::min(range.highest, std::max(range.lowest, 0.0) + 1000);
  const double margin = 1e-4 * (highest - lowest);
  return {lowest + margin, highest - margin};
}

void expect_cost_ranges(const Model& model, const Result& result, const Ranging& ranging) {
  for (int j = 0; j < model.columns(); ++j) {
    EXPECT_LE(ranging.cost[j].lowest, model.cost[j]);
    EXPECT_GE(ranging.cost[j].highest, model.cost[j]);
    for (const double cost : probes(ranging.cost[j])) {
      if (std::abs(cost - model.cost[j]) < 1e-9) continue;
      Model moved = model;
      moved.cost[j] = cost;
      const Reference best = solve_exactly(moved);
      EXPECT_EQ(best.status, Status::optimal) << j;
      EXPECT_NEAR(best.objective, dot(moved.cost, result.x) + model.offset, 1e-5) << j;
    }
  }
}

void expect_row_ranges(const Model& model, const Result& result, const Ranging& ranging) {
  for (int i = 0; i < model.rows(); ++i) {
    const std::optional<Ranging::Range> range = ranging.rows[i];
    const double price = result.row_duals[i];
    if (std::abs(price) < 1e-9) continue;
    ASSERT_TRUE(range.has_value());
    const bool is_lower = (price > 0) == (model.sense == Sense::minimize);
    const double bound = (is_lower ? model.row_lower : model.row_upper)[i];
    for (const double value : probes(range.value_or(Ranging::Range{}))) {
      Model moved = model;
      if (moved.row_lower[i] == bound) moved.row_lower[i] = value;
      if (moved.row_upper[i] == bound) moved.row_upper[i] = value;
      if (std::abs(value - bound) < 1e-9) continue;
      const Reference best = solve_exactly(moved);
      EXPECT_EQ(best.status, Status::optimal) << i;
      EXPECT_NEAR(best.objective, result.objective + price * (value - bound), 1e-5) << i;
    }
  }
}

TEST(Ranging, HoldsForTheReturnedPointEvenOffAVertex) {
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const auto [model, point] = random_lp(seed, 6);
    Options options;
    options.start = point;
    options.ranging = true;
    options.method = seed % 4 == 0 ? Method::hybrid : Method::steepest;
    const Result result = solve(model, options);
    ASSERT_EQ(result.ranging.has_value(), result.status == Status::optimal);
    if (!result.ranging) continue;
    expect_cost_ranges(model, result, *result.ranging);
    expect_row_ranges(model, result, *result.ranging);
  }
}

}  // namespace
}  // namespace circuitlp::testing
