#include "jobs/frontier/bisection.hpp"

#include <gtest/gtest.h>

#include <map>

#include "base/model/certificate.hpp"
#include "budgeted.hpp"
#include "circuitlp/frontier.hpp"
#include "support/checks.hpp"
#include "support/random_lp.hpp"
#include "walk/oracle/make_oracle.hpp"
#include "walk/walker/walker.hpp"

namespace circuitlp::testing {
namespace {

using Kind = Bisection::Next::Kind;

TEST(Bisection, FindsTheCornersThatTheOracleFinds) {
  std::map<Kind, int> seen;
  for (int seed = 0; seed < 800; ++seed) {
    SCOPED_TRACE(seed);
    const auto [model, plan] = random_lp(seed, 8);
    if (!plan) continue;
    const FrontierOptions options = seed < 400 ? FrontierOptions{} : two_sided_weights(model, seed);
    const Result walked = frontier(model, *plan, options);
    const Frontier curve = walked.frontier.value_or(Frontier{});
    const Change change(model, curve);
    Watch watch(infinity, nullptr);
    Bisection bisection(model, change, watch);
    // Free moves may improve on the plan, and then it is not on the frontier itself.
    const Vector first = curve.at(curve.corners.at(0).change);
    Bisection::Next next = bisection.after(first, {}, infinity);
    for (Vector x = first; next.kind == Kind::segment; ++seen[Kind::segment]) {
      // If the middle of a chord is on a convex curve, all of it is.
      Vector middle = x;
      for (int j = 0; j < model.columns(); ++j) middle[j] = (x[j] + next.corner.x[j]) / 2;
      FrontierOptions within = options;
      within.budget = change.of(Stacked(model).values(middle).value);
      ASSERT_NEAR(objective_value(model, middle), frontier(model, *plan, within).objective, 1e-6);
      x = next.corner.x;
      next = bisection.after(x, next.corner.sides, next.proof.price);
      if (next.kind != Kind::end) continue;
      EXPECT_NEAR(objective_value(model, x), walked.objective, 1e-7);
      EXPECT_NEAR(change.of(Stacked(model).values(x).value), curve.corners.back().change, 1e-7);
    }
    ASSERT_EQ(next.kind, walked.status == Status::optimal ? Kind::end : Kind::ray);
    ++seen[next.kind];
  }
  for (const Kind kind : {Kind::segment, Kind::ray, Kind::end}) EXPECT_GT(seen[kind], 20);
}

TEST(Walker, GivesUpOnStepsOfNoLength) {
  const Model model = build_model({{-1, 0, 5}}, {});
  Watch watch(infinity, nullptr);
  const auto oracle = [&](const DirectionSpace& space, std::span<const Blocked> blocked) {
    return make_oracle({}, space, blocked, watch);
  };
  Walker walker(model, Vector{1}, {Norm(model), oracle, [](std::span<const Term>) { return 0.0; }},
                watch);
  for (int moves = 0; moves < 1000 && walker.find_direction(); ++moves) walker.move();
  EXPECT_EQ(walker.ending(), Status::numerical_failure);
}

}  // namespace
}  // namespace circuitlp::testing
