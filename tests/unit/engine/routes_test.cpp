#include "support/routes.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <thread>

#include "base/model/basis_status.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "engine/engine.hpp"
#include "engine/last_resort.hpp"
#include "engine/methods/sifting/greedy.hpp"
#include "engine/shares.hpp"
#include "support/checks.hpp"
#include "support/real_lp.hpp"
#include "support/wide_lp.hpp"

namespace circuitlp::testing {
namespace {

/// In short turns, so that it is paused in every stage.
Result run_alone(Route& route, int most_turns = 100'000) {
  Watch watch(infinity, nullptr);
  route.prepare(watch);
  for (int turn = 0; turn < most_turns && !route.has_ended(); ++turn) route.run(300, 1, watch);
  return route.answer().value_or(Result());
}

Result by_hybrid(const Model& model, Observer* observer = nullptr) {
  Options options;
  options.method = Method::hybrid;
  return solve(model, options, observer);
}

TEST(Estimate, IsFinishedToTheExactOptimum) {
  int solved = 0;
  for (int seed = 0; seed < 600; ++seed) {
    Dice dice(seed);
    const Model model = seed % 2 == 0 ? real_lp(dice) : random_lp(seed, 16).model;
    const Reference expected = solve_exactly(model);
    std::optional<Presolved> presolved;
    EstimateRoute route(model, "estimate", {{}, &presolved});
    const Result result = run_alone(route, expected.status == Status::optimal ? 10'000 : 30);
    // It need not find that there is no optimum, but must claim none.
    if (expected.status != Status::optimal && result.status == Status::numerical_failure) continue;
    ASSERT_EQ(result_faults(model, result, expected), "") << "seed " << seed;
    ++solved;
  }
  EXPECT_GT(solved, 200);
}

TEST(Estimate, GainsMoreDigitsThanItsFloatsHave) {
  const Model model = generate("transport", {.sizes = {9}});
  estimate::Estimate estimate(model);
  while (estimate.error() > 1e-10 && estimate.iterations() < 50'000) estimate.iterate(1);
  const double optimum = by_hybrid(model).objective;
  EXPECT_NEAR(objective_value(model, estimate.guess().x), optimum, 1e-8 * optimum);
}

TEST(Estimate, IsTheSameOnAnyNumberOfThreads) {
  const Model model = generate("circulation", {.sizes = {100}});
  const auto after_a_while = [&](int threads) {
    estimate::Estimate estimate(model);
    for (int round = 0; round < 5; ++round) estimate.iterate(threads);
    return estimate.guess().x;
  };
  EXPECT_NE(after_a_while(1), estimate::Estimate(model).guess().x);
  EXPECT_EQ(after_a_while(3), after_a_while(1));
}

TEST(Sifting, AgreesWithAnExactSolver) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < 200; ++seed) {
    Model model = wide_lp(seed, 40 + seed);
    if (seed % 2 == 0) {
      model.sense = Sense::maximize;
      for (double& cost : model.cost) cost = -cost;
    }
    const Reference expected = solve_exactly(model);
    SiftingRoute route(model, "sifting", {});
    const Result result = run_alone(route);
    ASSERT_EQ(result_faults(model, result, expected), "") << "seed " << seed;
    if (result.status == Status::optimal) {
      EXPECT_TRUE(is_of_a_vertex(model, result.basis)) << seed;
    }
    ++seen[expected.status];
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
    EXPECT_GT(seen[status], 10) << to_string(status);
  }
}

TEST(Sifting, FindsAStartOrAProofThatThereIsNone) {
  for (int seed = 0; seed < 30; ++seed) {
    const Model model = wide_lp(seed, 3500);
    ASSERT_TRUE(Sifter::pays(model));
    Watch watch(infinity, nullptr);
    const Start start = find_start(model, watch);
    EXPECT_TRUE(start.ending ? proves_infeasible(model, start.farkas)
                             : worst_violation(model, start.x).relative < 1e-9)
        << seed;
  }
}

TEST(MarginProof, ProvesMostInfeasibleModelsAndNoFeasibleOne) {
  int infeasible = 0;
  int proved = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    const Model model = random_lp(seed, 14).model;
    Watch watch(infinity, nullptr);
    MarginProof proof(model, watch);
    const bool claims = proof.run(watch, [] { return false; }) == SimplexOutcome::infeasible;
    const bool is_infeasible = solve_exactly(model).status == Status::infeasible;
    ASSERT_TRUE(is_infeasible || !claims) << seed;
    infeasible += is_infeasible ? 1 : 0;
    proved += claims && checked_farkas(model, proof.y()) ? 1 : 0;
  }
  EXPECT_GT(infeasible, 100);
  EXPECT_GT(proved, 0.9 * infeasible);
}

TEST(StartSearch, PausesAtItsBudgetInEveryStage) {
  for (int seed = 0; seed < 200; ++seed) {
    Dice dice(seed);
    const Model model = real_lp(dice, [&] { return std::pow(10.0, uniform(dice, -4, 4)); });
    StartSearch search(model);
    Watch watch(infinity, nullptr);
    while (!search.has_ended()) {
      const std::int64_t before = search.work();
      search.run(1000, 1, watch);
      ASSERT_LT(search.work() - before, 20'000) << seed;
    }
    EXPECT_EQ(search.start().ending, find_start(model, watch).ending) << seed;
  }
}

TEST(LastResort, ProvesEveryStatusAndIsNamed) {
  for (int seed = 0; seed < 150; ++seed) {
    const Model model = random_lp(seed, 8).model;
    Watch watch(infinity, nullptr);
    Result result;
    finish_in_fractions(model, result, watch);
    ASSERT_EQ(result_faults(model, result, solve_exactly(model)), "") << seed;
    EXPECT_EQ(result.phases.at(0).name, "rational");
    EXPECT_EQ(result.warnings.size(), 1);
  }
}

TEST(GreedyPoint, IsTheRowMinimumRuleOnATransportProblem) {
  std::vector<Column> routes;
  for (const double cost : {4, 1, 3, 9, 2, 5}) routes.push_back({cost, 0, infinity});
  Model model = build_model(routes, {{7, {1, 1, 1, 0, 0, 0}, 7},
                                     {5, {0, 0, 0, 1, 1, 1}, 5},
                                     {3, {1, 0, 0, 1, 0, 0}, 3},
                                     {4, {0, 1, 0, 0, 1, 0}, 4},
                                     {5, {0, 0, 1, 0, 0, 1}, 5}});
  EXPECT_EQ(greedy_point(model), (Vector{0, 4, 3, 3, 0, 2}));
  model.sense = Sense::maximize;
  EXPECT_EQ(greedy_point(model), (Vector{3, 0, 4, 0, 4, 1}));
}

TEST(Sifting, FindsAStartThatIsNotFarFromTheOptimum) {
  const Model model = generate("geometric-transport", {.sizes = {150, 150}});
  ASSERT_TRUE(Sifter::pays(model));
  Watch watch(infinity, nullptr);
  const Start start = find_start(model, watch);
  EXPECT_EQ(std::ssize(start.basis), model.rows());
  EXPECT_LT(objective_value(model, start.x), 3 * by_hybrid(model).objective);
}

TEST(Sifting, VisitsFewColumnsOfAWideModel) {
  const Model model = generate("geometric-assignment", {.sizes = {200}});
  const Result sifted = by_hybrid(model);
  ASSERT_EQ(sifted.phases.size(), 1);
  EXPECT_EQ(sifted.phases[0].route, "sifting");
  SimplexRoute dual(model, "dual", {});
  EXPECT_EQ(run_alone(dual).objective, sifted.objective);
  EXPECT_LT(3 * sifted.phases[0].work, dual.phases().at(0).work);
}

TEST(Sifting, IsNotSlowedByManyBoxedColumnsInOneRow) {
  constexpr int items = 20'000;
  Dice dice(1);
  std::vector<Column> columns(items);
  Row weight{-infinity, Vector(items), 250.0 * items};
  for (Column& column : columns) column = {-1.0 * dice.between(1, 999), 0, 1};
  for (double& entry : weight.coefficients) entry = dice.between(1, 999);
  const Result result = by_hybrid(build_model(columns, {weight}));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.phases.back().route, "sifting");
  EXPECT_LT(result.phases.back().work, 3000 * items);
}

/// Stops, or throws, at the first report for which the test holds. It insists on its own thread.
class Trigger final : public Observer {
 public:
  Trigger(std::function<bool(const Progress&)> test, bool throws)
      : test_(std::move(test)), throws_(throws) {}

