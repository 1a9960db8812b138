#include <gtest/gtest.h>

#include <set>
#include <string>

#include "circuitlp/circuits.hpp"
#include "circuitlp/generate.hpp"
#include "support/build_model.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

using Strings = std::vector<std::string>;
using Doubles = std::vector<double>;
using Field = Literal::Field;

bool mentions(const std::string& text, std::string_view words) {
  return text.find(words) != std::string::npos;
}

/// Each circuit as "column:entry ...".
std::set<std::string> spelled(const Circuits& circuits) {
  std::set<std::string> all;
  for (std::int64_t i = 0; i < circuits.size(); ++i) {
    std::string text;
    for (auto k = circuits.start[i]; k < circuits.start[i + 1]; ++k) {
      text +=
          (text.empty() ? "" : " ") + std::to_string(circuits.column[k]) + ":" + circuits.text(k);
    }
    all.insert(text);
  }
  return all;
}

/// Minimise -x1 - x2 over x >= 0, x1 + 2 x2 <= 1 and 2 x1 + x2 <= 1: -2/3 at (1/3, 1/3).
Model kite() { return build_model({{-1}, {-1}}, {{-infinity, {1, 2}, 1}, {-infinity, {2, 1}, 1}}); }

Model strip() { return build_model({{1, -infinity}, {1, -infinity}}, {{1, {1, 1}, 2}}); }

class Stopper : public Observer {
  Control on_progress(const Progress& /*progress*/) override { return Control::stop; }
};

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
TEST(ExactArithmetic, SurvivesAnUnluckyPrime) {
  const std::string prime = "4137592860471935297";
  const double rounded = std::stod(prime);
  Model model = build_model({{0, -infinity}, {1, 1, 2}}, {{0, {rounded, -rounded}, 0}});
  model.literals = {{Field::matrix, 0, 0, {prime}}, {Field::matrix, 0, 1, {"-" + prime}}};
  for (const double lower : {-infinity, 0.0}) {
    model.column_lower[0] = lower;
    EXPECT_EQ(spelled(enumerate_circuits(model)), std::set<std::string>{"0:1 1:1"});
    EXPECT_TRUE(is_circuit(model, Doubles{3, 3}));
    const Decomposition found = walk(model, Doubles{1, 1}, Doubles{2, 2}, {.exact = true});
    EXPECT_EQ(found.terms.at(0).circuit, (Strings{"1", "1"}));
  }
}

TEST(CircuitTest, IsExactForIntegersAndText) {
  const Model model = build_model({{}, {}}, {{0, {1e12, -1}, 0}});
  EXPECT_TRUE(is_circuit(model, Doubles{1, 1e12}));
  EXPECT_FALSE(is_circuit(model, Doubles{1, 1e12 + 1}));
  EXPECT_FALSE(is_circuit(model, Doubles{0, 0}));
  EXPECT_TRUE(is_circuit(model, Strings{"-1/3", "-1000000000000/3"}));
  EXPECT_FALSE(is_circuit(model, Strings{"1", "1000000000000.000000000000000001"}));
  for (const char* bad : {"", "1/0", "0x1", "1e", "1.-2", "1e999999999999", " 1", "nan"}) {
    EXPECT_TRUE(mentions(refusal([&] {
                           (void)is_circuit(model, Strings{"1", bad});
                         }),
                         "column x2"));
  }
  EXPECT_TRUE(mentions(refusal([&] { (void)is_circuit(model, Doubles{1}); }), "has 1 values"));
}

TEST(Enumeration, GoesOnInBigIntegersAfterAnOverflow) {
  constexpr double big = 1e15;
  const Model model = build_model({{}, {}, {}}, {{0, {big, 1, 0}}, {0, {0, big, 1}}});
  EXPECT_EQ(spelled(enumerate_circuits(model)),
            (std::set<std::string>{"0:1", "1:1", "2:1", "0:1 1:-1000000000000000",
                                   "1:1 2:-1000000000000000",
                                   "0:1 1:-1000000000000000 2:1" + std::string(30, '0')}));
}

TEST(Enumeration, FindsTheFaceThatARoundedPointLiesOn) {
  EnumerationOptions options;
  options.at = {1.0 / 3, 1.0 / 3};
  const Circuits rounded = enumerate_circuits(kite(), options);
  EXPECT_EQ(spelled(rounded), (std::set<std::string>{"0:-1", "1:-1", "0:-2 1:1", "0:1 1:-2"}));
  EXPECT_EQ(rounded.steepness, (Doubles{1.0 / 6, 1.0 / 6, 0.25, 0.25}));
  EXPECT_EQ(rounded.step_bound, 2 * 4);
  EXPECT_TRUE(mentions(rounded.warnings.at(0), "made exact"));

  options.at.reset();
  options.exact_at = {"0.3333333333333333", "1/3"};
  EXPECT_EQ(enumerate_circuits(kite(), options).size(), 8);
}

TEST(Enumeration, CountsTheDimensionThatInequalitiesLeave) {
  EnumerationOptions options;
  options.at = {0, 0, 0};
  const Model flat = build_model({{1}, {1}, {1}}, {{-infinity, {1, 1, 0}, 0}});
  EXPECT_EQ(enumerate_circuits(flat, options).dimension, 1);
}

TEST(Enumeration, StopsAtItsLimitsAndWhenAsked) {
  const Model model = generate("assignment", {.sizes = {4}});  // the 204 cycles of K(4, 4)
  EnumerationOptions options;
  options.max_circuits = 204;
  EXPECT_EQ(enumerate_circuits(model, options).size(), 204);
  options.max_circuits = 203;
  const Circuits refused = enumerate_circuits(model, options);
  EXPECT_EQ(refused.outcome, Outcome::limit);
  EXPECT_EQ(refused.size(), 0);
  EXPECT_TRUE(mentions(refused.message, "more than 203"));
  EXPECT_EQ(enumerate_circuits(generate("assignment", {.sizes = {30}}), options).outcome,
            Outcome::limit);

  options = {};
  options.time_limit = 0;
  EXPECT_TRUE(mentions(enumerate_circuits(model, options).message, "time limit"));
  options = {};
  options.on_progress = [](const EnumerationProgress&) { return Control::stop; };
  EXPECT_EQ(enumerate_circuits(model, options).outcome, Outcome::interrupted);
}

// With 2 rows and 70 columns in general position, any 3 columns make a circuit.
TEST(Enumeration, AllowsExactlyItsLimitOnAWideModel) {
  Doubles slopes;
  for (int j = 0; j < 70; ++j) slopes.push_back(j);
  const Model model =
      build_model(std::vector<Column>(70), {{0, Doubles(70, 1), 0}, {0, slopes, 0}});
  EnumerationOptions options;
  options.max_circuits = 70 * 69 * 68 / 6;
  EXPECT_EQ(enumerate_circuits(model, options).size(), options.max_circuits);
}

TEST(Lines, AreRefusedByName) {
  const Model model = strip();
  const Doubles x = {1, 0};
  for (const std::string& message :
       {refusal([&] { (void)enumerate_circuits(model); }),
        refusal([&] { (void)walk(model, x, x); }), refusal([&] { (void)decompose(model, x); }),
        refusal([&] { (void)is_circuit(model, x); })}) {
    EXPECT_TRUE(mentions(message, "contains a line") && mentions(message, "column x1")) << message;
  }
}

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

}  // namespace
}  // namespace circuitlp::testing
