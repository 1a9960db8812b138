#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <random>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "support/build_model.hpp"
#include "support/checks.hpp"
#include "support/options.hpp"
#include "support/random_lp.hpp"
#include "support/recorder.hpp"
#include "support/reference.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

Model transport() { return generate("transport", {.sizes = {8, 9}}); }

/// Changes the costs, the columns' bounds or the rows' bounds a little.
void disturb(Solver& solver, std::mt19937& engine) {
  const auto shift = [&] { return engine() % 3 == 0 ? static_cast<double>(engine() % 5) - 2 : 0; };
  const auto shift_both = [&](std::vector<double>& lower, std::vector<double>& upper) {
    for (int k = 0; k < std::ssize(lower); ++k) {
      const double by = shift();
      lower[k] += by;
      upper[k] += by + std::abs(shift());
    }
  };
  Model model = solver.model();
  switch (engine() % 3) {
    case 0:
      for (double& cost : model.cost) cost += shift();
      solver.set_cost(model.cost);
      break;
    case 1:
      shift_both(model.column_lower, model.column_upper);
      solver.set_column_bounds(model.column_lower, model.column_upper);
      break;
    default:
      shift_both(model.row_lower, model.row_upper);
      solver.set_row_bounds(model.row_lower, model.row_upper);
  }
  EXPECT_EQ(solver.model(), model);
}

/// Has no use for directions, and so gets none.
class Tally final : public Observer, public Glancer {
 public:
  Control on_step(const Step& step) override {
    EXPECT_TRUE(step.direction.empty());
    steps.push_back(step);
    return Control::proceed;
  }
  [[nodiscard]] bool reads_directions() const override { return false; }

  std::vector<Step> steps;
};

TEST(Solve, WalksAlikeWhetherOrNotItsDirectionsAreRead) {
  std::size_t steps = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    const Model model = random_lp(seed).model;
    Options options = with_method(seed % 2 == 0 ? Method::steepest : Method::hybrid, 0.5);
    options.row_weight = 0.25;
    Recorder recorder;
    Tally tally;
    const Result read = solve(model, options, &recorder);
    const Result unread = solve(model, options, &tally);
    ASSERT_EQ(unread.x, read.x) << seed;
    ASSERT_EQ(unread.pivots, read.pivots) << seed;
    ASSERT_EQ(tally.steps.size(), recorder.walk().steps.size()) << seed;
    for (const RecordedStep& full : recorder.walk().steps) {
      const Step& brief = tally.steps[full.number - 1];
      EXPECT_EQ(brief.objective, full.objective) << seed;
      EXPECT_NEAR(brief.steepness / full.steepness, 1, 1e-9) << seed;
      EXPECT_NEAR(brief.length / full.length, 1, 1e-9) << seed;
    }
    steps += tally.steps.size();
  }
  EXPECT_GT(steps, 100);
}

TEST(Solve, SpendsNoPivotOnAnEquationThatALooseColumnTakesUp) {
  // Every equation has a slack column of its own, and the one step moves them all.
  constexpr int equations = 50;
  std::vector<Column> columns(equations + 1);
  columns[0] = {-1, 0, 1};
  std::vector<Row> rows(equations, {9, Vector(equations + 2), 9});
  columns.push_back({1, 0, 1});
  for (int i = 0; i < equations; ++i) {
    rows[i].coefficients[0] = rows[i].coefficients[equations + 1] = 0.001;
    rows[i].coefficients[i + 1] = 1;
  }
  const Result result = solve(build_model(columns, rows), with_method(Method::steepest, 0.5));
  EXPECT_EQ(result.objective, -1);
  EXPECT_LT(result.pivots, 5);
}

TEST(Solve, LeavesLooseColumnsThatJoinRowsOutOfTheFirstBasis) {
  // With them in it, a step takes 20 pivots.
  const Result result =
      solve(generate("partition", {.sizes = {1000, 10}}), with_method(Method::steepest, 1));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_LT(result.pivots, 18 * result.steps);
}

TEST(Solver, IsRightAfterEveryChange) {
  for (const Method method : {Method::steepest, Method::hybrid, Method::simplex}) {
    for (std::uint32_t seed = 0; seed < 150; ++seed) {
      std::mt19937 engine(seed);
      Solver solver(random_lp(seed).model, with_method(method));
      for (int round = 0; round < 5; ++round) {
        if (engine() % 4 == 0) solver.next_step();  // so that the change finds a solve under way
        disturb(solver, engine);
        Recorder recorder;
        const Result result = solver.solve(&recorder);
        const Model& model = solver.model();
        std::string faults = result_faults(model, result, solve_exactly(model));
        if (method == Method::steepest) faults += walk_faults(model, recorder.walk(), result);
        ASSERT_EQ(faults, "") << "method " << static_cast<int>(method) << ", seed " << seed
                              << ", round " << round;
      }
    }
  }
}

TEST(Solver, GoesOnFromItsPointAndBasis) {
  Solver solver(transport());
  const Result first = solver.solve();
  const Result again = solver.solve();
  EXPECT_EQ(again.status, Status::optimal);
  EXPECT_EQ(again.steps, 0);

  std::vector<double> cost = solver.model().cost;
  for (int j = 0; j < std::ssize(cost); ++j) cost[j] += 3 * (j % 7);
  solver.set_cost(cost);
  Recorder recorder;
  const Result warm = solver.solve(&recorder);
  const Result cold = solve(solver.model());
  EXPECT_TRUE(is_close(recorder.walk().start, first.x));
  EXPECT_TRUE(is_close(warm.objective, cold.objective));
  EXPECT_GT(warm.steps, 0);
  EXPECT_LT(warm.pivots, cold.pivots);
}

