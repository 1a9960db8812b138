#include "engine/methods/presolve/presolve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "engine/methods/simplex/model_simplex.hpp"
#include "support/random_lp.hpp"
#include "support/reference.hpp"

namespace circuitlp::testing {
namespace {

Presolved reduce(const Model& model, bool with_cost) {
  Watch watch(infinity, nullptr);
  return presolved(model, with_cost, watch);
}

bool never() { return false; }

TEST(Presolve, RestoresAnOptimumWithItsDualsAndABasis) {
  int emptied = 0;
  for (int seed = 0; seed < 4000; ++seed) {
    const Model model = random_lp(seed, 4 + seed % 12).model;
    const Reference expected = solve_exactly(model);
    const Presolved reduced = reduce(model, /*with_cost=*/true);
    ASSERT_EQ(solve_exactly(reduced.model).status == Status::optimal,
              expected.status == Status::optimal)
        << seed;
    if (expected.status != Status::optimal) continue;
    emptied += reduced.model.rows() == 0 && model.rows() > 3 ? 1 : 0;
    ModelSimplex simplex(reduced.model, nullptr);
    ASSERT_EQ(simplex.minimize_by_dual(1e-9, never), SimplexOutcome::reached) << seed;
    Solution whole = reduced.restore({simplex.x(), simplex.y(), simplex.basic()});
    for (double& price : whole.y) price *= sense_sign(model);
    ASSERT_TRUE(proves_optimal(optimality_residuals(model, whole.x, whole.y))) << seed;
    ASSERT_EQ(std::ssize(whole.basis), model.rows()) << seed;
    std::vector<int> factorised =
        ModelSimplex(model, nullptr, guess_at(model, whole.x, whole.basis)).basic();
    std::ranges::sort(factorised);
    ASSERT_EQ(factorised, whole.basis) << seed;
  }
  EXPECT_GT(emptied, 200);
}

TEST(Presolve, CopiesALongRowForOneSlackAlone) {
  const int columns = 2000;
  Model model;
  model.matrix = SparseMatrix::from_rows(columns, {std::vector<double>(columns, 1)});
  model.cost.assign(columns, 0);
  model.column_lower.assign(columns, 0);
  model.column_upper.assign(columns, 1);
  model.row_lower = model.row_upper = {1000};
  // Otherwise the copies use up its budget before it sees that all the columns are parallel.
  EXPECT_EQ(reduce(model, /*with_cost=*/true).model.columns(), 0);
}

TEST(Presolve, WithoutTheCostRestoresAPointOrAFarkasProof) {
  for (int seed = 0; seed < 4000; ++seed) {
    const Model model = random_lp(seed, 4 + seed % 12).model;
    const Presolved reduced = reduce(model, /*with_cost=*/false);
    ModelSimplex simplex(reduced.model, nullptr);
    if (simplex.find_feasible_by_dual(never) == SimplexOutcome::reached) {
      const std::vector<double> no_prices(reduced.model.rows());
      const Solution whole = reduced.restore({simplex.x(), no_prices, simplex.basic()});
      ASSERT_LE(worst_violation(model, whole.x).relative, 1e-9) << seed;
    } else {
      const auto farkas = reduced.postsolve.undo_farkas(reduced.model, simplex.y());
      ASSERT_TRUE(checked_farkas(model, farkas)) << seed;
    }
  }
}

TEST(Presolve, DoesNotSendAColumnToAFarBound) {
  const Model model = build_model({{0, 0, 1e15}, {1, 0, 1}}, {{3, {1, 1}}});
  const Presolved reduced = reduce(model, /*with_cost=*/true);
  ASSERT_EQ(reduced.model.columns(), 0);
  EXPECT_EQ(reduced.restore({}).x, (std::vector<double>{3, 0}));
}

}  // namespace
}  // namespace circuitlp::testing
