#include "circuitlp/frontier.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "budgeted.hpp"
#include "circuitlp/verify.hpp"
#include "support/checks.hpp"
#include "support/random_lp.hpp"

namespace circuitlp::testing {
namespace {

constexpr int one_sided_cases = 500;
constexpr int cases = 1000;

struct Case {
  Model model;
  Vector plan;
  FrontierOptions options;
};

Case random_case(int seed) {
  auto [model, point] = random_lp(seed, 6);
  Dice dice(seed);
  Case made{model, point.value_or(Vector(model.columns())), {}};
  for (double& value : made.plan) value += seed % 2 * dice.between(-2, 2);
  if (seed % 3 == 1) made.options.weights = Weights::paper;
  if (seed % 3 == 2) {
    made.options.column_weights = Vector(model.columns());
    for (double& weight : *made.options.column_weights) weight = dice.between(0, 3);
  }
  if (seed >= one_sided_cases) made.options = two_sided_weights(model, seed);
  return made;
}

bool tells_of_recovery(const std::string& warning) { return warning.starts_with("rounding"); }

void expect_true_curve(const Model& model, const Frontier& curve) {
  constexpr double room = 1e-9;
  const double least = curve.corners.front().change;
  if (least > 1e-6) {
    EXPECT_EQ(solve_exactly(budgeted(model, curve, least - 1e-6)).status, Status::infeasible);
  }
  for (std::size_t k = 0; k < curve.corners.size(); ++k) {
    const auto& [change, objective] = curve.corners[k];
    const auto& next = curve.corners[std::min(k + 1, curve.corners.size() - 1)];
    const double midway = (change + next.change) / 2;
    const double best = solve_exactly(budgeted(model, curve, midway + room)).objective;
    EXPECT_NEAR((objective + next.objective) / 2, best, 1e-5);
    const Vector x = curve.at(midway);
    EXPECT_TRUE(Polyhedron(model).contains(x, accuracy));
    EXPECT_NEAR(dot(model.cost, x) + model.offset, best, 1e-5);
  }
}

TEST(Frontier, AgreesWithTheLpOfEachBudget) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < cases; ++seed) {
    SCOPED_TRACE(seed);
    const auto [model, plan, options] = random_case(seed);
    const Result result = frontier(model, plan, options);
    ++seen[result.status];
    EXPECT_EQ(std::ranges::count_if(result.warnings, tells_of_recovery), 0);
    const Reference expected = solve_exactly(model);
    ASSERT_EQ(result.status, expected.status);
    EXPECT_EQ(verify_result(model, result).count, 0);
    if (result.status != Status::optimal) continue;
    const Frontier curve = result.frontier.value_or(Frontier{});
    ASSERT_FALSE(curve.corners.empty());
    EXPECT_TRUE(is_close(result.objective, expected.objective));
    expect_true_curve(model, curve);
    if (curve.corners.size() == 1) continue;
    const double short_of_it = curve.corners.back().change - 1e-3;
    const Reference nearer = solve_exactly(budgeted(model, curve, short_of_it));
    EXPECT_GT(std::abs(nearer.objective - result.objective), 1e-8);
  }
  EXPECT_EQ(seen.size(), 3U);
}

TEST(Frontier, ABudgetGivesTheBestPlanWithinIt) {
  int rescued = 0;
  for (int seed = 0; seed < cases; ++seed) {
    SCOPED_TRACE(seed);
    auto [model, plan, options] = random_case(seed);
    const Result whole = frontier(model, plan, options);
    if (!whole.frontier || whole.frontier->corners.empty()) continue;
    options.budget = std::ceil(whole.frontier->corners.front().change) + 1.5;
    const Result result = frontier(model, plan, options);
    const Reference expected = solve_exactly(budgeted(model, *whole.frontier, options.budget));
    ASSERT_EQ(result.status, expected.status);
    EXPECT_EQ(verify_result(model, result).count, 0);
    if (result.status != Status::optimal) continue;
    EXPECT_TRUE(is_close(result.objective, expected.objective));
    rescued += whole.status == Status::unbounded ? 1 : 0;
  }
  EXPECT_GT(rescued, 10);
}

// The demand of 10 is met by coal, gas and wind, which emit 3, 1 and 0 and cost 1, 2 and 5.
TEST(Frontier, AWeightOnOneRowGivesTheCurveOfCostAgainstIt) {
  for (const double cap : {infinity, 100.0}) {
    const Model model = build_model({{1}, {2, 0, 6}, {5, 0, 7}},
                                    {{10, {1, 1, 1}, 10}, {-infinity, {3, 1, 0}, cap}});
    const Result result = frontier(model, Vector(3), {.row_weights = Vector{0, 1}});
    const std::vector<Frontier::Corner> expected = {{3, 41}, {6, 32}, {18, 16}, {30, 10}};
    const Frontier curve = result.frontier.value_or(Frontier{});
    ASSERT_EQ(curve.corners.size(), expected.size());
    for (std::size_t k = 0; k < expected.size(); ++k) {
      EXPECT_NEAR(curve.corners[k].change, expected[k].change, 1e-9);
      EXPECT_NEAR(curve.corners[k].objective, expected[k].objective, 1e-9);
    }
    EXPECT_TRUE(result.warnings.empty());
  }
}

TEST(Frontier, RefusesWeightsThatDoNotFit) {
  const Model model = build_model({{1}, {1}}, {{1, {1, 1}}});
  for (const Vector& weights :
       {Vector{}, Vector{-1}, Vector{infinity}, Vector{1, 1, NAN}, Vector{1, -1}}) {
    EXPECT_THROW((void)frontier(model, Vector(2), {.row_weights = weights}), InputError);
    EXPECT_THROW((void)frontier(model, Vector(2), {.weights_down = weights}), InputError);
  }
}

TEST(Frontier, ARepairedStartIsTheFirstCorner) {
  for (int seed = 3; seed < one_sided_cases; seed += 6) {
    SCOPED_TRACE(seed);
    const auto [model, plan, weights] = random_case(seed);
    Options options;
    options.start = plan;
    options.repair = true;
    Recorder recorder;
    const Result result = solve(model, options, &recorder);
    EXPECT_EQ(result_faults(model, result, solve_exactly(model)), "");
    const Frontier curve = frontier(model, plan, weights).frontier.value_or(Frontier{});
    if (curve.corners.empty()) continue;
    double change = 0;
    for (int j = 0; j < model.columns(); ++j)
      change += std::abs(recorder.walk().start[j] - plan[j]);
    EXPECT_TRUE(is_close(change, curve.corners.front().change));
    EXPECT_TRUE(is_close(recorder.walk().start_objective, curve.corners.front().objective));
  }
}

}  // namespace
}  // namespace circuitlp::testing
