#include <gtest/gtest.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "engine/engine.hpp"
#include "support/wide_lp.hpp"
#include "walk/descent/descent.hpp"

namespace circuitlp::testing {
namespace {

/// By the paper's direction LP, which has all the columns. 0 at an optimum.
double steepest_slope(const Model& model, std::vector<double> x) {
  Options options;
  options.oracle = Oracle::dual;
  options.start = std::move(x);
  Solver solver(model, options);
  const Step* step = solver.next_step();
  return step != nullptr ? -step->steepness : 0;
}

/// Checks one step in so many, and returns the work of a pivot.
std::int64_t check_walk(const Model& model, double share, int stride) {
  Watch watch(infinity, nullptr);
  const Start start = find_start(model, watch);
  if (start.ending) return 0;
  Options options;
  options.steepness = share;
  Walker walker(model, start.x, options, watch);
  for (std::vector<double> x = start.x; descend(walker, options);) {
    const Step& step = walker.step();
    if (step.number % stride == 0) {
      const double best = steepest_slope(model, x);
      const double claimed = share < 1 ? -step.steepest_possible : -step.steepness;
      EXPECT_GE(claimed, (1 - 1e-5) * best) << "step " << step.number;
      EXPECT_GE(-step.steepness, (1 - 1e-5) * share * best) << "step " << step.number;
    }
    x.assign(step.x.begin(), step.x.end());
  }
  EXPECT_TRUE(walker.ending() == Status::optimal || walker.ending() == Status::unbounded);
  return walker.work() / (walker.pivots() + 1);
}

TEST(WorkingSet, LeavesOutNoSteeperColumnOfATransportProblem) {
  const Model model = generate("geometric-transport", {.sizes = {120, 120}});
  for (const double share : {1.0, 0.5})
    EXPECT_LT(check_walk(model, share, 150), model.columns() / 3);
}

TEST(WorkingSet, LeavesOutNoSteeperColumnOfFewRows) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    check_walk(wide_lp(seed, 3000), seed % 2 == 0 ? 1 : 0.5, 25);
  }
}

}  // namespace
}  // namespace circuitlp::testing
