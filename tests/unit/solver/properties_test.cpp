#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <map>
#include <ostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "circuitlp/solve.hpp"
#include "support/build_model.hpp"
#include "support/checks.hpp"
#include "support/options.hpp"
#include "support/random_lp.hpp"

namespace circuitlp::testing {
namespace {

/// A way to solve. Every test of Solving runs on each of `variants()`.
struct Variant {
  std::string name;
  Options options;
  Claims claims;
  int seeds = 0;  ///< how many small random LPs it must solve

  friend std::ostream& operator<<(std::ostream& out, const Variant& variant) {
    return out << variant.name;
  }
};

Options with_oracle(Oracle oracle, Directions directions = Directions::circuit) {
  Options options;
  options.oracle = oracle;
  options.directions = directions;
  return options;
}

std::vector<Variant> variants() {
  constexpr Claims any_direction = {.circuits = false};
  return {
      {"parametric", {}, {}, 3000},
      {"half",
       with_method(Method::steepest, 0.5),
       {.steepest = false, .direction_lp = false},
       1500},
      {"hybrid_half", with_method(Method::hybrid, 0.5), {false, false, true, false}, 500},
      {"dual", with_oracle(Oracle::dual), {}, 600},
      {"primal", with_oracle(Oracle::primal), {}, 400},
      {"interior", with_oracle(Oracle::interior), any_direction, 400},
      {"cold", with_oracle(Oracle::cold), {}, 200},
      {"parametric_face", with_oracle(Oracle::parametric, Directions::face), any_direction, 500},
      {"dual_face", with_oracle(Oracle::dual, Directions::face), any_direction, 200},
      {"primal_face", with_oracle(Oracle::primal, Directions::face), any_direction, 200},
      {"interior_face", with_oracle(Oracle::interior, Directions::face), any_direction, 200},
      {"cold_face", with_oracle(Oracle::cold, Directions::face), any_direction, 200},
      {"hybrid", with_method(Method::hybrid), {.ends_at_result = false}, 1500},
      {"simplex", with_method(Method::simplex), {.ends_at_result = false}, 500},
  };
}

/// Maximise 3 x1 + 2 x2 + x3: from 0, the walk takes several steps to 11 at (2, 2, 1).
Model tiny() {
  Model model =
      build_model({{3, 0, 2}, {2}, {1}}, {{-infinity, {1, 1, 0}, 4}, {-infinity, {1, 1, 1}, 5}});
  model.sense = Sense::maximize;
  return model;
}

class Solving : public ::testing::TestWithParam<Variant> {
 protected:
  static Options options() { return GetParam().options; }
  static bool takes_steps() { return options().method != Method::simplex; }
  static Options from(const Vector& start) {
    Options result = options();
    result.start = start;
    return result;
  }
  static std::string faults(const Model& model, const Reference& expected,
                            const Options& chosen = options()) {
    return solve_faults(model, expected, chosen, GetParam().claims);
  }
};

INSTANTIATE_TEST_SUITE_P(Every, Solving, ::testing::ValuesIn(variants()),
                         ::testing::PrintToStringParamName());

TEST_P(Solving, AgreesWithAnExactSolverAndKeepsThePapersClaims) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < GetParam().seeds; ++seed) {
    const RandomLp lp = random_lp(seed);
    const Reference expected = solve_exactly(lp.model);
    ++seen[expected.status];
    const bool has_start = lp.point && seed % 2 == 0;
    ASSERT_EQ(faults(lp.model, expected, has_start ? from(*lp.point) : options()), "")
        << "seed " << seed;
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
    EXPECT_GT(seen[status], GetParam().seeds / 20) << to_string(status);
  }
}

TEST_P(Solving, KeepsThePapersClaimsOnLongerWalks) {
  for (int seed = 0; seed < GetParam().seeds / 50; ++seed) {
    const RandomLp lp = random_lp(seed, 24);
    ASSERT_EQ(faults(lp.model, solve_exactly(lp.model), lp.point ? from(*lp.point) : options()), "")
        << "seed " << seed;
  }
}

TEST_P(Solving, GivesTheSameAnswerWhenShuffledAndScaled) {
  for (int seed = 0; seed < GetParam().seeds / 2; ++seed) {
    const Model original = random_lp(seed, 12).model;
    const Model model = disguised(original, seed, 4, seed % 3);
    ASSERT_EQ(result_faults(model, solve(model, options()), solve_exactly(original)), "")
        << "seed " << seed;
  }
}

