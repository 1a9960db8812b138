#include <gtest/gtest.h>

#include <algorithm>

#include "circuitlp/circuits.hpp"
#include "circuitlp/generate.hpp"
#include "support/circuits.hpp"
#include "support/recorder.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

TEST(Walk, IsExactBetweenRoundedPoints) {
  const Decomposition found =
      walk(kite(), Doubles{1.0 / 3, 1.0 / 3}, Doubles{0.5, 0}, {.exact = true});
  EXPECT_EQ(found.exact_from, (Strings{"1/3", "1/3"}));
  ASSERT_EQ(found.terms.size(), 1);
  EXPECT_EQ(found.terms[0].circuit, (Strings{"1", "-2"}));
  EXPECT_EQ(found.terms[0].multiple, "1/6");
  EXPECT_EQ(found.warnings.size(), 1);
  // Seven digits are too few to be recognised as thirds, so this point is solved for.
  EXPECT_EQ(walk(kite(), Doubles{0.3333334, 0.3333334}, Doubles{0, 0}, {.exact = true}).exact_from,
            (Strings{"1/3", "1/3"}));
}

TEST(Walk, RefusesBadPointsAndStopsWhenAsked) {
  const Doubles origin = {0, 0};
  const Doubles corner = {0.5, 0};
  for (const bool exact : {false, true}) {
    EXPECT_EQ(refusal([&] {
                (void)walk(kite(), origin, Doubles{1, 0}, {.exact = exact});
              }),
              "the last point is infeasible: it violates the upper bound of row r2 by 1");
    const Decomposition none = walk(kite(), corner, corner, {.exact = exact});
    EXPECT_TRUE(none.outcome == Outcome::complete && none.terms.empty());
    Stopper stopper;
    EXPECT_EQ(walk(kite(), origin, corner, {.exact = exact}, &stopper).outcome,
              Outcome::interrupted);
    EXPECT_EQ(walk(kite(), origin, corner, {exact, 0}).outcome, Outcome::limit);
  }
}

TEST(Decompose, TakesADirectionOfAnyLength) {
  const Model model = build_model({{1}, {2}, {4}}, {{1, {1, 1, 1}, 1}});
  for (const bool exact : {false, true}) {
    for (const double scale : {1e-30, 1.0, 1e30}) {
      const auto parts = decompose(model, Doubles{2 * scale, -scale, -scale}, {.exact = exact});
      ASSERT_EQ(parts.terms.size(), 2);
      EXPECT_EQ(parts.terms[0].columns, (std::vector{0, 2}));
      EXPECT_DOUBLE_EQ(parts.terms[0].steepness, -1.5);
      EXPECT_DOUBLE_EQ(parts.terms[0].length, 2 * scale);
      const auto broken = [&] { (void)decompose(model, Doubles{scale, 0, 0}, {.exact = exact}); };
      EXPECT_TRUE(mentions(refusal(broken), "changes row r1"));
    }
  }
}

void expect_sign_compatible_walk(const Model& model, const Polyhedron& polyhedron,
                                 const Vector& from, const Vector& to, bool exact) {
  Recorder recorder;
  const Decomposition found = walk(model, from, to, {.exact = exact}, &recorder);
  ASSERT_EQ(found.outcome, Outcome::complete) << found.message;
  EXPECT_LE(std::ssize(found.terms), circuits_at(model, from).dimension);
  Vector rest(from.size());
  std::ranges::transform(to, from, rest.begin(), std::minus());
  const Vector whole = polyhedron.change(rest);
  double steepest = -infinity;
  for (const RecordedStep& step : recorder.walk().steps) {
    EXPECT_TRUE(polyhedron.is_circuit(step.direction));
    EXPECT_TRUE(polyhedron.contains(step.x, 1e-9));
    const Vector change = polyhedron.change(step.direction);
    double norm = 0;
    for (std::size_t i = 0; i < change.size(); ++i) {
      norm += std::abs(change[i]);
      EXPECT_TRUE(std::abs(change[i]) < 1e-10 || change[i] * whole[i] > 1e-12);
    }
    EXPECT_NEAR(norm, 1, 1e-10);
    EXPECT_NEAR(step.steepness, dot(model.cost, step.direction), 1e-10);
    const double slope = model.sense == Sense::minimize ? step.steepness : -step.steepness;
    EXPECT_LE(std::exchange(steepest, slope), slope);
    for (std::size_t j = 0; j < rest.size(); ++j) rest[j] -= step.length * step.direction[j];
  }
  for (const double left : rest) EXPECT_NEAR(left, 0, 1e-9);
}

TEST(Walk, SplitsTheWayToTheOptimumAndBack) {
  for_each_pointed_lp(100, 7, [](const Model& model, const Polyhedron& polyhedron) {
    Recorder recorder;
    const Vector optimum = solve(model, {}, &recorder).x;
    for (const bool exact : {false, true}) {
      expect_sign_compatible_walk(model, polyhedron, recorder.walk().start, optimum, exact);
      expect_sign_compatible_walk(model, polyhedron, optimum, recorder.walk().steps[0].x, exact);
    }
  });
}

TEST(Decompose, SplitsInteriorPointDirectionsIntoEquallySteepCircuits) {
  int sums = 0;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const Model model = generate("assignment", {.sizes = {6}, .seed = seed, .max_cost = 2});
    Options options;
    options.oracle = Oracle::interior;
    Recorder recorder;
    ASSERT_EQ(solve(model, options, &recorder).status, Status::optimal);
    for (const RecordedStep& step : recorder.walk().steps) {
      for (const bool exact : {false, true}) {
        const Decomposition parts = decompose(model, step.direction, {.exact = exact});
        ASSERT_EQ(parts.outcome, Outcome::complete) << parts.message;
        double length = 0;
        double gain = 0;
        for (const auto& term : parts.terms) {
          length += term.length;
          gain += term.length * term.steepness;
          EXPECT_NEAR(term.length * term.steepness, term.length * step.steepness, 1e-6);
        }
        EXPECT_NEAR(length, 1, 1e-9);
        EXPECT_NEAR(gain, step.steepness, 1e-9);
        sums += parts.terms.size() > 1 ? 1 : 0;
      }
    }
  }
  EXPECT_GT(sums, 0);
}

}  // namespace
}  // namespace circuitlp::testing
