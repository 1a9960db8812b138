#include "walk/walker/step_record.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "support/build_model.hpp"

namespace circuitlp::testing {
namespace {

TEST(StepRecord, NamesNoTightBoundThatOnlyRoundingErrorPushes) {
  const Model model = build_model({{-1, 0, 2}, {0, 0, 2}}, {});
  Iterate iterate(model, std::vector<double>{0, 0});
  const DirectionSpace space(model, iterate.blocked(), Norm(model));
  const std::vector<Term> direction = {{0, 1}, {1, -1e-14}};
  const double length = iterate.reach(space, direction).length;
  const Norm norm(model);
  StepRecord record(model, norm);
  record.add(space, direction, length, iterate);
  iterate.advance(space, direction, length);
  const Step step = record.finish(iterate, std::nullopt);
  ASSERT_EQ(step.blocked_by.size(), 1U);
  EXPECT_EQ(step.blocked_by[0].index, 0);
  EXPECT_TRUE(step.blocked_by[0].is_upper);
}

}  // namespace
}  // namespace circuitlp::testing
