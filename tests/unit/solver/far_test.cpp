// Points that are far out along a line or a ray, where rounding error can hide any violation.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "base/rational/rational_model.hpp"
#include "circuitlp/verify.hpp"
#include "support/checks.hpp"
#include "support/impatient.hpp"
#include "support/real_lp.hpp"
#include "support/sweep.hpp"
#include "support/wide_lp.hpp"

namespace circuitlp::testing {
namespace {

/// In exact numbers, and with no regard to the size of the point.
double largest_miss(const Model& model, const Vector& x) {
  const exact::RationalModel rational(model);
  std::vector<exact::Rational> values(x.begin(), x.end());
  values = rational.values(values);
  double largest = 0;
  for (int j = 0; j < rational.size(); ++j) {
    if (const int side = rational.excess(j, values[j]); side != 0) {
      const exact::Rational bound = rational.bound(j, side).value_or(0);
      largest = std::max(largest, std::abs(exact::to_double(values[j] - bound)));
    }
  }
  return largest;
}

Vector huge_guess(const Model& model, Dice& dice) {
  const double size = std::pow(10.0, uniform(dice, 2, 15));
  const int percent = dice.percent(50) ? 100 : dice.between(1, 99);
  const bool is_level = dice.percent(30);  // so that terms cancel
  Vector x(model.columns());
  for (double& value : x) {
    if (dice.percent(percent)) value = size * (is_level ? dice.nonzero(1) : uniform(dice, -1, 1));
  }
  return x;
}

/// Solves it to the end, and again to a random moment.
void expect_sound(const Model& model, const Options& options, const Reference& expected,
                  Dice& dice) {
  Impatient patient(30'000);  // which stops only a solve that would never end
  const Result result = solve(model, options, &patient);
  ASSERT_EQ(to_string(result.status), to_string(expected.status));
  if (options.method == Method::hybrid) {
    EXPECT_LE(result.pivots, 100 * model.rows() + 2 * model.columns());
  }
  if (expected.status == Status::optimal) {
    EXPECT_NEAR(result.objective, expected.objective, 1e-6 * (1 + std::abs(expected.objective)));
  }
  double scale = 1;
  for (const auto* bounds : {&model.row_lower, &model.row_upper}) {
    for (const double bound : *bounds)
      scale = std::max(scale, std::isinf(bound) ? 0 : std::abs(bound));
  }
  Impatient impatient(dice.between(0, 30));
  for (const Result& any : {result, solve(model, options, &impatient)}) {
    EXPECT_EQ(verify_result(model, any).first, std::vector<std::string>());
    EXPECT_LE(any.feasible ? largest_miss(model, any.x) : 0, 1e-6 * scale);
  }
}

TEST(Far, AHugeGuessChangesNothing) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < sweep_size(500); ++seed) {
    Dice dice(seed);
    const Model model = seed % 3 == 0 ? real_lp(dice) : random_lp(seed, 3 + seed % 13).model;
    const Reference expected = solve_exactly(model);
    ++seen[expected.status];
    Options options;
    options.guess = huge_guess(model, dice);
    for (const Method method : {Method::steepest, Method::hybrid, Method::simplex}) {
      SCOPED_TRACE(fmt::format("seed {}, method {}", seed, static_cast<int>(method)));
      options.method = method;
      expect_sound(model, options, expected, dice);
    }
  }
  EXPECT_EQ(seen.size(), 3);
}

TEST(Far, WideModelsWithFreeColumnsAreSolvedAtTheirOwnScale) {
  for (int seed = 0; seed < sweep_size(120) / 10; ++seed) {
    Dice dice(seed);
    const auto [model, optimum] = wide_lp_with_lines(dice);
    for (const Method method : {Method::steepest, Method::hybrid}) {
      for (const bool has_guess : {false, true}) {
        SCOPED_TRACE(fmt::format("seed {}, {}, {}", seed, static_cast<int>(method), has_guess));
        Options options;
        options.method = method;
        if (has_guess) options.guess = huge_guess(model, dice);
        expect_sound(model, options, {Status::optimal, optimum}, dice);
      }
    }
  }
}

Result called_feasible(const Model& model, const Vector& x) {
  Result result;
  result.status = Status::interrupted;
  result.feasible = true;
  result.x = x;
  result.objective = objective_value(model, x);
  return result;
}

TEST(Far, LargeTermsExcuseNoViolation) {
  const Column free{1, -infinity, infinity};
  const Model model = build_model({free, free, {0, 0, 1e20}}, {{5, {1, 1, 0}, infinity}});
  for (const double far : {1e8, 1e12, 1e20}) {
    EXPECT_EQ(verify_result(model, called_feasible(model, {far, -far, 0})).count, 1) << far;
  }
  EXPECT_EQ(verify_result(model, called_feasible(model, {1e12 + 5, -1e12, 0})).count, 0);
}

TEST(Far, ALargeTermHidesNoSmallOne) {
  const Column free{0, -infinity, infinity};
  const Model model = build_model({free, free, free}, {{0, {1, 1, 1}, 0}});
  EXPECT_EQ(verify_result(model, called_feasible(model, {1e20, 3, -1e20})).count, 1);
  EXPECT_EQ(verify_result(model, called_feasible(model, {1e20, 0, -1e20})).count, 0);
}

TEST(Far, AModelWhoseOwnGrowthIsHugeIsSolved) {
  constexpr int periods = 80;
  for (const double cost : {0, -1}) {
    std::vector<Column> stocks(periods, {0, 0, infinity});
    stocks.front() = {0, 1, 1};
    stocks.back().cost = cost;
    std::vector<Row> rows(periods - 1, {0, Vector(periods), 0});
    for (int t = 0; t + 1 < periods; ++t) {
      rows[t].coefficients[t] = 1.7;
      rows[t].coefficients[t + 1] = -1.1;
    }
    const Model model = build_model(stocks, rows);
    const Result result = solve(model);
    ASSERT_EQ(to_string(result.status), "optimal") << cost;
    EXPECT_NEAR(result.x.back() / std::pow(1.7 / 1.1, periods - 1), 1, 1e-9);
    EXPECT_EQ(verify_result(model, result).count, 0);
  }
}

TEST(Far, AWalkFromAHugeStartIsFinishedByOtherMethodsAndSaysSo) {
  const Column free{0, -infinity, infinity};
  Model model = build_model({free, free, {1, 0, infinity}}, {{0.3, {0.7, 0.7, 1}, 0.3}});
  Options options;
  options.start = {1e15, -1e15, 0.3};
  const Result result = solve(model, options);
  ASSERT_EQ(to_string(result.status), "optimal");
  EXPECT_EQ(result.objective, 0);
  EXPECT_LE(largest_miss(model, result.x), 1e-12);
  ASSERT_GE(result.phases.size(), 2);
  EXPECT_EQ(result.phases.front().name, "steepest");
  EXPECT_EQ(result.warnings.size(), 1);
}

TEST(Stopped, AResultWithoutDualsClaimsNoGap) {
  Options options;
  options.max_steps = 0;
  const Result result = solve(build_model({{-1, 0, 3}}, {}), options);
  ASSERT_EQ(result.status, Status::step_limit);
  EXPECT_EQ(result.residuals.dual, infinity);
  EXPECT_EQ(result.residuals.gap, infinity);
}

TEST(Stopped, ALimitOnStepsForcesNoWalk) {
  const Model model = wide_lp(3, 4000);
  Options options;
  options.method = Method::hybrid;
  const Result unlimited = solve(model, options);
  options.max_steps = 1'000'000;
  const Result limited = solve(model, options);
  EXPECT_EQ(limited.steps, 0);
  EXPECT_EQ(limited.pivots, unlimited.pivots);
}

}  // namespace
}  // namespace circuitlp::testing
