// A solve that is stopped at any moment has the optimum between its bound and its plan.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "base/proof/best.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/verify.hpp"
#include "support/checks.hpp"
#include "support/impatient.hpp"
#include "support/real_lp.hpp"
#include "support/routes.hpp"
#include "support/sweep.hpp"

namespace circuitlp::testing {
namespace {

Options by(Method method, double gap = 0) {
  Options options;
  options.method = method;
  options.gap = gap;
  return options;
}

void expect_bracket(const Model& model, const Result& result, const Reference& expected) {
  EXPECT_EQ(verify_result(model, result).first, std::vector<std::string>());
  EXPECT_EQ(result.gap.has_value(), result.feasible && result.bound);
  EXPECT_FALSE(expected.status == Status::unbounded && result.bound);
  if (expected.status != Status::optimal) return;
  const double sign = sense_sign(model);
  const double noise = 1e-8 * (1 + std::abs(expected.objective));
  EXPECT_LE(sign * result.bound.value_or(expected.objective), sign * expected.objective + noise);
  EXPECT_GE(result.feasible ? sign * result.objective : infinity,
            sign * expected.objective - noise);
}

Model small_model(int seed, Dice& dice) {
  return seed % 2 == 0 ? real_lp(dice) : random_lp(seed, 20).model;
}

TEST(Bounds, HoldWhereverAMethodIsStopped) {
  int stopped_with_both = 0;
  for (int seed = 0; seed < sweep_size(500); ++seed) {
    Dice dice(seed);
    const Model model = small_model(seed, dice);
    const Reference expected = solve_exactly(model);
    for (const Method method : {Method::steepest, Method::hybrid, Method::simplex}) {
      SCOPED_TRACE(fmt::format("seed {}, method {}", seed, static_cast<int>(method)));
      Impatient observer(dice.between(0, 12));
      const Result result = solve(model, by(method), &observer);
      expect_bracket(model, result, expected);
      EXPECT_TRUE(result.status != Status::optimal || result.gap < 1e-6);
      stopped_with_both += result.status == Status::interrupted && result.gap ? 1 : 0;
    }
  }
  EXPECT_GT(stopped_with_both, sweep_size(500) / 10);
}

TEST(Bounds, HoldWhereverARouteIsStopped) {
  int bounds = 0;
  for (int seed = 0; seed < sweep_size(400); ++seed) {
    Dice dice(seed);
    const Model model = small_model(seed, dice);
    EvenRace race(model, 1);
    seed % 4 < 2 ? race.with_barrier() : race.with_estimate();
    Impatient observer(dice.between(0, seed % 4 < 2 ? 80 : 8));
    Watch watch(infinity, &observer);
    const Result result = race.run(watch);
    SCOPED_TRACE(seed);
    expect_bracket(model, result, solve_exactly(model));
    bounds += result.status == Status::interrupted && result.bound ? 1 : 0;
  }
  EXPECT_GT(bounds, sweep_size(400) / 14);
}

TEST(Bounds, NothingThatProgressHasShownIsLostAtAnyPoll) {
  const Model model = generate("circulation", {.sizes = {500}});
  const Options options = by(Method::hybrid, 1e-12);  // which makes offers frequent
  Impatient whole(1'000'000);
  const Result solved = solve(model, options, &whole);
  ASSERT_TRUE(whole.last.feasible && whole.last.bound);
  for (int polls = 0; polls < whole.seen; ++polls) {
    SCOPED_TRACE(polls);
    Impatient observer(polls);
    const Result result = solve(model, options, &observer);
    expect_bracket(model, result, {Status::optimal, solved.objective});
    EXPECT_LE(result.feasible ? result.objective : infinity,
              observer.last.feasible ? observer.last.objective + 1e-6 : infinity);
    EXPECT_GE(result.bound.value_or(-infinity), observer.last.bound.value_or(-infinity));
  }
}

TEST(Bounds, OfStepsHoldAndCloseIn) {
  const Model model = generate("transport", {.sizes = {8, 12}});
  Solver solver(model);
  Vector bounds;
  while (const Step* step = solver.next_step()) bounds.push_back(step->bound.value_or(-infinity));
  ASSERT_GT(bounds.size(), 3);
  EXPECT_TRUE(std::ranges::is_sorted(bounds));
  EXPECT_GT(bounds.front(), -infinity);
  EXPECT_GT(bounds.back(), bounds.front());
  EXPECT_LE(bounds.back(), solver.solve().objective + 1e-9);
}

TEST(Gap, EndsASolveEarlyAndIsKept) {
  const Model model = generate("transport", {.sizes = {40, 60}});
  const Result optimum = solve(model);
  const Result near = solve(model, by(Method::steepest, 0.2));
  ASSERT_EQ(near.status, Status::within_gap);
  EXPECT_LE(near.gap, 0.2);
  EXPECT_LT(near.steps, optimum.steps);
  expect_bracket(model, near, {Status::optimal, optimum.objective});
  EXPECT_THROW((void)solve(model, by(Method::hybrid, -0.1)), InputError);
  EXPECT_THROW((void)solve(model, by(Method::hybrid, NAN)), InputError);

  Result forged = near;
  forged.bound = optimum.objective + 1;
  forged.gap.reset();
  EXPECT_EQ(verify_result(model, forged).count, 1);
  forged = near;
  forged.gap = 0;
  EXPECT_EQ(verify_result(model, forged).count, 1);
  forged.bound.reset();
  EXPECT_EQ(verify_result(model, forged).count, 1);
}

TEST(Bounds, FollowTheBoundsThatRowsImply) {
  // y <= x <= 4, and neither column has an upper bound of its own.
  const Model model = build_model({{0, 0, infinity}, {-1, 0, infinity}},
                                  {{-infinity, {1, 0}, 4}, {-infinity, {-1, 1}, 0}});
  EXPECT_FALSE(proved_bound(model, Vector{0, 0}));
  Best best(model);
  best.offer_prices({0, 0});
  EXPECT_NEAR(best.bound().value_or(0), -4, 1e-12);
}

TEST(Bounds, ShrinkPricesThatWouldBuyWithoutLimit) {
  // A demand of 5 is met within a capacity that costs 2.
  const Model model = build_model({{0, 0, infinity}, {2, 0, infinity}},
                                  {{5, {1, 0}, infinity}, {-infinity, {1, -1}, 0}});
  Best best(model);
  best.offer_prices({3, 0});
  EXPECT_NEAR(best.bound().value_or(0), 10, 1e-12);
}

}  // namespace
}  // namespace circuitlp::testing