TEST(Solver, KeepsItsPointUnlessNewBoundsCutItOff) {
  Solver solver(build_model({{-1, 0, 2}, {-1, 0, 2}}, {{-infinity, {1, 2}, 4}}));
  EXPECT_EQ(solver.solve().x, (std::vector<double>{2, 1}));

  solver.set_row_bounds({-infinity}, {5});
  Recorder recorder;
  EXPECT_EQ(solver.solve(&recorder).x, (std::vector<double>{2, 1.5}));
  EXPECT_EQ(recorder.walk().start, (std::vector<double>{2, 1}));

  solver.set_column_bounds({6, 0}, {7, 2});
  EXPECT_EQ(solver.solve().status, Status::infeasible);
  solver.set_column_bounds({0, 0}, {1, 2});
  EXPECT_EQ(solver.solve().x, (std::vector<double>{1, 2}));
}

TEST(Solver, TakesTheSameStepsLazily) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const Model model = random_lp(seed).model;
    Recorder eager;
    const Result expected = solve(model, {}, &eager);

    Solver solver(model);
    Recorder lazy;
    while (const Step* step = solver.next_step()) lazy.on_step(*step);
    EXPECT_EQ(solver.next_step(), nullptr);
    const Result result = solver.stop();
    ASSERT_EQ(lazy.walk().steps, eager.walk().steps) << "seed " << seed;
    ASSERT_EQ(result.status, expected.status) << "seed " << seed;
    ASSERT_EQ(result.x, expected.x) << "seed " << seed;
  }
}

TEST(Solver, StopsAtAFeasiblePointAndGoesOnFromIt) {
  const Model model = transport();
  Solver solver(model);
  solver.next_step();
  const double objective = solver.next_step()->objective;

  Solver moved = std::move(solver);
  const Result stopped = moved.stop();
  EXPECT_EQ(stopped.status, Status::interrupted);
  EXPECT_EQ(stopped.steps, 2);
  EXPECT_TRUE(stopped.feasible && is_close(stopped.objective, objective));

  Recorder recorder;
  EXPECT_EQ(result_faults(model, moved.solve(&recorder), solve_exactly(model)), "");
  EXPECT_TRUE(is_close(recorder.walk().start, stopped.x));
}

TEST(Solver, GivesEachSolveTheLimitsAndOnlyTheFirstTheStart) {
  Options options;
  options.start = {0, 0};
  options.max_steps = 1;
  Solver solver(build_model({{-2, 0, 1}, {-1, 0, 1}}, {}), options);
  const Result first = solver.solve();
  EXPECT_EQ(first.status, Status::step_limit);
  EXPECT_EQ(first.x, (std::vector<double>{1, 0}));
  EXPECT_EQ(solver.solve().x, (std::vector<double>{1, 1}));
}

TEST(Solver, RefusesBadValuesAndChangesNothing) {
  const Model model = build_model({{-2, 0, 1}, {-1, 0, 1}}, {{-infinity, {1, 1}, 2}});
  Options options;
  options.start = {0, 0};
  Solver solver(model, options);
  solver.next_step();
  options.max_steps = -1;
  EXPECT_NE(refusal([&] { solver.set_cost({1}); }), "");
  EXPECT_NE(refusal([&] { solver.set_cost({1, NAN}); }), "");
  EXPECT_NE(refusal([&] { solver.set_column_bounds({0, infinity}, {1, 1}); }), "");
  EXPECT_NE(refusal([&] { solver.set_row_bounds({}, {1}); }), "");
  EXPECT_NE(refusal([&] { solver.set_options(options); }), "");
  EXPECT_EQ(solver.model(), model);
  EXPECT_EQ(solver.solve().steps, 2);
}

/// Throws at one of its calls, of whichever kind.
class Thrower final : public Observer {
 public:
  explicit Thrower(int calls) : calls_(calls) {}

  Control on_start(std::span<const double> /*x*/, double /*objective*/) override { return call(); }
  Control on_step(const Step& /*step*/) override { return call(); }
  Control on_progress(const Progress& /*progress*/) override { return call(); }

 private:
  Control call() {
    if (calls_-- == 0) throw std::domain_error("mine");
    return Control::proceed;
  }

  int calls_;
};

TEST(Solver, SurvivesAnExceptionFromTheObserverAtAnyMoment) {
  const Model model = transport();
  const Reference expected = solve_exactly(model);
  for (const Method method : {Method::steepest, Method::hybrid, Method::simplex}) {
    int calls = 0;
    for (bool threw = true; threw; ++calls) {
      Solver solver(model, with_method(method));
      Thrower thrower(calls);
      try {
        static_cast<void>(solver.solve(&thrower));
        threw = false;
      } catch (const std::domain_error&) {
        ASSERT_EQ(result_faults(model, solver.solve(), expected), "")
            << "method " << static_cast<int>(method) << ", call " << calls;
      }
    }
    EXPECT_GT(calls, 3);
  }
}

}  // namespace
}  // namespace circuitlp::testing
