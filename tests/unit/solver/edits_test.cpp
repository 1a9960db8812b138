#include <gtest/gtest.h>

#include "circuitlp/generate.hpp"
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
  const int kind = dice.between(0, 8);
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
  } else if (kind >= 7 && model.columns() > 0 && model.rows() > 0) {
    Update update;
    std::vector<Vector> dense(model.rows(), Vector(model.columns()));
    for (int j = 0; j < model.columns(); ++j) {
      for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
        dense[model.matrix.index[k]][j] = model.matrix.value[k];
      }
    }
    for (int k = 0; k < 3; ++k) {
      const int i = dice.between(0, model.rows() - 1);
      const int j = dice.between(0, model.columns() - 1);
      dense[i][j] = dice.percent(40) ? 0 : dice.nonzero(4);
      update.matrix.push_back({i, j, dense[i][j]});
    }
    solver.update(update);
    EXPECT_EQ(solver.model().matrix, SparseMatrix::from_rows(model.columns(), dense));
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

/// Asks only for the sizes, so that nothing is merged. Half of the names are in use already.
void edit_unseen(Solver& solver, Dice dice) {
  const int columns = solver.columns();
  const int rows = solver.rows();
  const double side = dice.between(-4, 4);
  const int kind = dice.between(0, 6);
  std::vector<std::string> names;
  if (dice.percent(30)) names = {(kind == 0 ? "x" : "r") + std::to_string(dice.between(1, 12))};
  if (kind == 0) {
    solver.add_columns(random_matrix(dice, rows, 1), {side}, {side}, {5}, names);
  } else if (kind == 1) {
    solver.add_rows(random_matrix(dice, 1, columns), {-1e30}, {side}, names);
  } else if (kind == 2) {
    solver.remove_columns({dice.between(0, columns)});
  } else if (kind == 3) {
    solver.remove_rows({dice.between(0, rows), dice.between(0, rows)});
  } else if (kind >= 5) {
    solver.update({.matrix = {{dice.between(0, rows), dice.between(0, columns),
                               dice.percent(30) ? 0 : side}}});
  } else {
    const int row = dice.between(0, rows);
    solver.update({.cost = {{dice.between(0, columns), side}},
                   .row_lower = {{row, -infinity}},
                   .row_upper = {{row, side}}});
  }
}

TEST(Edits, ThoseThatWaitGiveTheModelAndTheAnswerOfThoseThatDoNot) {
  for (int seed = 0; seed < 300; ++seed) {
    const Options options{.method = static_cast<Method>(seed % 3), .start = {}};
    Solver waiting(random_lp(seed).model, options);
    Solver merging(random_lp(seed).model, options);
    ASSERT_EQ(waiting.solve().status, merging.solve().status);
    for (int k = 0; k < 12; ++k) {
      const Dice dice(100 * seed + k);
      ASSERT_EQ(refusal([&] { edit_unseen(waiting, dice); }),
                refusal([&] { edit_unseen(merging, dice); }));
      merging.model().validate();
    }
    const Result result = waiting.solve();
    const Model& model = waiting.model();
    ASSERT_EQ(model.matrix, merging.model().matrix) << "seed " << seed;
    ASSERT_EQ(model.cost, merging.model().cost);
    ASSERT_EQ(model.row_upper, merging.model().row_upper);
    for (int j = 0; j < model.columns(); ++j)
      ASSERT_EQ(model.column_name(j), merging.model().column_name(j));
    for (int i = 0; i < model.rows(); ++i)
      ASSERT_EQ(model.row_name(i), merging.model().row_name(i));
    ASSERT_EQ(result_faults(model, result, solve_exactly(model)), "") << "seed " << seed;
  }
}

TEST(Edits, ANameIsRefusedAtOnceAndFreedByARemoval) {
  Solver solver(build_model({{1}}, {}));
  const auto add = [&] { solver.add_rows(SparseMatrix::from_rows(1, {{1}}), {0}, {1}, {"cap"}); };
  add();
  EXPECT_EQ(refusal(add), "two rows are named cap");
  solver.remove_rows({0});
  add();
  EXPECT_EQ(solver.model().row_names, std::vector<std::string>{"cap"});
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
  EXPECT_EQ(refusal([&] {
              solver.update({.cost = {{0, 5}}, .matrix = {{0, 1, 2}}});
            }),
            "matrix has no position (0, 1): its size is 0 by 2");
  EXPECT_EQ(solver.model(), model);
}

TEST(Edits, AWarmWalkBeginsOnTheLastBasis) {
  Solver solver(generate("transport", {.sizes = {8, 12}}));
  const Result first = solver.solve();
  ASSERT_GT(first.pivots, 20);
  Vector doubled = solver.model().cost;
  for (double& cost : doubled) cost *= 2;
  solver.set_cost(doubled);
  const Result second = solver.solve();
  EXPECT_EQ(second.status, Status::optimal);
  EXPECT_EQ(second.pivots, 0);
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
