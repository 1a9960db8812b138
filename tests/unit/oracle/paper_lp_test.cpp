#include <gtest/gtest.h>

#include <future>
#include <stdexcept>
#include <vector>

#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "support/build_model.hpp"
#include "support/random_lp.hpp"

namespace circuitlp::testing {
namespace {

class OnClp : public ::testing::TestWithParam<Oracle> {
 protected:
  static Options options() {
    Options result;
    result.oracle = GetParam();
    return result;
  }
  static Result solve_from_origin(const Model& model) {
    Options chosen = options();
    chosen.start = std::vector<double>(model.columns());
    return solve(model, chosen);
  }
  static Model spindle() { return generate("spindle", {.sizes = {12, 20, 2}}); }
};

INSTANTIATE_TEST_SUITE_P(Every, OnClp,
                         ::testing::Values(Oracle::dual, Oracle::primal, Oracle::interior,
                                           Oracle::cold));

// With sum y = 1, as the paper has it, this direction LP has a positive optimum.
TEST_P(OnClp, StaysAtAnOptimalApex) {
  const Result result = solve_from_origin(build_model({{-1}, {2}}, {{-infinity, {1, -1}, 0}}));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.steps, 0);
}

// With sum y = 1, this one has no solution.
TEST_P(OnClp, TellsLevelLinesFromSlopingOnesWithoutInequalities) {
  Model model = build_model({{2, -infinity}, {-4, -infinity}}, {{0, {1, -2}, 0}});
  EXPECT_EQ(solve_from_origin(model).status, Status::optimal);
  model.cost[1] = -3;
  const Result sloping = solve_from_origin(model);
  ASSERT_EQ(sloping.status, Status::unbounded);
  EXPECT_LT(sloping.ray[0], 0);
  EXPECT_EQ(sloping.ray[0], 2 * sloping.ray[1]);
}

// The weights of the first three span so much that Clp's dual method first calls the LP infeasible.
// The last has a slope far above its typical cost.
TEST_P(OnClp, SolvesBadlyScaledModels) {
  for (const int seed : {2582, 3095, 4630, 3103}) {
    const Model original = random_lp(seed, 12).model;
    const Model model = disguised(original, seed, 4, seed % 3);
    EXPECT_EQ(solve(model, options()).status, solve(original).status) << "seed " << seed;
  }
}

/// Stops, or throws, at the second iteration of the first direction LP.
struct Impatient final : Observer {
  bool throws = false;

  Control on_progress(const Progress& progress) override {
    if (!progress.feasible || progress.pivots < 2) return Control::proceed;
    if (throws) throw std::domain_error("enough");
    return Control::stop;
  }
};

TEST_P(OnClp, StopsInTheMiddleOfADirection) {
  Impatient observer;
  const Result result = solve(spindle(), options(), &observer);
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_TRUE(result.feasible);
  EXPECT_EQ(result.steps, 0);
  EXPECT_EQ(result.pivots, 2);
}

TEST_P(OnClp, CarriesAnExceptionOutOfClp) {
  Impatient observer;
  observer.throws = true;
  EXPECT_THROW((void)solve(spindle(), options(), &observer), std::domain_error);
}

TEST_P(OnClp, TimesPhaseOneWhereThereIsOne) {
  const Result result = solve(spindle(), options());
  const bool is_dual = GetParam() == Oracle::dual || GetParam() == Oracle::cold;
  EXPECT_EQ(result.seconds.first_phase_one > 0, is_dual);
  EXPECT_LT(result.seconds.first_phase_one, result.seconds.first_direction);
}

TEST_P(OnClp, TakesTheSameWalkInParallelThreads) {
  const Model model = spindle();
  const Options chosen = options();
  const Result alone = solve(model, chosen);
  ASSERT_EQ(alone.status, Status::optimal);
  std::vector<std::future<Result>> others(4);
  for (auto& other : others) {
    other = std::async(std::launch::async, [&] { return solve(model, chosen); });
  }
  for (auto& other : others) {
    const Result result = other.get();
    EXPECT_EQ(result.x, alone.x);
    EXPECT_EQ(result.pivots, alone.pivots);
  }
}

TEST(WarmStarts, SavePivots) {
  const auto pivots = [](Oracle oracle) {
    Options options;
    options.oracle = oracle;
    return solve(generate("transport", {.sizes = {8, 9}}), options).pivots;
  };
  EXPECT_LT(2 * pivots(Oracle::dual), pivots(Oracle::cold));
}

}  // namespace
}  // namespace circuitlp::testing
