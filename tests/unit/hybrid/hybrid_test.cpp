#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "engine/engine.hpp"
#include "jobs/hybrid/switch_rule.hpp"
#include "support/build_model.hpp"
#include "support/checks.hpp"
#include "support/random_lp.hpp"
#include "walk/descent/descent.hpp"
#include "walk/point/iterate.hpp"

namespace circuitlp::testing {
namespace {

Options with(Method method) {
  Options options;
  options.method = method;
  return options;
}

/// A dense packing problem, to be maximised, on which the walk soon stops paying.
Model packing() {
  constexpr int size = 40;
  Dice dice(1);
  std::vector<Column> columns(std::size_t{2} * size);
  for (Column& column : columns) column = {static_cast<double>(dice.between(20, 40)), 0, 3};
  std::vector<Row> rows(size);
  for (Row& row : rows) {
    row = {-infinity, {}, static_cast<double>(dice.between(200, 300))};
    for (int j = 0; j < 2 * size; ++j) row.coefficients.push_back(dice.between(0, 9));
  }
  Model model = build_model(columns, rows);
  model.sense = Sense::maximize;
  model.offset = 100;
  return model;
}

std::vector<std::string> phase_names(const Result& result) {
  std::vector<std::string> names;
  for (const Phase& phase : result.phases) names.push_back(phase.name);
  return names;
}

/// Keeps each report of progress, and stops or throws once there have been `patience` of them.
class Follower final : public Observer {
 public:
  explicit Follower(std::size_t patience = std::numeric_limits<std::size_t>::max(),
                    bool throws = false)
      : patience_(patience), throws_(throws) {}

  Control on_progress(const Progress& progress) override {
    seen.push_back(progress);
    if (seen.size() < patience_) return Control::proceed;
    if (throws_) throw std::domain_error("enough");
    return Control::stop;
  }

  std::vector<Progress> seen;

