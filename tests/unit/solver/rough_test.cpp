#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>

#include "circuitlp/verify.hpp"
#include "support/checks.hpp"
#include "support/real_lp.hpp"
#include "support/sweep.hpp"

namespace circuitlp::testing {
namespace {

double tiny(Dice& dice) {
  return dice.nonzero(9) * std::pow(10.0, -dice.between(21, dice.percent(70) ? 80 : 320));
}

/// Rounding residue where there was no entry.
Model with_tiny_entries(Dice& dice) {
  Model model = real_lp(dice);
  std::vector<SparseMatrix::Entry> entries;
  for (int j = 0; j < model.columns(); ++j) {
    std::vector<double> column(model.rows());
    const bool is_tiny = dice.percent(8);
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1] && !is_tiny; ++k) {
      column[model.matrix.index[k]] = model.matrix.value[k];
    }
    for (int i = 0; i < model.rows(); ++i) {
      entries.push_back({i, j, column[i] == 0 && dice.percent(50) ? tiny(dice) : column[i]});
    }
    // Otherwise the optimum could lie beyond the largest double.
    model.column_lower[j] = std::max(model.column_lower[j], -100.0);
    model.column_upper[j] = std::min(model.column_upper[j], 100.0);
  }
  model.matrix = SparseMatrix::from_entries(model.rows(), model.columns(), entries);
  return model;
}

/// Cover points on a line by Gaussian kernels.
Model with_tails(Dice& dice) {
  std::vector<Column> columns(dice.between(4, 14));
  for (Column& column : columns) column.cost = uniform(dice, 1, 3);
  std::vector<Row> rows(dice.between(4, 14));
  const double width = uniform(dice, 0.3, 1.5);
  for (Row& row : rows) {
    row.lower = uniform(dice, 0.5, 2);
    const double place = uniform(dice, 0, static_cast<double>(columns.size() - 1));
    for (int j = 0; j < std::ssize(columns); ++j) {
      row.coefficients.push_back(std::exp(-std::pow((j - place) / width, 2)));
    }
  }
  return build_model(columns, rows);
}

Model with_tiny_costs(Dice& dice) {
  Model model = real_lp(dice);
  const bool all = dice.percent(20);
  const double factor = std::pow(10.0, -dice.between(20, 290));
  for (double& cost : model.cost) {
    if (all || dice.percent(30)) cost = all ? cost * factor : tiny(dice);
  }
  return model;
}

Model with_far_bounds(Dice& dice) {
  Model model = real_lp(dice);
  const double far = std::pow(10.0, dice.between(9, 20));
  const int sides = dice.between(0, 3);
  for (double& lower : model.column_lower) lower = sides == 0 ? lower : std::max(lower, -far);
  for (double& upper : model.column_upper) upper = sides == 1 ? upper : std::min(upper, far);
  for (double& upper : model.row_upper) upper = sides == 3 ? std::min(upper, far) : upper;
  return model;
}

/// GLPK takes a number for a simple fraction within 1e-10 of it, which can move such an optimum by
/// 1e-5. So these have few bits.
Model with_wide_range(Dice& dice) {
  Model model = real_lp(dice, [&] { return std::pow(10.0, uniform(dice, -4, 4.48)); });
  for (auto* numbers : {&model.matrix.value, &model.row_lower, &model.row_upper}) {
    for (double& number : *numbers) {
      int exponent = 0;
      const double mantissa = std::frexp(number, &exponent);
      number = std::ldexp(std::round(std::ldexp(mantissa, 16)), exponent - 16);
    }
  }
  return model;
}

Model with_tiny_sides(Dice& dice) {
  Model model = real_lp(dice);
  for (auto* side : {&model.row_lower, &model.row_upper, &model.column_upper}) {
    for (double& bound : *side) bound *= 1e-9;
  }
  return model;
}

/// GLPK aborts when a product underflows. Entries this small change no answer here, and nor does
/// magnifying a cost that stays tiny.
Model within_glpk(Model model) {
  for (double& entry : model.matrix.value) entry = std::abs(entry) < 1e-24 ? 0 : entry;
  for (double& cost : model.cost) {
    if (cost != 0 && std::abs(cost) < 1e-295) cost = std::copysign(1e-295, cost);
  }
  return model;
}

void sweep(Model (*generate)(Dice&)) {
  const int count = sweep_size(250);
  int last_resorts = 0;
  for (int seed = 0; seed < count; ++seed) {
    Dice dice(seed);
    const Model model = generate(dice);
    const Reference expected = solve_exactly(within_glpk(model), /*may_round=*/false);
    for (const Method method : {Method::steepest, Method::hybrid}) {
      Options options;
      options.method = method;
      const Result result = solve(model, options);
      SCOPED_TRACE(fmt::format("seed {}, method {}", seed, static_cast<int>(method)));
      EXPECT_EQ(to_string(result.status), to_string(expected.status));
      EXPECT_EQ(verify_result(model, result).count, 0);
      last_resorts += !result.phases.empty() && result.phases.back().name == "rational" ? 1 : 0;
      if (result.status != Status::optimal || expected.status != Status::optimal) continue;
      double size = 0;
      for (const double cost : model.cost) size = std::max(size, std::abs(cost));
      EXPECT_NEAR(result.objective, expected.objective,
                  1e-6 * std::abs(expected.objective) + 1e-18 * size);
    }
  }
  fmt::print("{} of {} solves needed rational arithmetic\n", last_resorts, 2 * count);
}

TEST(Rough, TinyEntries) { sweep(with_tiny_entries); }
TEST(Rough, Tails) { sweep(with_tails); }
TEST(Rough, TinyCosts) { sweep(with_tiny_costs); }
TEST(Rough, FarBounds) { sweep(with_far_bounds); }
TEST(Rough, AWalksBasisNamesNoBoundThatItsPointIsOff) {
  Dice dice(2953);
  const Model model = with_far_bounds(dice);
  EXPECT_EQ(verify_result(model, solve(model)).first, std::vector<std::string>());
}

TEST(Rough, WideRange) { sweep(with_wide_range); }
TEST(Rough, TinySides) { sweep(with_tiny_sides); }

}  // namespace
}  // namespace circuitlp::testing
