// Frontiers and repairs as people bring them: amounts of any size, plans that were saved with few
// digits, and budgets that are tiny beside the plan.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "budgeted.hpp"
#include "circuitlp/frontier.hpp"
#include "circuitlp/verify.hpp"
#include "support/real_lp.hpp"
#include "support/sweep.hpp"

namespace circuitlp::testing {
namespace {

/// Its bounds are whole numbers, which the exact solver takes as they are.
struct Planned {
  Model model;
  Vector plan;
};

Model with_amounts_times(Model model, double factor) {
  for (Vector* bounds :
       {&model.column_lower, &model.column_upper, &model.row_lower, &model.row_upper}) {
    for (double& bound : *bounds) bound *= factor;
  }
  model.offset *= factor;
  return model;
}

/// The optimum for other costs, as yesterday's plan is.
Vector other_optimum(Model model, Dice& dice, Vector otherwise) {
  for (double& cost : model.cost) cost += dice.between(-3, 3) / 7.0;
  const Result result = solve(model);
  return result.feasible ? result.x : otherwise;
}

Planned any_shape(Dice& dice) {
  auto [model, point] = random_lp(dice.between(0, 1'000'000), 8);
  Vector plan = point.value_or(Vector(model.columns()));
  const Vector other = other_optimum(model, dice, plan);
  const double share = dice.percent(50) ? 1 : uniform(dice, 0, 1);
  const double noise = dice.percent(50) ? 0 : uniform(dice, 0, 2);
  for (std::size_t j = 0; j < plan.size(); ++j) {
    plan[j] = std::lerp(plan[j], other[j], share) + noise * uniform(dice, -1, 1);
  }
  return {model, plan};
}

/// Holdings that sum to a fund, with caps and limits on risk.
Planned fund(Dice& dice) {
  std::vector<Column> columns(dice.between(3, 8));
  const double cap = dice.percent(50) ? infinity : dice.between(40, 60);
  for (Column& column : columns) column = {-dice.between(1, 9) / 100.0, 0, cap};
  std::vector<Row> rows = {{100, Vector(columns.size(), 1), 100}};
  for (int left = dice.between(1, 3); left > 0; --left) {
    Row row{dice.percent(50) ? -infinity : dice.between(70, 90), {}, 1.0 * dice.between(90, 120)};
    for (std::size_t j = 0; j < columns.size(); ++j) {
      row.coefficients.push_back(dice.between(4, 15) / 10.0);
    }
    rows.push_back(row);
  }
  Vector plan(columns.size());
  for (double& holding : plan) holding = uniform(dice, 0, 1);
  const double sum = std::accumulate(plan.begin(), plan.end(), 0.0);
  for (double& holding : plan) holding *= 100 / sum;
  return {build_model(columns, rows), plan};
}

/// A metabolic network whose growth needs traces of some things, and that has lost a reaction.
Planned knockout(Dice& dice) {
  std::vector<Column> columns(dice.between(10, 22));
  std::vector<Row> rows(columns.size() / 2 + 1, {0, Vector(columns.size()), 0});
  const auto any_row = [&]() -> Row& {
    return rows[dice.between(0, static_cast<int>(rows.size()) - 1)];
  };
  for (std::size_t j = 1; j < columns.size(); ++j) {
    columns[j] = {0, dice.percent(45) ? -1000.0 : dice.percent(20) ? -10 : 0, 1000};
    for (int left = dice.between(1, 4); left > 0; --left) {
      any_row().coefficients[j] = std::ldexp(dice.nonzero(1), dice.between(-1, 1));
    }
  }
  columns[0] = {-1, 0, 1000};
  for (int left = 3; left > 0; --left) {
    any_row().coefficients[0] = -std::ldexp(dice.between(1, 255), -dice.between(8, 26));
  }
  Model model = build_model(columns, rows);
  const Vector plan = solve(model).x;
  for (const int j : dice.permutation(model.columns())) {
    if (j == 0 || plan.empty() || plan[j] == 0) continue;
    model.column_lower[j] = model.column_upper[j] = 0;
    break;
  }
  return {model, plan.empty() ? Vector(model.columns()) : plan};
}

/// The exact solver's view of a case, in units so small that every amount is a whole number.
class Judge {
 public:
  Judge(const Model& model, double unit, Frontier frontier)
      : factor_(0x1p100 / unit),
        model_(with_amounts_times(model, 0x1p100)),
        frontier_(std::move(frontier)) {
    for (double& value : frontier_.plan) value = std::round(value * factor_);
  }

  [[nodiscard]] Reference best_within(double budget) const {
    Reference best = solve_exactly(budgeted(model_, frontier_, std::ceil(budget * factor_)), false);
    best.objective /= factor_;
    return best;
  }
  /// Infinite if there is no feasible point.
  [[nodiscard]] double least_change() const {
    Model lp = budgeted(model_, frontier_, infinity);
    lp.sense = Sense::minimize;
    lp.offset = 0;
    lp.cost.assign(model_.columns(), 0);
    lp.cost.resize(lp.columns(), 1);
    const Reference least = solve_exactly(lp, /*may_round=*/false);
    return least.status == Status::optimal ? least.objective / factor_ : infinity;
  }