 private:
  std::size_t patience_;
  bool throws_;
};

class Pivoting : public ::testing::TestWithParam<Method> {};

INSTANTIATE_TEST_SUITE_P(Both, Pivoting, ::testing::Values(Method::hybrid, Method::simplex),
                         [](const auto& method) {
                           return method.param == Method::hybrid ? "hybrid" : "simplex";
                         });

TEST_P(Pivoting, ReportsAnObjectiveThatClimbsToTheOptimum) {
  const Model model = packing();
  Follower follower;
  const Result result = solve(model, with(GetParam()), &follower);
  ASSERT_EQ(result_faults(model, result, solve_exactly(model)), "");
  ASSERT_GT(follower.seen.size(), 10);
  Progress before{.objective = model.offset};
  for (const Progress& progress : follower.seen) {
    EXPECT_TRUE(progress.feasible);
    EXPECT_GE(progress.objective, before.objective - 1e-6);
    EXPECT_GE(progress.pivots, before.pivots);
    before = progress;
  }
  EXPECT_LE(before.pivots, result.pivots);
  EXPECT_LE(before.objective, result.objective + 1e-6);
  EXPECT_GT(before.objective, follower.seen.front().objective);
}

TEST_P(Pivoting, StopsAnywhereNoWorseThanItReported) {
  const Model model = packing();
  Follower whole;
  (void)solve(model, with(GetParam()), &whole);
  for (std::size_t patience = 1; patience + 3 < whole.seen.size(); ++patience) {
    Follower follower(patience);
    const Result result = solve(model, with(GetParam()), &follower);
    ASSERT_EQ(result.status, Status::interrupted) << patience;
    ASSERT_TRUE(result.feasible);
    EXPECT_LE(worst_violation(model, result.x).relative, 1e-9);
    EXPECT_GE(result.objective, follower.seen.back().objective - 1e-6) << patience;
    Follower thrower(patience, /*throws=*/true);
    EXPECT_THROW((void)solve(model, with(GetParam()), &thrower), std::domain_error);
  }
}

TEST_P(Pivoting, SolvesAgainFromItsLastBasis) {
  Solver solver(packing(), with(GetParam()));
  const Result cold = solver.solve();
  EXPECT_EQ(solver.solve().pivots, 0);
  Vector cost = solver.model().cost;
  cost[std::ranges::find(cold.x, 0) - cold.x.begin()] += 15;
  solver.set_cost(cost);
  const Result warm = solver.solve();
  EXPECT_EQ(result_faults(solver.model(), warm, solve_exactly(solver.model())), "");
  EXPECT_GT(warm.objective, cold.objective);
  EXPECT_LT(warm.pivots, cold.pivots);
}

TEST_P(Pivoting, SolvesFromAnInteriorPoint) {
  const Model model = packing();
  Options options = with(GetParam());
  options.start = Vector(model.columns(), 0.1);
  EXPECT_EQ(result_faults(model, solve(model, options), solve_exactly(model)), "");
}

TEST(Baseline, TakesNoSteps) {
  Solver solver(packing(), with(Method::simplex));
  EXPECT_EQ(solver.next_step(), nullptr);
  const Result stopped = solver.stop();
  EXPECT_EQ(stopped.status, Status::interrupted);
  EXPECT_TRUE(stopped.feasible);
  const Result result = solver.solve();
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.steps, 0);
  EXPECT_EQ(phase_names(result), std::vector<std::string>{"simplex"});
}

TEST(Hybrid, BeginsWithTheSteepestWalkAndAccountsForEachPhase) {
  const Model model = packing();
  Recorder hybrid;
  const Result result = solve(model, with(Method::hybrid), &hybrid);
  ASSERT_EQ(phase_names(result), (std::vector<std::string>{"steepest", "vertex", "simplex"}));
  ASSERT_GE(result.steps, 3);
  Recorder steepest(result.steps);
  (void)solve(model, {}, &steepest);
  EXPECT_TRUE(hybrid.walk() == steepest.walk());

  std::int64_t pivots = 0;
  double objective = hybrid.walk().steps.back().objective;
  for (const Phase& phase : result.phases) {
    EXPECT_GT(phase.work, 0) << phase.name;
    EXPECT_GE(phase.objective, objective - 1e-9) << phase.name;
    objective = phase.objective;
    pivots += phase.pivots;
  }
  EXPECT_EQ(pivots, result.pivots);
  EXPECT_EQ(objective, result.objective);
}

TEST(Hybrid, ReportsAStepLimitOnlyIfTheWalkReachesIt) {
  Options options = with(Method::hybrid);
  const std::int64_t steps = solve(packing(), options).steps;
  for (options.max_steps = 0; options.max_steps <= steps; ++options.max_steps) {
    const Result result = solve(packing(), options);
    EXPECT_EQ(result.status, Status::step_limit);
    EXPECT_EQ(result.steps, options.max_steps);
    EXPECT_EQ(phase_names(result), std::vector<std::string>{"steepest"});
  }
  EXPECT_EQ(solve(packing(), options).status, Status::optimal);
}

TEST(Hybrid, DoesLessWorkThanTheWalkWhereAFewLongRowsTieManyShortOnes) {
  const Model model = generate("partition", {.sizes = {1500, 4}});
  Options options = with(Method::hybrid);
  options.max_steps = 0;
  options.start = solve(model, options).x;
  Watch watch(infinity, nullptr);
  Walker walker(model, *options.start, Options(), watch);
  while (descend(walker, Options())) {
  }
  const Result result = solve(model, with(Method::hybrid));
  EXPECT_EQ(result.objective, walker.conclude().objective);
  std::int64_t work = 0;
  for (const Phase& phase : result.phases) work += phase.work;
  EXPECT_LT(work, walker.work());
}

TEST(Hybrid, GivesItsStepsOneAtATime) {
  const Result whole = solve(packing(), with(Method::hybrid));
  Solver solver(packing(), with(Method::hybrid));
  std::int64_t steps = 0;
  while (solver.next_step() != nullptr) ++steps;
  EXPECT_EQ(solver.next_step(), nullptr);
  EXPECT_EQ(steps, whole.steps);
  EXPECT_EQ(solver.solve().x, whole.x);
}

TEST(Hybrid, SwitchesWithEveryOracleAndKindOfDirection) {
  const Model model = packing();
  const Reference expected = solve_exactly(model);
  Options options = with(Method::hybrid);
  for (const Oracle oracle :
       {Oracle::parametric, Oracle::dual, Oracle::primal, Oracle::interior, Oracle::cold}) {
    for (const Directions directions : {Directions::circuit, Directions::face}) {
      options.oracle = oracle;
      options.directions = directions;
      const Result result = solve(model, options);
      EXPECT_EQ(result_faults(model, result, expected), "") << static_cast<int>(oracle);
      EXPECT_EQ(result.phases.at(0).name, "steepest");
      EXPECT_EQ(result.phases.back().name, "simplex") << static_cast<int>(oracle);
    }
  }
}

/// The steps taken on a matrix of 100 nonzeros, when each costs `work` and gains `decay` times the
/// last, up to 1000.
int steps_until_switch(std::int64_t work, double decay) {
  SwitchRule rule(100);
  int steps = 0;
  for (double gain = 1; rule.pays() && steps < 1000; gain *= decay)
    rule.record(gain, ++steps * work);
  return steps;
}

TEST(SwitchRule, WalksLongerTheCheaperAndSteadierTheSteps) {
  EXPECT_EQ(steps_until_switch(1'000'000, 0), 3);
  EXPECT_EQ(steps_until_switch(500, 1), 1000);
  EXPECT_LT(steps_until_switch(500, 0.9), steps_until_switch(500, 0.99));
  EXPECT_LT(steps_until_switch(500, 0.99), steps_until_switch(50, 0.99));
  EXPECT_LT(steps_until_switch(50, 0.99), 1000);
}

Result finish_from(const Model& model, const Vector& x, const std::vector<int>& basis = {}) {
  Watch watch(infinity, nullptr);
  return run_engine(model, {.feasible = basis.empty() ? Guess(x) : guess_at(model, x, basis)},
                    watch)
      .result;
}

// The walk finishes most small models before it is judged, so these go to the simplex method at
// once.
TEST(Finisher, AgreesWithAnExactSolverFromAnyPointAndBasis) {
  int solved = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    const RandomLp lp = random_lp(seed, 4 + seed % 16);
    if (!lp.point) continue;
    std::vector<int> basis = Dice(seed).permutation(Stacked(lp.model).size());
    basis.resize(seed % 2 == 0 ? lp.model.rows() : 0);
    const Result result = finish_from(lp.model, *lp.point, basis);
    ASSERT_EQ(result_faults(lp.model, result, solve_exactly(lp.model)), "") << "seed " << seed;
    const double gain = objective_value(lp.model, *lp.point) - result.phases.at(0).objective;
    EXPECT_GE(sense_sign(lp.model) * gain, -1e-9) << "seed " << seed;
    ++solved;
  }
  EXPECT_GT(solved, 500);
}

