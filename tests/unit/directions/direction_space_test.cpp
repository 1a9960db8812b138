#include <gtest/gtest.h>

#include <vector>

#include "circuitlp/solve.hpp"
#include "support/build_model.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/point/iterate.hpp"

namespace circuitlp::testing {
namespace {

TEST(DirectionSpace, MergesParallelFacetsAndSumsTheirWeights) {
  // x + y + z <= 5 and -3 (x + y + z) <= 6, with a bound on x written as the row 2 x <= 4.
  const Model model = build_model(
      {{1, 0}, {1, 0}, {1, 0}},
      {{-infinity, {1, 1, 1}, 5}, {-infinity, {-3, -3, -3}, 6}, {-infinity, {2, 0, 0}, 4}});
  const Iterate iterate(model, std::vector{1.0, 1.0, 1.0});
  const DirectionSpace space(model, iterate.blocked(), Norm(model));
  EXPECT_EQ(space.rows(), 1);
  EXPECT_EQ(std::vector(space.weight().begin(), space.weight().end()),
            (std::vector<double>{1 + 2, 1, 1, 1 + 3}));
}

TEST(DirectionSpace, LeavesOutWhatCanNeverMove) {
  const Model model = build_model({{-1}, {-1}, {-1, 0, 1}}, {{-infinity, {1, 2, 0}, 0}});
  const Iterate iterate(model, std::vector{0.0, 0.0, 0.0});
  EXPECT_EQ(DirectionSpace(model, iterate.blocked(), Norm(model)).variables(), 1);
  EXPECT_EQ(solve(model).row_duals, std::vector{-1.0});
}

}  // namespace
}  // namespace circuitlp::testing
