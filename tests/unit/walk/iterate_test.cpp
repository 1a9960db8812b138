#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "base/model/certificate.hpp"
#include "support/build_model.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/point/iterate.hpp"

namespace circuitlp::testing {
namespace {

TEST(Iterate, ProjectsADriftedPointWithoutLeavingItsFace) {
  const Model model = build_model({{1}, {1}, {1}}, {{3, {1, 1, 1}, 3}, {1, {1, -1, 2}, 1}});
  Iterate iterate(model, std::vector{2 + 3e-7, 1 - 1e-7, 0.0});
  EXPECT_TRUE(iterate.correct_drift());
  EXPECT_LT(worst_violation(model, iterate.x()).relative, 1e-15);
  EXPECT_EQ(iterate.x()[2], 0);
}

TEST(Iterate, RemembersTheLastFeasiblePoint) {
  const Model model = build_model({{1, 0, 1}, {1, 0, 1}, {1, 0, 1}}, {{1, {1, 1, 1}, 1}});
  const std::vector start{0.5, 0.5, 0.0};
  Iterate iterate(model, start);
  const DirectionSpace space(model, iterate.blocked(), Norm(model));
  // Not a direction of the polyhedron: it ends with every column on a bound, and the row at 2.
  iterate.advance(space, std::vector<Term>{{0, 1}, {1, 1}}, 0.5);
  EXPECT_FALSE(iterate.correct_drift());
  EXPECT_TRUE(std::ranges::equal(iterate.last_feasible(), start));
}

}  // namespace
}  // namespace circuitlp::testing