  Control on_progress(const Progress& progress) override {
    EXPECT_EQ(std::this_thread::get_id(), thread_);
    objective = progress.objective;
    if (!test_(progress)) return Control::proceed;
    if (throws_) throw std::domain_error("enough");
    return Control::stop;
  }

  double objective = 0;

 private:
  std::function<bool(const Progress&)> test_;
  bool throws_;
  std::thread::id thread_ = std::this_thread::get_id();
};

TEST(Sifting, StopsAtTheFeasiblePointThatItReported) {
  const Model model = generate("geometric-assignment", {.sizes = {150}});
  Trigger trigger([](const Progress& progress) { return progress.feasible; }, false);
  const Result result = by_hybrid(model, &trigger);
  EXPECT_EQ(result.status, Status::interrupted);
  ASSERT_TRUE(result.feasible);
  EXPECT_EQ(result.objective, trigger.objective);
}

TEST(Race, HasTheSameWinnerInEveryRun) {
  const Model model = generate("circulation", {.sizes = {1000}});
  const Result expected = by_hybrid(model);
  for (const int threads : {1, 2, 5}) {
    std::vector<Vector> points;
    for (int run = 0; run < 2; ++run) {
      EvenRace race(model, threads);
      Watch watch(infinity, nullptr);
      const Result result = race.run(watch)->answer().value_or(Result());
      EXPECT_TRUE(has_same_answer(result, expected));
      points.push_back(result.x);
      for (const Race::Entrant& entrant : race.entrants) {
        EXPECT_FALSE(entrant.route->phases().empty());
        points.back().push_back(static_cast<double>(entrant.route->work()));
      }
    }
    EXPECT_EQ(points[0], points[1]) << threads;
  }
}

TEST(Race, StopsAndThrowsOnTheCallersThread) {
  const Model model = generate("circulation", {.sizes = {1000}});
  const auto is_under_way = [](const Progress& progress) { return progress.pivots > 100; };
  for (const int threads : {1, 3}) {
    Trigger stopper(is_under_way, false);
    Watch stopping(infinity, &stopper);
    EXPECT_EQ(EvenRace(model, threads).run(stopping), nullptr);
    EXPECT_EQ(stopping.reason(), Status::interrupted);
    Trigger thrower(is_under_way, true);
    Watch throwing(infinity, &thrower);
    EXPECT_THROW(EvenRace(model, threads).run(throwing), std::domain_error);
  }
}

class Starved final : public Route {
 public:
  explicit Starved(const Model& model) : Route(model, "starved") {}
  [[nodiscard]] std::optional<Vector> point() const override { return std::nullopt; }

