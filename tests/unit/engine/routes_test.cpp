#include "support/routes.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <thread>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/status.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "engine/engine.hpp"
#include "engine/last_resort.hpp"
#include "engine/methods/sifting/greedy.hpp"
#include "engine/routes/polish_route.hpp"
#include "engine/routes/sifting_route.hpp"
#include "support/checks.hpp"
#include "support/impatient.hpp"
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
    Impatient patience(expected.status == Status::optimal ? 100'000 : 50);
    Watch watch(infinity, &patience);
    const Result result = EvenRace(model, 1).with_estimate().run(watch);
    // It need not find that there is no optimum, but must claim none.
    if (expected.status != Status::optimal && row_of(result.status).kind != StatusKind::proved)
      continue;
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

TEST(Polish, MakesAPlanNearTheOptimumOfAnEstimateThatIsNotFeasible) {
  const Model model = generate("transport", {.sizes = {60, 90}});
  const Result optimum = by_hybrid(model);
  Watch watch(infinity, nullptr);
  Best best(model);
  SharedPresolve presolve(model);
  EstimateRoute source(model, presolve, {});
  PolishRoute polish(model, presolve, source, best);
  source.prepare(watch);
  while (polish.forecast().least == infinity && !source.has_ended()) source.run(1, 1, watch);
  ASSERT_EQ(polish.forecast().least, 0);
  const Vector rough =
      presolve->postsolve.undo_point(presolve.lp(), source.estimate().value().guess().x);
  ASSERT_GT(worst_violation(model, rough).relative, 1e-6);

  // The first plan is a hasty one, and the next is better.
  Vector gaps;
  while (gaps.size() < 2 && !source.has_ended()) {
    source.run(1, 1, watch);
    source.offer(best);
    if (polish.forecast().least > 0) continue;
    polish.prepare(watch);
    polish.run(endless_work, 1, watch);
    if (!polish.has_news()) continue;
    polish.offer(best);
    Result result;
    best.complete(result);
    ASSERT_TRUE(result.feasible);
    gaps.push_back(gap_between(result.objective, optimum.objective));
  }
  EXPECT_LT(polish.work(), source.work());
  ASSERT_EQ(gaps.size(), 2);
  EXPECT_LT(gaps[1], 0.05);

  source.run(2 * source.work(), 1, watch);
  source.offer(best);
  best.offer_point(optimum.x);
  EXPECT_EQ(polish.forecast().least, infinity) << "no better plan is to be had";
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

TEST(Sifting, HasAPlanBeforeItsFirstPivot) {
  const Model model = generate("geometric-transport", {.sizes = {150, 150}});
  SiftingRoute route(model, "sifting", {});
  Watch watch(infinity, nullptr);
  route.run(1, 1, watch);
  ASSERT_EQ(route.pivots(), 0);
  Best best(model);
  route.offer(best);
  EXPECT_TRUE(best.has_plan());
}

TEST(HeadStart, GivesOneAnswerHoweverTheThreadsRunAndStopsWithTheSolve) {
  const Model model = generate("circulation", {.sizes = {2000, 10'000}});
  ASSERT_TRUE(HeadStart::pays(model));
  Options options{.method = Method::hybrid, .start = {}, .threads = 2};
  const Result first = solve(model, options);
  EXPECT_EQ(first.status, Status::optimal);
  EXPECT_EQ(first.objective, by_hybrid(model).objective);
  const Result second = solve(model, options);
  EXPECT_EQ(second.x, first.x);
  EXPECT_EQ(second.pivots, first.pivots);
  options.time_limit = 0;
  EXPECT_EQ(solve(model, options).status, Status::time_limit);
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

TEST(HeadStart, EndsWhenAnObserverThrowsSoThatTheModelMayChange) {
  Model model = generate("circulation", {.sizes = {2000, 10'000}});
  Solver solver(model, {.method = Method::hybrid, .start = {}, .threads = 2});
  Trigger trigger([](const Progress& progress) { return progress.feasible; }, true);
  EXPECT_THROW((void)solver.solve(&trigger), std::domain_error);
  std::ranges::reverse(model.cost);
  solver.set_cost(model.cost);
  EXPECT_EQ(solver.solve().objective, by_hybrid(model).objective);
}

TEST(Sifting, StopsNoWorseThanTheFeasiblePointThatItReported) {
  const Model model = generate("geometric-assignment", {.sizes = {150}});
  Trigger trigger([](const Progress& progress) { return progress.feasible; }, false);
  const Result result =
      solve(model, {.method = Method::hybrid, .start = {}, .gap = 1e-9}, &trigger);
  EXPECT_EQ(result.status, Status::interrupted);
  ASSERT_TRUE(result.feasible);
  EXPECT_LE(result.objective, trigger.objective);
}

TEST(Race, HasTheSameWinnerInEveryRun) {
  const Model model = generate("circulation", {.sizes = {1000}});
  const Result expected = by_hybrid(model);
  for (const int threads : {1, 2, 5}) {
    std::vector<Vector> points;
    for (int run = 0; run < 2; ++run) {
      Watch watch(infinity, nullptr);
      const Result result = EvenRace(model, threads).with_all().run(watch);
      EXPECT_TRUE(has_same_answer(result, expected));
      EXPECT_GE(result.phases.size(), 4);
      points.push_back(result.x);
      for (const Phase& phase : result.phases)
        points.back().push_back(static_cast<double>(phase.work));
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
    EXPECT_EQ(EvenRace(model, threads).with_all().run(stopping).status, Status::interrupted);
    Trigger thrower(is_under_way, true);
    Watch throwing(infinity, &thrower);
    EXPECT_THROW(EvenRace(model, threads).with_all().run(throwing), std::domain_error);
  }
}

class Starved final : public Route {
 public:
  explicit Starved(const Model& model) : Route(model, "starved") {}
  [[nodiscard]] Forecast forecast() const override { return {}; }

 private:
  void advance() override { throw std::bad_alloc(); }
};

TEST(Race, PassesOnALackOfMemoryFromAnotherThread) {
  const Model model = generate("circulation", {.sizes = {100}});
  EvenRace race(model, 6);
  race.with_all().race.enter(std::make_unique<Starved>(model));
  Watch watch(infinity, nullptr);
  EXPECT_THROW(race.run(watch), std::bad_alloc);
}

/// Needs so much work, and always gives the same forecast.
class Steady final : public Route {
 public:
  Steady(const Model& model, std::int64_t needed, Forecast forecast)
      : Route(model, "steady"), needed_(needed), forecast_(forecast) {}
  [[nodiscard]] Forecast forecast() const override { return forecast_; }

 private:
  void advance() override {
    begin_phase("simplex");
    (void)should_pause(0, std::min(work_left(), needed_ - work()));
    if (work() == needed_) end(Result());
  }

  std::int64_t needed_;
  Forecast forecast_;
};

TEST(Race, StarvesNoWinnerHoweverWrongTheForecasts) {
  const Model model;
  constexpr std::int64_t needed = 1'000'000'000;
  for (const double hope : {0.0, 1e8, 1e12, infinity}) {
    EvenRace even(model, 1);
    const Route& loser =
        even.race.enter(std::make_unique<Steady>(model, endless_work, Forecast{.likely = hope}));
    const Route& winner =
        even.race.enter(std::make_unique<Steady>(model, needed, Forecast{.least = 1e8}));
    Watch watch(infinity, nullptr);
    EXPECT_EQ(even.race.run(watch), &winner);
    EXPECT_LT(loser.work(), 18 * needed) << hope;
  }
}

TEST(Race, NeverBeginsARouteThatNeedsMoreThanTheWinnerExpects) {
  const Model model;
  EvenRace even(model, 1);
  const Route& dear = even.race.enter(std::make_unique<Steady>(model, 1, Forecast{.least = 3e9}));
  even.race.enter(std::make_unique<Steady>(model, 1'000'000'000, Forecast{.likely = 1e9}));
  Watch watch(infinity, nullptr);
  EXPECT_NE(even.race.run(watch), &dear);
  EXPECT_EQ(dear.work(), 0);
}

TEST(Race, SparesAnEasyModelTheEstimateAndTheBarrier) {
  for (const Phase& phase : by_hybrid(generate("circulation", {.sizes = {1000}})).phases) {
    EXPECT_TRUE(phase.route != "estimate" && phase.route != "barrier") << phase.route;
  }
}

TEST(Barrier, IsFinishedToTheExactOptimumAtAVertex) {
  int optima = 0;
  int solved = 0;
  for (int seed = 0; seed < 900; ++seed) {
    Dice dice(seed);
    const Model model = seed % 2 == 0 ? real_lp(dice) : random_lp(seed, 16).model;
    const Reference expected = solve_exactly(model);
    optima += expected.status == Status::optimal ? 1 : 0;
    Watch watch(infinity, nullptr);
    const Result result = EvenRace(model, 1).with_barrier().run(watch);
    if (result.status == Status::numerical_failure) continue;  // it may give up, but must not err
    ASSERT_EQ(result_faults(model, result, expected), "") << "seed " << seed;
    solved += result.status == Status::optimal ? 1 : 0;
  }
  EXPECT_GT(optima, 300);
  EXPECT_GT(solved, 0.97 * optima);
}

TEST(Barrier, KeepsADenseColumnOutOfItsFactor) {
  constexpr int size = 2000;
  std::vector<SparseMatrix::Entry> entries;
  Model model;
  for (int i = 0; i < size; ++i) {
    entries.insert(entries.end(), {{i, i, 1}, {i, size, 1}});
    model.row_lower.push_back(1 + i % 7);
  }
  model.matrix = SparseMatrix::from_entries(size, size + 1, entries);
  model.row_upper.assign(size, infinity);
  model.cost.assign(size, 1);
  model.cost.push_back(size / 2.0);
  model.column_lower.assign(size + 1, 0);
  model.column_upper.assign(size + 1, infinity);
  barrier::Barrier method(model);
  EXPECT_LT(method.iteration_work(), size * size / 2);
  Watch watch(infinity, nullptr);
  while (method.iterations() < 30 && !(method.errors().largest() < 1e-9)) method.iterate(1, watch);
  EXPECT_NEAR(method.x().back(), 4, 1e-6);
}

}  // namespace
}  // namespace circuitlp::testing
