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

// The first prime of the modular arithmetic makes this row vanish.
}  // namespace
}  // namespace circuitlp::testing
