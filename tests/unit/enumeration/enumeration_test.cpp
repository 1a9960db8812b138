#include <gtest/gtest.h>

#include <algorithm>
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

/// The circuits of the whole list, and their negatives, along which x can move.
std::multiset<Vector> filtered(const Model& model, const Vector& x) {
  const Polyhedron polyhedron(model);
  const Circuits all = enumerate_circuits(model);
  std::multiset<Vector> feasible;
  for (std::int64_t i = 0; i < all.size(); ++i) {
    for (const double side : {1, -1}) {
      Vector g = circuit_of(all, i, model.columns());
      for (double& entry : g) entry *= side;
      const auto blocks = [&](const auto& bound) {
        Vector moved = x;
        for (std::size_t j = 0; j < x.size(); ++j) moved[j] += g[j];
        return bound.slack(x) == 0 && bound.slack(moved) < 0;
      };
      if (std::ranges::none_of(polyhedron.inequalities(), blocks)) feasible.insert(g);
    }
  }
  return feasible;
}

void expect_filtered_list(const Model& model, const Vector& x) {
  EnumerationOptions options;
  options.at = x;
  options.step_bound = false;
  const Circuits found = enumerate_circuits(model, options);
  std::multiset<Vector> listed;
  for (std::int64_t i = 0; i < found.size(); ++i)
    listed.insert(circuit_of(found, i, model.columns()));
  EXPECT_EQ(listed, filtered(model, x));
  EXPECT_EQ(found.step_bound, -1);
}

TEST(Enumeration, AtAPointAgreesWithFilteringTheWholeList) {
  int compared = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const auto [model, point] = random_lp(seed, 6);
    if (!point || Polyhedron(model).full_rank() < model.columns()) continue;
    expect_filtered_list(model, *point);
    ++compared;
  }
  EXPECT_GT(compared, 150);
}

TEST(Enumeration, FindsTheFluxModesOfNetworksWithReversibleReactions) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    std::vector<Column> reactions(dice.between(8, 15));
    const int metabolites = dice.between(3, 7);
    std::vector<Row> balances(metabolites, {0, Vector(reactions.size()), 0});
    for (std::size_t j = 0; j < reactions.size(); ++j) {
      reactions[j] = dice.percent(30)   ? Column{0, -9, 9}
                     : dice.percent(20) ? Column{0, -9, 0}
                                        : Column{1, 0, 9};
      for (int left = dice.between(1, 3); left > 0; --left) {
        balances[dice.between(0, metabolites - 1)].coefficients[j] = dice.nonzero(2);
      }
    }
    expect_filtered_list(build_model(reactions, balances), Vector(reactions.size()));
  }
}

TEST(Enumeration, AtAPointGoesOnInBigIntegers) {
  constexpr double big = 1e15;
  const Model model = build_model({{}, {}, {}}, {{0, {big, -1, 0}}, {0, {0, big, -1}}});
  EXPECT_EQ(spelled(circuits_at(model, {0, 0, 0})),
            (std::set<std::string>{"0:1", "0:1 1:1000000000000000",
                                   "0:1 1:1000000000000000 2:1" + std::string(30, '0')}));
}

// At a vertex of the assignment polytope, the feasible circuits are the cyclic permutations.
TEST(Enumeration, ALimitThatOnlyTheWholeListPassesCostsOnlyTheBound) {
  const Model model = generate("assignment", {.sizes = {4}});
  EnumerationOptions options;
  options.at = solve(model).x;
  options.max_circuits = 6 + 8 + 6;
  const Circuits found = enumerate_circuits(model, options);
  EXPECT_EQ(found.size(), options.max_circuits);
  EXPECT_EQ(found.step_bound, -1);
  EXPECT_TRUE(mentions(found.warnings.at(0), "no bound on the steps"));
  --options.max_circuits;
  EXPECT_EQ(enumerate_circuits(model, options).outcome, Outcome::limit);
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
