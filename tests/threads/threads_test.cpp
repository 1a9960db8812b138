#include <gtest/gtest.h>

#include <latch>
#include <thread>
#include <vector>

#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "engine/engine.hpp"
#include "jobs/hybrid/walk_route.hpp"
#include "support/routes.hpp"

namespace circuitlp {
namespace {

/// The optima that every method and oracle finds, and that a warm solver finds after a change.
std::vector<std::vector<double>> optima(const std::vector<Model>& models) {
  std::vector<Options> variants;
  for (const Oracle oracle :
       {Oracle::parametric, Oracle::dual, Oracle::primal, Oracle::interior, Oracle::cold}) {
    variants.emplace_back().oracle = oracle;
  }
  variants.emplace_back().method = Method::hybrid;
  variants.emplace_back().method = Method::simplex;
  variants.emplace_back().directions = Directions::face;

  std::vector<std::vector<double>> points;
  const auto keep = [&](const Result& result) {
    EXPECT_EQ(result.status, Status::optimal);
    points.push_back(result.x);
  };
  for (const Model& model : models) {
    for (const Options& options : variants) keep(solve(model, options));
    Solver solver(model);
    solver.next_step();
    solver.set_cost({model.cost.rbegin(), model.cost.rend()});
    keep(solver.solve());
  }
  return points;
}

// Clp is not compiled for ThreadSanitizer, so a race in it could show only as a different answer.
TEST(Threads, SolveSharedModelsAsOneThreadDoes) {
  const std::vector<Model> models = {generate("transport", {.sizes = {6, 7}}),
                                     generate("circulation", {.sizes = {12, 40}}),
                                     generate("spindle", {.sizes = {6, 14, 3}})};
  constexpr int count = 4;
  std::vector<std::vector<std::vector<double>>> found(count);
  {
    std::latch ready(count);
    std::vector<std::jthread> threads;
    for (auto& points : found) {
      threads.emplace_back([&] {
        ready.arrive_and_wait();
        points = optima(models);
      });
    }
  }
  // Only now, so that the threads meet whatever is set up on first use.
  const auto alone = optima(models);
  for (const auto& points : found) EXPECT_EQ(points, alone);
}

TEST(Threads, RaceRoutesSideBySide) {
  const Model model = generate("circulation", {.sizes = {300}});
  Watch watch(infinity, nullptr);
  const Result result = testing::EvenRace(model, 4).with_all().run(watch);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, solve(model, {.method = Method::hybrid, .start = {}}).objective,
              1e-6);
}

TEST(Threads, RunTheEngineBesideTheWalk) {
  const Model model = generate("spindle", {.sizes = {60}});
  Watch watch(infinity, nullptr);
  const Start start = find_start(model, watch);
  Walker walker(model, start.x, Options(), watch);
  Task task{
      .feasible = start.x, .rival = std::make_unique<WalkRoute>(model, walker, true), .threads = 2};
  const Result result = run_engine(model, std::move(task), watch).result;
  EXPECT_EQ(result.status, Status::optimal);
  for (const char* route : {"walk", "dual"}) {
    EXPECT_GT(std::ranges::count(result.phases, route, &Phase::route), 0) << route;
  }
  const Result whole = solve(model, {.method = Method::hybrid, .start = {}, .threads = 2});
  EXPECT_NEAR(whole.objective, result.objective, 1e-6 * (1 + std::abs(result.objective)));
}

TEST(Threads, ShareTheFactorisationsOfABarrier) {
  const Model model = generate("circulation", {.sizes = {400}});
  barrier::Barrier alone(model);
  barrier::Barrier shared(model);
  Watch watch(infinity, nullptr);
  for (int round = 0; round < 4; ++round) {
    alone.iterate(1, watch);
    shared.iterate(3, watch);
  }
  EXPECT_EQ(shared.x(), alone.x());
}

TEST(Threads, ShareTheProductsOfAnEstimate) {
  const Model model = generate("circulation", {.sizes = {40}});
  estimate::Estimate alone(model);
  estimate::Estimate shared(model);
  for (int round = 0; round < 3; ++round) EXPECT_EQ(shared.iterate(3), alone.iterate(1));
  EXPECT_EQ(shared.guess().x, alone.guess().x);
}

}  // namespace
}  // namespace circuitlp