TEST(Finisher, TheDualMethodProvesEveryOptimumAfresh) {
  for (int seed = 0; seed < 1000; ++seed) {
    const Model model = random_lp(seed, 16).model;
    Watch watch(infinity, nullptr);
    const Result result = run_engine(model, {}, watch).result;
    ASSERT_EQ(result_faults(model, result, solve_exactly(model)), "") << seed;
    if (result.status != Status::optimal) continue;
    ASSERT_EQ(result.phases.back().route, "dual") << seed;
  }
}

TEST(Hybrid, KeepsAFeasiblePointWhileTheDualMethodRuns) {
  const Model model = generate("circulation", {.sizes = {3000}});
  Follower whole;
  const Result solved = solve(model, with(Method::hybrid), &whole);
  ASSERT_EQ(solved.status, Status::optimal);
  Follower follower(whole.seen.size() - 20);
  const Result stopped = solve(model, with(Method::hybrid), &follower);
  ASSERT_EQ(stopped.status, Status::interrupted);
  EXPECT_LE(worst_violation(model, stopped.x).relative, 1e-9);
  EXPECT_LE(stopped.objective, follower.seen.back().objective + 1e-6);
  EXPECT_GE(stopped.objective, solved.objective);
  EXPECT_LE(stopped.bound.value_or(infinity), solved.objective);
}

TEST(SwitchRule, GivesUpOnADirectionThatTakesFarTooLong) {
  SwitchRule rule(1000);
  const std::int64_t first = rule.most_work();
  EXPECT_LT(first, 1000 * 1000);
  rule.record(1, first / 2);
  EXPECT_GT(rule.most_work(), first);
}

TEST(Finisher, LeavesALevelFaceForAVertex) {
  const Model model = build_model({{0, 0, 4}, {0, 0, 4}, {0, 0, 4}}, {{1, {1, 1, 1}, 9}});
  const Result result = finish_from(model, {1, 2, 3});
  ASSERT_EQ(result.status, Status::optimal);
  const Iterate end(model, result.x);
  EXPECT_GE(std::ranges::count_if(end.blocked(), [](Blocked sides) { return sides != 0; }), 3);
}

TEST(Finisher, LeavesBealesDegenerateVertex) {
  const Model model =
      build_model({{-0.75}, {150}, {-0.02, 0, 1}, {6}},
                  {{-infinity, {0.25, -60, -0.04, 9}, 0}, {-infinity, {0.5, -90, -0.02, 3}, 0}});
  EXPECT_EQ(result_faults(model, finish_from(model, {0, 0, 0, 0}), {Status::optimal, -0.05}), "");
}

}  // namespace
}  // namespace circuitlp::testing
