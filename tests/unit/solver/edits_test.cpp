#include <gtest/gtest.h>

#include "support/checks.hpp"
#include "support/random_lp.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

SparseMatrix random_matrix(Dice& dice, int rows, int columns) {
  std::vector<Vector> dense(rows, Vector(columns));
  for (Vector& row : dense) {
    for (double& entry : row) entry = dice.percent(50) ? dice.nonzero(4) : 0;
  }
  return SparseMatrix::from_rows(columns, dense);
}

void edit(Solver& solver, Dice& dice) {
  const Model model = solver.model();
  const double side = dice.between(-4, 4);
  const int kind = dice.between(0, 6);
  if (kind == 0) {
    solver.add_columns(random_matrix(dice, model.rows(), 2), {side, -1}, {0, side}, {infinity, 5});
  } else if (kind == 1) {
    solver.add_rows(random_matrix(dice, 1, model.columns()), {dice.percent(20) ? side : -infinity},
                    {side});
  } else if (kind == 2 && model.columns() > 0) {
    solver.remove_columns({dice.between(0, model.columns() - 1)});
  } else if (kind == 3 && model.rows() > 0) {
    solver.remove_rows({dice.between(0, model.rows() - 1)});
  } else if (kind == 4 && model.columns() > 0) {
    Vector upper = model.column_upper;
    const int j = dice.between(0, model.columns() - 1);
    upper[j] = std::max(side, model.column_lower[j]);
    solver.set_column_bounds(model.column_lower, upper);
  } else if (kind == 5 && model.columns() > 0 && model.rows() > 0) {
    solver.update({.cost = {{dice.between(0, model.columns() - 1), side}},
                   .row_lower = {{dice.between(0, model.rows() - 1), -infinity}},
                   .sense = dice.percent(50) ? Sense::minimize : Sense::maximize});
  } else {
    Vector cost = model.cost;
    for (double& value : cost) value += dice.between(-1, 1);
    solver.set_cost(cost);
  }
}

TEST(Edits, WarmSolvesGiveTheAnswersOfColdOnes) {
  for (int seed = 0; seed < 600; ++seed) {
    Dice dice(seed);
    Options options;
    options.method = static_cast<Method>(seed % 3);
    Solver solver(random_lp(seed).model, options);
    for (int round = 0; round < 8; ++round) {
      if (dice.percent(15)) {
        solver.next_step();
      } else if (dice.percent(85)) {
        const Result result = solver.solve();
        ASSERT_EQ(result_faults(solver.model(), result, solve_exactly(solver.model())), "")
            << "seed " << seed << ", round " << round;
      }
      edit(solver, dice);
    }
  }
}

TEST(Edits, ABadUpdateChangesNothing) {
  const Model model = build_model({{1}, {1}}, {});
  Solver solver(model);
  EXPECT_EQ(refusal([&] {
              solver.update({.cost = {{0, 5}}, .row_upper = {{0, 1}}});
            }),
            "row_upper has no position 0: its size is 0");
  EXPECT_EQ(refusal([&] {
              solver.update({.cost = {{0, 5}}, .column_lower = {{1, infinity}}});
            }),
            "column_lower[1] is inf");
  EXPECT_EQ(solver.model(), model);
}

TEST(Edits, AWarmHybridFindsTheRayOfAFaintCost) {
  Options options;
  options.method = Method::hybrid;
  Solver solver(build_model({{1}, {1}}, {}), options);
  ASSERT_EQ(solver.solve().status, Status::optimal);
  solver.set_cost({1, -1e-25});
  EXPECT_EQ(solver.solve().status, Status::unbounded);
  solver.set_cost({1, 1});
  EXPECT_EQ(solver.solve().status, Status::optimal);
}

TEST(Edits, AnInvalidOneChangesNothing) {
  const Model model = build_model({{-1, 0, 4}, {-2, 0, 4}}, {{-infinity, {1, 1}, 5}});
  Solver solver(model);
  const Result before = solver.solve();
  const SparseMatrix one = SparseMatrix::from_rows(1, {{1}});
  EXPECT_THROW(solver.add_columns(one, {std::nan("")}, {0}, {1}), InputError);
  EXPECT_THROW(solver.add_columns(one, {1}, {0}, {1}, {"x1"}), InputError);
  EXPECT_THROW(solver.add_rows(one, {0}, {1}), InputError);
  EXPECT_THROW(solver.remove_columns({0, 2}), InputError);
  EXPECT_THROW(solver.remove_rows({0, 0}), InputError);
  EXPECT_EQ(solver.model(), model);
  const Result after = solver.solve();
  EXPECT_EQ(after.x, before.x);
  EXPECT_EQ(after.steps, 0);
}

}  // namespace
}  // namespace circuitlp::testing
