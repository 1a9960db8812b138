#include <gtest/gtest.h>

#include <cmath>

#include "base/linalg/scaling.hpp"
#include "support/checks.hpp"
#include "support/random_lp.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

/// Random powers of two as the units of z = (x, Mx).
Vector random_units(const Model& model, Dice& dice) {
  Vector unit(model.columns() + model.rows());
  for (double& size : unit) size = std::ldexp(1.0, dice.between(-16, 16));
  return unit;
}

Model rescaled(Model model, const Vector& unit) {
  model.matrix = in_units(model.matrix, unit);
  for (int j = 0; j < model.columns(); ++j) {
    model.cost[j] *= unit[j];
    model.column_lower[j] /= unit[j];
    model.column_upper[j] /= unit[j];
  }
  for (int i = 0; i < model.rows(); ++i) {
    model.row_lower[i] /= unit[model.columns() + i];
    model.row_upper[i] /= unit[model.columns() + i];
  }
  return model;
}

/// It holds the origin, and no two of its circuits are likely to be equally steep.
Model packing(Dice& dice) {
  constexpr int rows = 20;
  constexpr int columns = 30;
  Model model;
  std::vector<SparseMatrix::Entry> entries;
  for (int j = 0; j < columns; ++j) {
    model.cost.push_back(-dice.between(1000, 9000) / 1000.0);
    for (int k = 0; k < 4; ++k) {
      entries.push_back({dice.between(0, rows - 1), j, dice.between(1000, 9000) / 1000.0});
    }
  }
  model.matrix = SparseMatrix::from_entries(rows, columns, entries);
  model.column_lower.assign(columns, 0);
  model.column_upper.assign(columns, 3);
  model.row_lower.assign(rows, -infinity);
  model.row_upper.assign(rows, 20);
  return model;
}

Vector objectives_of_walk(const Model& model, WalkWeights weights) {
  Solver solver(model, {.start = model.column_lower, .weights = weights});
  Vector objectives;
  while (const Step* step = solver.next_step()) objectives.push_back(step->objective);
  return objectives;
}

bool is_same_walk(const Model& first, const Model& second, WalkWeights weights) {
  return std::ranges::equal(
      objectives_of_walk(first, weights), objectives_of_walk(second, weights),
      [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(a); });
}

TEST(Weights, TheBalancedWalkIsTheSameInAnyUnitsAndThePapersIsNot) {
  for (int seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    const Model model = packing(dice);
    const Vector unit = random_units(model, dice);
    const Model twin = rescaled(model, unit);
    EXPECT_TRUE(is_same_walk(model, twin, WalkWeights::balanced)) << "seed " << seed;
    EXPECT_FALSE(is_same_walk(model, twin, WalkWeights::paper)) << "seed " << seed;

    const Options options{.start = {}, .max_steps = 0, .weights = WalkWeights::balanced};
    const Vector weights = solve(model, options).weights;
    const Vector of_twin = solve(twin, options).weights;
    ASSERT_EQ(weights.size(), unit.size());
    for (int j = 0; j < model.columns(); ++j) ASSERT_EQ(of_twin[j], weights[j] * unit[j]);
  }
}

TEST(Weights, TheScalingUndoesWildUnits) {
  for (int seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    const Model model = packing(dice);
    EXPECT_FALSE(scales_for_wild_units(columns_of(model.matrix)));
    Columns columns = columns_of(rescaled(model, random_units(model, dice)).matrix);
    scale_entries(columns);
    for (const Term& term : columns.terms) {
      ASSERT_TRUE(term.value > 1.0 / 64 && term.value < 2) << term.value << ", seed " << seed;
    }
  }
}

TEST(Weights, TheScalingTakesNoDecayForUnits) {
  constexpr int periods = 40;
  std::vector<SparseMatrix::Entry> entries;
  for (int i = 0; i < periods; ++i) {
    for (int j = 0; j <= i; ++j) entries.push_back({i, j, std::pow(0.1, i - j)});
  }
  EXPECT_FALSE(
      scales_for_wild_units(columns_of(SparseMatrix::from_entries(periods, periods, entries))));
}

TEST(Weights, NoneChangeTheAnswer) {
  for (int seed = 0; seed < 500; ++seed) {
    Dice dice(seed);
    const Model model = random_lp(seed).model;
    Options options{.oracle = static_cast<Oracle>(seed / 2 % 5), .start = {}};
    if (seed % 2 == 0) options.weights = WalkWeights::balanced;
    for (int j = 0; j < model.columns() + model.rows() && seed % 4 != 0; ++j) {
      options.own_weights.push_back(dice.percent(50) ? std::nan("") : dice.between(1, 99) / 10.0);
    }
    const Result result = solve(model, options);
    ASSERT_EQ(result_faults(model, result, solve_exactly(model)), "") << "seed " << seed;
    for (const std::string& warning : result.warnings) {
      ASSERT_EQ(warning.find("rounding error"), std::string::npos) << "seed " << seed;
    }
  }
}

TEST(Weights, BadOnesAreRefusedByName) {
  const Model model = build_model({{1}}, {{1, {1}, infinity}});
  const auto refusal_of = [&](const Vector& weights) {
    return refusal([&] { (void)solve(model, {.start = {}, .own_weights = weights}); });
  };
  EXPECT_EQ(refusal_of({1, 0}), "the weight of row r1 is 0, but must be positive");
  EXPECT_EQ(refusal_of({infinity, 1}),
            "the weight of column x1 is inf, but must be from 1e-30 to 1e+30");
  EXPECT_EQ(refusal_of({1}), "there are 1 weights, but the model has 2 columns and rows");
}

}  // namespace
}  // namespace circuitlp::testing
