#include <gtest/gtest.h>

#include <string>

#include "circuitlp/circuits.hpp"
#include "circuitlp/generate.hpp"
#include "support/build_model.hpp"
#include "support/circuits.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

using Field = Literal::Field;

class CircuitKeeper : public Observer {
 public:
  Control on_step(const Step& step) override {
    circuits.emplace_back(step.circuit.begin(), step.circuit.end());
    return Control::proceed;
  }
  std::vector<Strings> circuits;
};

TEST(ExactSolve, ReadsDoublesAsDecimalsInEitherSense) {
  Model model = build_model({{0.1, 0, 7}, {0.2}}, {{0.1, {0.3, 0.7}, 0.9}});
  model.offset = 0.01;
  EXPECT_EQ(solve_exact(model).exact_objective, "27/700");
  model.sense = Sense::maximize;
  EXPECT_EQ(solve_exact(model).exact_objective, "31/100");
}

TEST(ExactSolve, PivotsWhereDoublesSeeATie) {
  for (const int cheaper : {0, 1}) {
    Model model = build_model({{1}, {1}}, {{1, {1, 1}, 1}});
    model.literals = {{Field::cost, 0, cheaper, {"1", "-1e-30"}}};
    EXPECT_EQ(solve_exact(model).exact_objective,
              std::string(30, '9') + "/1" + std::string(30, '0'));
  }
  for (const int tighter : {0, 1}) {
    Model model = build_model({{1}}, {{1, {1}}, {1, {1}}});
    model.literals = {
        {Field::row_lower, tighter, 0, {"100000000000000000001/100000000000000000000"}}};
    EXPECT_EQ(solve_exact(model).exact_objective, "100000000000000000001/100000000000000000000");
  }
}

TEST(ExactSolve, IgnoresALiteralThatItsDoubleHasLeft) {
  Model model = kite();
  model.literals = {{Field::cost, 0, 0, {"-5.00000000000000000001"}}};
  const Result result = solve_exact(model);
  EXPECT_EQ(result.exact_objective, "-2/3");
  EXPECT_TRUE(mentions(result.warnings.at(0), "does not agree"));
  model.literals = {{Field::cost, 0, 2, {"1"}}};
  EXPECT_TRUE(mentions(refusal([&] { (void)solve_exact(model); }), "outside the model"));
}

TEST(ExactSolve, LeavesOutAnOptimumThatOnlyRoundingHas) {
  Model infeasible = build_model({{1, 0, 1}}, {{1, {1}}});
  infeasible.literals = {{Field::row_lower, 0, 0, {"1.00000000000000000001"}}};
  Model unbounded = build_model({{1}, {-1}}, {{0, {1, -1}}});
  unbounded.literals = {{Field::cost, 0, 1, {"-1.00000000000000000001"}}};
  for (const auto& [model, word] :
       {std::pair(infeasible, "infeasible"), {unbounded, "unbounded"}}) {
    const Result result = solve_exact(model);
    EXPECT_EQ(result.exact_objective, "");
    EXPECT_TRUE(mentions(result.warnings.at(0), word));
  }
}

TEST(ExactSolve, SaysWhichStepsHaveNoCircuit) {
  Options options;
  options.start = {0, 0};
  options.directions = Directions::face;
  CircuitKeeper keeper;
  Result result = solve_exact(build_model({{-1, 0, 1}, {-1, 0, 1}}, {}), options, &keeper);
  EXPECT_EQ(keeper.circuits, std::vector<Strings>(1));
  EXPECT_TRUE(mentions(result.warnings.at(0), "no circuit was proved for step 1"));
  EXPECT_EQ(result.exact_objective, "-2");

  options.start = {1, 1};
  result = solve_exact(strip(), options, &keeper);
  EXPECT_TRUE(mentions(result.warnings.at(0), "contains a line"));
  EXPECT_EQ(result.exact_objective, "1");
}

TEST(ExactSolve, StepsFromTheFractionsOfTheStart) {
  class Keeper : public Observer {
   public:
    Control on_step(const Step& step) override {
      seen.insert(seen.end(), step.exact_x.begin(), step.exact_x.end());
      seen.emplace_back(step.exact_length);
      seen.emplace_back(step.exact_steepness);
      return Control::proceed;
    }
    Strings seen;
  } keeper;
  Options options;
  options.start = {1.0 / 1000003, 1.0 / 1000033};
  options.exact_start = {"1/1000003", "1/1000033"};
  (void)solve_exact(build_model({{-1, 0, 1}, {0, 0, 1}}, {}), options, &keeper);
  EXPECT_EQ(keeper.seen, (Strings{"1", "1/1000033", "2000004/1000003", "-1/2"}));
}

TEST(Distances, OfAKiteAndOfATinyOne) {
  // The second has fractions too long for the test in doubles.
  for (const double unit : {1.0, 1e-200}) {
    const Model kite =
        build_model({{-1}, {-1}}, {{-infinity, {1, 2}, 4 * unit}, {-infinity, {3, 1}, 6 * unit}});
    const Diameter diameter = circuit_diameter(kite);
    EXPECT_EQ(diameter.walk.terms.size(), 2U);
    ASSERT_EQ(diameter.vertices.size(), 4U);
    EXPECT_EQ(shortest_walk(kite, diameter.vertices[0], diameter.vertices[1]).terms.size(), 1U);
    EXPECT_EQ(circuit_imbalance(kite).ratio, "5");
    EXPECT_EQ(circuit_diameter(kite, {.max_points = 3}).walk.outcome, Outcome::limit);
  }
}

}  // namespace
}  // namespace circuitlp::testing
