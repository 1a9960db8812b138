#include "circuitlp/conflict.hpp"

#include <gtest/gtest.h>

#include "circuitlp/verify.hpp"
#include "support/checks.hpp"
#include "support/random_lp.hpp"

namespace circuitlp::testing {
namespace {

TEST(Conflict, IsInfeasibleAndNeedsEachMember) {
  int conflicts = 0;
  for (int seed = 0; seed < 2500; ++seed) {
    SCOPED_TRACE(seed);
    const auto [model, point] = random_lp(seed, 10);
    if (point) continue;
    const Result result = conflict(model);
    ASSERT_EQ(result_faults(model, result, solve_exactly(model)), "");
    ASSERT_EQ(result.conflict.has_value(), result.status == Status::infeasible);
    if (!result.conflict) continue;
    ++conflicts;
    const Conflict& found = *result.conflict;
    EXPECT_TRUE(found.irreducible);
    EXPECT_EQ(verify_result(model, result).count, 0);
    EXPECT_EQ(solve_exactly(conflict_model(model, found)).status, Status::infeasible);
    for (const Bound& member : found.members) {
      Conflict others = found;
      std::erase(others.members, member);
      EXPECT_EQ(solve_exactly(conflict_model(model, others)).status, Status::optimal);
    }
  }
  EXPECT_GT(conflicts, 200);
}

TEST(Conflict, CrossedBoundsAreOne) {
  const Result result = conflict(build_model({{}, {0, 2, 1}}, {{1, {1, 1}}}));
  EXPECT_EQ(result.conflict.value_or(Conflict{}).members,
            (std::vector<Bound>{{false, 1, false}, {false, 1, true}}));
}

TEST(Conflict, VerifyRefusesOneThatLacksAMember) {
  const Model model = build_model({{0, 0, 1}, {0, 0, 1}}, {{3, {1, 1}}});
  Result result = conflict(model);
  Conflict fewer = result.conflict.value_or(Conflict{});
  ASSERT_EQ(fewer.members.size(), 3U);
  fewer.members.pop_back();
  result.conflict = fewer;
  EXPECT_GT(verify_result(model, result).count, 0);
}

}  // namespace
}  // namespace circuitlp::testing
