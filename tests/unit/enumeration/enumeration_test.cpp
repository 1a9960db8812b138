#include <gtest/gtest.h>

#include <set>
#include <string>

#include "circuitlp/circuits.hpp"
#include "circuitlp/generate.hpp"
#include "support/circuits.hpp"

namespace circuitlp::testing {
namespace {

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

TEST(ExactArithmetic, SurvivesAnUnluckyPrime) {
  using Field = Literal::Field;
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

}  // namespace
}  // namespace circuitlp::testing
