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

/// Of the rows' bounds, or the columns'. Returns how many had a price.
int expect_bound_ranges(const Model& model, const Result& result, const Ranging& ranging,
                        bool of_rows) {
  const auto lower = of_rows ? &Model::row_lower : &Model::column_lower;
  const auto upper = of_rows ? &Model::row_upper : &Model::column_upper;
  int priced = 0;
  for (std::size_t k = 0; k < (model.*lower).size(); ++k) {
    const std::optional<Ranging::Range> range = (of_rows ? ranging.rows : ranging.columns)[k];
    const double price = (of_rows ? result.row_duals : result.reduced_costs)[k];
    if (std::abs(price) < 1e-9) continue;
    ++priced;
    EXPECT_TRUE(range.has_value());
    const bool is_lower = (price > 0) == (model.sense == Sense::minimize);
    const double bound = (model.*(is_lower ? lower : upper))[k];
    for (const double value : probes(range.value_or(Ranging::Range{}))) {
      Model moved = model;
      if ((moved.*lower)[k] == bound) (moved.*lower)[k] = value;
      if ((moved.*upper)[k] == bound) (moved.*upper)[k] = value;
      if (std::abs(value - bound) < 1e-9) continue;
      const Reference best = solve_exactly(moved);
      EXPECT_EQ(best.status, Status::optimal) << k;
      EXPECT_NEAR(best.objective, result.objective + price * (value - bound), 1e-5) << k;
    }
  }
  return priced;
}

// With x1 on a bound u, the optimum is x2 = 10 - u for as long as that is between 2 and 9.
TEST(Ranging, GivesTheWholeRangeOfAColumnsBound) {
  Options options;
  options.ranging = true;
  const Model model = build_model({{-2, 0, 4}, {-1, 2, 9}}, {{-infinity, {1, 1}, 10}});
  const Ranging ranging = solve(model, options).ranging.value_or(Ranging{});
  ASSERT_EQ(ranging.columns.size(), 2);
  EXPECT_EQ(ranging.columns[0].value_or(Ranging::Range{}).lowest, 1);
  EXPECT_EQ(ranging.columns[0].value_or(Ranging::Range{}).highest, 8);
  EXPECT_FALSE(ranging.columns[1].has_value());
}

TEST(Ranging, HoldsForTheReturnedPointEvenOffAVertex) {
  int columns = 0;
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
    expect_bound_ranges(model, result, *result.ranging, /*of_rows=*/true);
    columns += expect_bound_ranges(model, result, *result.ranging, /*of_rows=*/false);
  }
  EXPECT_GT(columns, 200);
}

}  // namespace
}  // namespace circuitlp::testing