TEST_P(Solving, TakesTheSameWalkEveryTime) {
  for (int seed = 0; seed < 100; ++seed) {
    const Model model = random_lp(seed, 16).model;
    Recorder first;
    Recorder second;
    const Result watched = solve(model, options(), &first);
    EXPECT_EQ(solve(model, options(), &second).row_duals, watched.row_duals) << "seed " << seed;
    EXPECT_TRUE(first.walk() == second.walk()) << "seed " << seed;
    EXPECT_EQ(solve(model, options()).x, watched.x) << "seed " << seed;
  }
}

TEST_P(Solving, ResumesFromWhereverItStopped) {
  int stops = 0;
  for (int seed = 0; seed < GetParam().seeds / 10; ++seed) {
    const Model model = random_lp(seed, 12).model;
    Options limited = options();
    limited.max_steps = seed % 4;
    const Result stopped = solve(model, limited);
    if (stopped.status != Status::step_limit) continue;
    ++stops;
    ASSERT_TRUE(stopped.feasible) << "seed " << seed;
    EXPECT_EQ(stopped.steps, limited.max_steps) << "seed " << seed;
    ASSERT_EQ(faults(model, solve_exactly(model), from(stopped.x)), "") << "seed " << seed;
  }
  EXPECT_EQ(stops > GetParam().seeds / 100, takes_steps());
}

/// Changes the costs, or moves or frees some bounds.
void change_at_random(Solver& solver, Dice& dice) {
  Model model = solver.model();
  const int kind = dice.between(0, 2);
  if (kind == 0) {
    for (double& cost : model.cost) cost += dice.between(-2, 2);
    solver.set_cost(model.cost);
    return;
  }
  Vector& lower = kind == 1 ? model.column_lower : model.row_lower;
  Vector& upper = kind == 1 ? model.column_upper : model.row_upper;
  for (int k = 0; k < std::ssize(lower); ++k) {
    if (dice.percent(75)) continue;
    lower[k] = dice.between(-6, 3);
    upper[k] = dice.percent(30) ? infinity : lower[k] + dice.between(0, 8);
    if (dice.percent(30)) lower[k] = -infinity;
  }
  if (kind == 1) {
    solver.set_column_bounds(lower, upper);
  } else {
    solver.set_row_bounds(lower, upper);
  }
}

TEST_P(Solving, KeepsItsClaimsWhenSolvingAgainAfterAChange) {
  for (int seed = 0; seed < GetParam().seeds / 10; ++seed) {
    Solver solver(random_lp(seed).model, options());
    Dice dice(seed);
    for (int change = 0; change < 4; ++change) {
      Recorder recorder;
      const Result result = solver.solve(&recorder);
      const Model& model = solver.model();
      ASSERT_EQ(result_faults(model, result, solve_exactly(model)) +
                    walk_faults(model, recorder.walk(), result, GetParam().claims),
                "")
          << "seed " << seed << " after " << change << " changes";
      change_at_random(solver, dice);
    }
  }
}

TEST_P(Solving, ProvesEachStatusOfOneTinyModel) {
  Model model = tiny();
  EXPECT_EQ(faults(model, {Status::optimal, 11}), "");
  EXPECT_EQ(faults(model, {Status::optimal, 11}, from({0.5, 0.5, 0.5})), "");
  model.sense = Sense::minimize;
  model.offset = 7;
  EXPECT_EQ(faults(model, {Status::optimal, 7}, from({2, 2, 1})), "");
  model.column_lower[2] = -infinity;
  EXPECT_EQ(faults(model, {Status::unbounded}), "");
  model.column_lower[1] = 5;
  EXPECT_EQ(faults(model, {Status::infeasible}), "");

  model.column_upper[1] = 1;
  const Result crossed = solve(model, options());
  EXPECT_EQ(crossed.status, Status::infeasible);
  ASSERT_EQ(crossed.warnings.size(), 1);
  EXPECT_NE(crossed.warnings[0].find("column x2"), std::string::npos);
}

