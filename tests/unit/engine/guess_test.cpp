#include "base/model/guess.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/model/basis_status.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "support/checks.hpp"
#include "support/real_lp.hpp"
#include "support/wide_lp.hpp"

namespace circuitlp::testing {
namespace {

Options hybrid_from(const std::optional<Guess>& guess) {
  Options options;
  options.method = Method::hybrid;
  options.guess = guess;
  return options;
}

Model with_other_data(Model model, Dice& dice, int percent) {
  for (double& cost : model.cost) cost *= dice.percent(percent) ? uniform(dice, 0.95, 1.05) : 1;
  for (int i = 0; i < model.rows(); ++i) {
    const double factor = dice.percent(percent) ? uniform(dice, 0.98, 1.02) : 1;
    if (model.row_lower[i] == model.row_upper[i]) continue;
    model.row_lower[i] *= factor;
    model.row_upper[i] *= factor;
  }
  return model;
}

/// The answer to a like model, with some of its parts dropped, spoilt or made up.
Guess any_guess(const Model& model, Dice& dice) {
  Guess guess = solve(with_other_data(model, dice, 50), hybrid_from({}));
  guess.x.resize(model.columns());
  const int spoilt = dice.percent(50) ? 0 : dice.between(0, 100);
  for (double& value : guess.x) {
    if (!dice.percent(spoilt)) continue;
    value = dice.percent(20) ? NAN : uniform(dice, -5, 5) * (dice.percent(3) ? 1e200 : 1);
  }
  for (double& dual : guess.row_duals) {
    if (dice.percent(spoilt)) dual = dice.percent(10) ? NAN : uniform(dice, -9, 9);
  }
  guess.basis.resize(model.columns() + model.rows());
  for (BasisStatus& status : guess.basis) {
    if (dice.percent(spoilt)) status = static_cast<BasisStatus>(dice.between(0, 3));
  }
  if (dice.percent(20)) guess.x.clear();
  if (dice.percent(50)) guess.row_duals.clear();
  if (dice.percent(50)) guess.basis.clear();
  return guess;
}

TEST(Guess, ChangesNeitherTheStatusNorTheOptimum) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < 900; ++seed) {
    Dice dice(seed);
    const Model model = seed % 3 == 0 ? real_lp(dice) : random_lp(seed, 4 + seed % 13).model;
    const Reference expected = solve_exactly(model);
    Options options = hybrid_from(any_guess(model, dice));
    if (seed % 5 == 0) options.method = seed % 2 == 0 ? Method::steepest : Method::simplex;
    const Result result = solve(model, options);
    ASSERT_EQ(result_faults(model, result, expected), "") << "seed " << seed;
    if (result.status == Status::optimal) {
      ASSERT_EQ(std::ranges::count(result.basis, BasisStatus::basic), model.rows()) << seed;
    }
    ++seen[expected.status];
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
    EXPECT_GT(seen[status], 45) << to_string(status);
  }
}

TEST(Guess, ChangesNeitherOnAModelThatIsSifted) {
  for (int seed = 0; seed < 10; ++seed) {
    Dice dice(seed);
    const Model model = wide_lp(seed, 3500);
    const Result cold = solve(model, hybrid_from({}));
    const Result result = solve(model, hybrid_from(any_guess(model, dice)));
    ASSERT_TRUE(has_same_answer(result, cold)) << seed;
  }
}

TEST(Guess, SparesMostPivotsAfterASmallChange) {
  const Model before = generate("circulation", {.sizes = {400}});
  const Result old = solve(before, hybrid_from({}));
  Dice dice(1);
  const Model model = with_other_data(before, dice, 20);
  const Result cold = solve(model, hybrid_from({}));
  for (const Guess& guess : {Guess(old), Guess(old.x)}) {
    const Result warm = solve(model, hybrid_from(guess));
    EXPECT_TRUE(has_same_answer(warm, cold));
    EXPECT_EQ(warm.phases.back().route, "guess");
    EXPECT_LT(3 * warm.pivots, cold.pivots);
  }
  EXPECT_EQ(solve(before, hybrid_from(old)).pivots, 0);
}

TEST(Guess, IsSetAsideIfItIsFarFromFeasible) {
  const Model model = generate("transport", {.sizes = {12}});
  const Result cold = solve(model, hybrid_from({}));
  EXPECT_GT(promise_of(model, cold), 0.99);
  for (const double value : {0.0, 1e4}) {
    const Guess useless(Vector(model.columns(), value));
    EXPECT_EQ(promise_of(model, useless), 0);
    EXPECT_EQ(solve(model, hybrid_from(useless)).pivots, cold.pivots);
  }
}

TEST(Guess, IsTheAnswerAtALimitIfItIsFeasible) {
  const Model model = build_model({{1}, {2}}, {{1, {1, 1}, 2}});
  Options options = hybrid_from(Vector{0.5, 1});
  options.time_limit = 0;
  const Result result = solve(model, options);
  EXPECT_EQ(result.status, Status::time_limit);
  EXPECT_EQ(result.x, (Vector{0.5, 1}));
  options.guess = Vector{0.5, 0.49};
  EXPECT_FALSE(solve(model, options).feasible);
}

TEST(Guess, IsRefusedWithTheWrongSizeOrBesideAStart) {
  const Model model = build_model({{1}, {1}}, {{1, {1, 1}, 2}});
  EXPECT_THROW((void)solve(model, hybrid_from(Vector{1})), InputError);
  Options both = hybrid_from(Vector{1, 0});
  both.start = {1, 0};
  EXPECT_THROW((void)solve(model, both), InputError);
}

}  // namespace
}  // namespace circuitlp::testing
