#include <gtest/gtest.h>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "circuitlp/generate.hpp"
#include "engine/methods/simplex/model_simplex.hpp"
#include "support/random_lp.hpp"
#include "support/reference.hpp"

namespace circuitlp::testing {
namespace {

bool never() { return false; }

/// Whether the method ended as it should, with a certificate that passes.
bool is_proved(const Model& model, const ModelSimplex& simplex, SimplexOutcome outcome,
               Status wanted) {
  if (wanted == Status::infeasible) {
    return outcome == SimplexOutcome::infeasible && checked_farkas(model, simplex.y());
  }
  if (wanted == Status::unbounded) {
    return outcome == SimplexOutcome::unbounded && checked_ray(model, simplex.ray());
  }
  std::vector<double> y = simplex.y();
  for (double& price : y) price *= sense_sign(model);
  return outcome == SimplexOutcome::reached &&
         proves_optimal(optimality_residuals(model, simplex.x(), y));
}

TEST(Simplex, BothMethodsAgreeWithAnExactSolver) {
  for (int seed = 0; seed < 3000; ++seed) {
    const Model original = random_lp(seed, 4 + seed % 20).model;
    const Status wanted = solve_exactly(original).status;
    const Model model = disguised(original, seed, seed % 3);
    ModelSimplex dual(model, nullptr);
    ASSERT_TRUE(is_proved(model, dual, dual.minimize_by_dual(1e-9, never), wanted)) << seed;
    ModelSimplex primal(model, nullptr);
    primal.crash();
    ASSERT_TRUE(is_proved(model, primal, primal.minimize_by_primal(1e-9, never), wanted)) << seed;
  }
}

TEST(Simplex, TheDualMethodGoesOnFromItsFactorsWhenABoundMoves) {
  Model model = generate("transport", {.sizes = {20, 30}});
  ModelSimplex simplex(model, nullptr);
  ASSERT_EQ(simplex.minimize_by_dual(1e-9, never), SimplexOutcome::reached);
  const std::int64_t cold = simplex.pivots();
  const std::vector<double> x = simplex.x();
  model.column_upper[std::ranges::max_element(x) - x.begin()] = 0;
  simplex.reload(model);
  EXPECT_FALSE(simplex.is_feasible());
  EXPECT_TRUE(is_proved(model, simplex, simplex.minimize_by_dual(1e-9, never), Status::optimal));
  EXPECT_LT(simplex.pivots() - cold, cold / 2);
}

TEST(Simplex, TheDualMethodFlipsBoundsWithoutPivots) {
  const Model model = build_model({{1, 0, 1}, {2, 0, 1}, {3, 0, 1}, {4, 0, 1}, {5, 0, 1}},
                                  {{3.5, {1, 1, 1, 1, 1}}});
  ModelSimplex simplex(model, nullptr);
  ASSERT_EQ(simplex.minimize_by_dual(1e-9, never), SimplexOutcome::reached);
  EXPECT_EQ(simplex.x(), (std::vector<double>{1, 1, 1, 0.5, 0}));
  EXPECT_EQ(simplex.pivots(), 1);
}

}  // namespace
}  // namespace circuitlp::testing