TEST_P(Solving, RefusesABadModelOrStart) {
  Model model = tiny();
  EXPECT_THROW((void)solve(model, from({3, 0, 0})), InputError);
  model.cost.pop_back();
  EXPECT_THROW((void)solve(model, options()), InputError);
}

TEST_P(Solving, WalksFromARepairedStartAndSaysSo) {
  const Result result = solve(tiny(), from({1.000001, 3, 0}));
  EXPECT_EQ(result_faults(tiny(), result, {Status::optimal, 11}), "");
  ASSERT_EQ(result.warnings.size(), 1);
  EXPECT_NE(result.warnings[0].find("repaired"), std::string::npos);
}

TEST_P(Solving, ReturnsTheStartWhenThereIsNoTime) {
  Options hurried = from({0.5, 0.5, 0.5});
  hurried.time_limit = 0;
  const Result result = solve(tiny(), hurried);
  EXPECT_EQ(result.status, Status::time_limit);
  EXPECT_TRUE(result.feasible);
  EXPECT_EQ(result.x, hurried.start);
  EXPECT_EQ(result.objective, 3);
}

TEST_P(Solving, ClaimsNoPointWhenTimeEndsBeforeThereIsOne) {
  Model model = tiny();
  model.row_lower[0] = 1;
  Options hurried = options();
  hurried.time_limit = 0;
  const Result result = solve(model, hurried);
  EXPECT_EQ(result.status, Status::time_limit);
  EXPECT_FALSE(result.feasible);
  EXPECT_TRUE(result.x.empty());
}

TEST_P(Solving, StopsWhereTheObserverAsks) {
  for (const std::int64_t steps : {0, 1}) {
    if (steps > 0 && !takes_steps()) continue;
    Recorder recorder(steps);
    const Result result = solve(tiny(), from({0, 0, 0}), &recorder);
    EXPECT_EQ(result.status, Status::interrupted);
    EXPECT_TRUE(result.feasible);
    EXPECT_EQ(result.steps, steps);
    EXPECT_EQ(walk_faults(tiny(), recorder.walk(), result, GetParam().claims), "");
  }
}

TEST_P(Solving, PassesOnAnObserversException) {
  struct Thrower final : Observer {
    Control on_step(const Step& /*step*/) override { throw std::domain_error("enough"); }
    Control on_progress(const Progress& progress) override {
      return !takes_steps() && progress.pivots > 0 ? on_step({}) : Control::proceed;
    }
  } thrower;
  EXPECT_THROW((void)solve(tiny(), options(), &thrower), std::domain_error);
}

/// The faults of a walk from 0 to minimise -2 x1 - x2 over the unit square, by way of `points`.
std::string square_walk_faults(const std::vector<Vector>& points) {
  const Model square = build_model({{-2, 0, 1}, {-1, 0, 1}}, {});
  Vector x = {0, 0};
  WalkChecker checker(square, {}, x);
  std::string found;
  RecordedStep step;
  for (const Vector& next : points) {
    ++step.number;
    step.length = 2 * (std::abs(next[0] - x[0]) + std::abs(next[1] - x[1]));
    step.direction = {(next[0] - x[0]) / step.length, (next[1] - x[1]) / step.length};
    step.steepness = dot(square.cost, step.direction);
    step.objective = dot(square.cost, next);
    step.blocked_by = {{.index = next[0] == x[0] ? 1 : 0, .is_upper = true}};
    step.x = x = next;
    found += checker.next(step);
  }
  return found;
}

TEST(WalkChecker, FindsEachKindOfFault) {
  EXPECT_EQ(square_walk_faults({{1, 0}, {1, 1}}), "");
  const std::map<std::string, std::vector<Vector>> walks = {
      {"leaves the polyhedron", {{2, 0}}},
      {"is not maximal", {{0.5, 0}}},
      {"is not a circuit", {{1, 1}}},
      {"has slope -0.5, but -1 is possible", {{0, 1}}},
      {"has slope -1 after -0.5", {{0, 1}, {1, 1}}},
      {"repeats a circuit", {{0.5, 0}, {1, 0}}},
      {"does not improve", {{1, 0}, {0, 0}}},
  };
  for (const auto& [fault, points] : walks) {
    EXPECT_NE(square_walk_faults(points).find(fault), std::string::npos) << fault;
  }
}

}  // namespace
}  // namespace circuitlp::testing