 private:
  double factor_;
  Model model_;
  Frontier frontier_;
};

/// The curve is right if a change that differs by rounding has this objective.
void expect_on_curve(const Model& model, const Judge& judge, Frontier::Corner point, double least,
                     double amount) {
  const double room = 1e-8 * (amount + point.change);
  const double sign = model.sense == Sense::minimize ? 1 : -1;
  EXPECT_GE(sign * point.objective, sign * judge.best_within(point.change + room).objective - room);
  if (point.change - room <= least) return;
  EXPECT_LE(sign * point.objective, sign * judge.best_within(point.change - room).objective + room);
}

void check_case(Planned (*generate)(Dice&), int seed, int& recoveries) {
  Dice dice(seed);
  const auto [whole, exact_plan] = generate(dice);
  if (whole.columns() == 0) return;
  double size = 1;
  for (const double value : exact_plan) size = std::max(size, std::abs(value));
  const double unit = std::pow(10.0, dice.between(-6, 10) - std::round(std::log10(size)));
  const double amount = size * unit;
  const Model model = with_amounts_times(whole, unit);
  Frontier given;
  const int digits = dice.between(3, 8);
  for (const double value : exact_plan) {
    given.plan.push_back(std::stod(fmt::format("{:.{}g}", value * unit, digits)));
  }
  FrontierOptions options;
  given.weights.assign(model.columns(), 1);
  if (dice.percent(30)) {
    for (double& weight : given.weights) weight = dice.between(1, 8) / 2.0;
    options.column_weights = given.weights;
  }
  given.weights.resize(model.columns() + model.rows());
  if (seed % 4 != 0 && seed % 3 == 0) {
    Dice sides(seed);
    given.weights_down.resize(given.weights.size());
    for (int j = 0; j < model.columns(); ++j) {
      given.weights_down[j] = sides.percent(25) ? 0 : std::ldexp(1.0, sides.between(-3, 3));
    }
    options.weights_down = given.weights_down;
  }
  const Judge judge(whole, unit, given);
  const double least = judge.least_change();
  SCOPED_TRACE(fmt::format("seed {}: amounts of {:.2g}, {} digits, least change {}", seed, amount,
                           digits, least));

  if (seed % 4 == 0) {
    Options repairing;
    repairing.method = seed % 8 == 0 ? Method::steepest : Method::hybrid;
    repairing.start = given.plan;
    repairing.repair = repairing.ranging = true;
    const Result result = solve(model, repairing);
    const Reference best = solve_exactly(whole, /*may_round=*/false);
    ASSERT_EQ(to_string(result.status), to_string(best.status));
    EXPECT_EQ(verify_result(model, result).count, 0);
    if (best.status != Status::optimal) return;
    EXPECT_TRUE(result.ranging.has_value());
    EXPECT_NEAR(result.objective, best.objective * unit,
                1e-7 * (amount + std::abs(result.objective)));
    return;
  }

  if (least < infinity && seed % 4 > 1) {
    const double wanted = amount * std::pow(10.0, uniform(dice, -9, 0));
    options.budget = dice.percent(10) ? std::stod(fmt::format("{:.8g}", least))
                     : wanted > least ? wanted
                                      : least + wanted;
  }
  Recorder steps(10'000);
  const Result result = frontier(model, given.plan, options, &steps);
  const double budget = result.frontier.value_or(given).budget;
  ASSERT_EQ(to_string(result.status), to_string(judge.best_within(budget + 1e-8 * amount).status))
      << "budget " << budget << (result.warnings.empty() ? "" : result.warnings.back());
  const Faults faults = verify_result(model, result);
  EXPECT_EQ(faults.count, 0) << faults.first.at(0);
  recoveries += result.warnings.empty() ? 0 : 1;
  if (result.status != Status::optimal) return;
  const std::vector<Frontier::Corner> corners = result.frontier.value_or(given).corners;
  EXPECT_NEAR(corners.front().change, least, 1e-8 * amount + 1e-8 * least);
  const Frontier::Corner before = corners[dice.between(0, static_cast<int>(corners.size()) - 1)];
  expect_on_curve(model, judge, before, least, amount);
  const double end = budget < infinity ? budget : 2 * corners.back().change + amount;
  expect_on_curve(model, judge, {end, result.objective}, least, amount);
}

void sweep(Planned (*generate)(Dice&)) {
  const int count = sweep_size(200);
  int recoveries = 0;
  for (int seed = 0; seed < count; ++seed) {
    EXPECT_NO_THROW(check_case(generate, seed, recoveries)) << seed;
  }
  fmt::print("{} of {} cases needed the engine to recover\n", recoveries, count);
}

TEST(Plans, AnyShape) { sweep(any_shape); }
TEST(Plans, Funds) { sweep(fund); }
TEST(Plans, Knockouts) { sweep(knockout); }

}  // namespace
}  // namespace circuitlp::testing