 private:
  void advance() override { throw std::bad_alloc(); }
};

TEST(Race, PassesOnALackOfMemoryFromAnotherThread) {
  const Model model = generate("circulation", {.sizes = {100}});
  EvenRace race(model, 4);
  race.entrants[3].route = std::make_unique<Starved>(model);
  Watch watch(infinity, nullptr);
  EXPECT_THROW(race.run(watch), std::bad_alloc);
}

TEST(Shares, SpareAnEasyModelTheEstimate) {
  Standing standing;
  standing.pass = 1e5;
  standing.dual_forecast = 100 * standing.pass;
  const Shares easy = shares_for(standing);
  EXPECT_EQ(easy[by_estimate], 0);
  standing.dual_forecast = 1e5 * standing.pass;
  const Shares hard = shares_for(standing);
  EXPECT_GT(hard[by_estimate], hard[by_dual]);
  EXPECT_GT(std::min({hard[by_dual], hard[by_walk], hard[by_search]}), 0);
}

TEST(Shares, TurnFromAFruitlessEstimateToACheapWalk) {
  Standing standing;
  standing.pass = 1e6;
  standing.dual_forecast = standing.estimate_work = 1e11;
  standing.walk_pivot_work = standing.pass / 100;
  EXPECT_GT(shares_for(standing)[by_walk], shares_for(standing)[by_estimate]);
  standing.walk_pivot_work = standing.pass;
  EXPECT_LT(shares_for(standing)[by_walk], shares_for(standing)[by_estimate]);
}

TEST(Shares, LetAGuessLeadOnlyForAWhile) {
  Standing standing;
  standing.pass = 1e5;
  standing.dual_forecast = 0;
  standing.guess_work = 0;
  EXPECT_EQ(shares_for(standing)[by_dual], 0);
  standing.guess_work = 1e5 * standing.pass;
  EXPECT_GT(shares_for(standing)[by_dual], shares_for(standing)[by_guess]);
}

}  // namespace
}  // namespace circuitlp::testing
