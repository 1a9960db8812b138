#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <new>
#include <vector>

#include "circuitlp/generate.hpp"
#include "circuitlp/solve.hpp"
#include "engine/engine.hpp"
#include "support/build_model.hpp"
#include "walk/descent/descent.hpp"

namespace {
std::size_t allocations = 0;  // NOLINT(*-avoid-non-const-global-variables)
}

// NOLINTBEGIN(*-no-malloc)
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size);
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
// NOLINTEND(*-no-malloc)

namespace circuitlp::testing {
namespace {

TEST(Descent, AllocatesNothingWhileItWalks) {
  for (const Model& model :
       {generate("transport", {.sizes = {30, 60}}), generate("circulation", {.sizes = {300}}),
        generate("spindle", {.sizes = {25}})}) {
    Watch watch(infinity, nullptr);
    const Options options;
    Walker walker(model, find_start(model, watch).x, options, watch);
    ASSERT_TRUE(descend(walker, options));
    const std::size_t before = allocations;
    std::size_t at_last_step = before;
    int steps = 0;
    for (; descend(walker, options); ++steps) at_last_step = allocations;
    EXPECT_GT(before, 0U);
    EXPECT_GT(steps, 10);
    EXPECT_EQ(at_last_step, before) << model.name;
  }
}

TEST(Descent, TurnsManyOffendersAtOnce) {
  // Raising x moves every row, and no row has a side at first.
  constexpr int rows = 200;
  std::vector<std::vector<double>> entries(rows);
  for (int i = 0; i < rows; ++i) entries[i] = {0.01, 1e-5 * i};
  Model model;
  model.cost = {-1, 0};
  model.matrix = SparseMatrix::from_rows(2, entries);
  model.column_lower = {0, 0};
  model.column_upper = {infinity, infinity};
  model.row_lower.assign(rows, -infinity);
  model.row_upper.assign(rows, 10);
  Options options;
  options.start = {1, 1};
  Solver solver(model, options);
  const Step* step = solver.next_step();
  ASSERT_NE(step, nullptr);
  EXPECT_NEAR(step->steepness, -1 / (1 + 0.01 * rows), 1e-12);
  EXPECT_LT(step->pivots, 10);
}

/// Counted work for each pivot, on a circulation that is this many small ones in a chain.
double work_per_pivot(int parts) {
  const Model part = generate("circulation", {.sizes = {40}});
  Model model;
  SparseMatrix& matrix = model.matrix;
  const auto add_arc = [&](int first, int second, double sign, double cost, double capacity) {
    matrix.index.insert(matrix.index.end(), {first, second});
    matrix.value.insert(matrix.value.end(), {sign, -sign});
    matrix.start.push_back(2 * ++matrix.columns);
    model.cost.push_back(cost);
    model.column_upper.push_back(capacity);
  };
  for (; matrix.rows < parts * part.rows(); matrix.rows += part.rows()) {
    for (int j = 0; j < part.columns(); ++j) {
      const int k = part.matrix.start[j];
      add_arc(matrix.rows + part.matrix.index[k], matrix.rows + part.matrix.index[k + 1],
              part.matrix.value[k], part.cost[j], part.column_upper[j]);
    }
    if (matrix.rows > 0) add_arc(matrix.rows - 1, matrix.rows, 1, 1, 5);
  }
  model.column_lower.resize(matrix.columns);
  model.row_lower = model.row_upper = std::vector<double>(matrix.rows);
  model.validate();
  Watch watch(infinity, nullptr);
  Walker walker(model, model.column_lower, Options(), watch);
  while (descend(walker, Options())) {
  }
  EXPECT_EQ(walker.conclude().status, Status::optimal);
  return static_cast<double>(walker.work()) / static_cast<double>(walker.pivots());
}

TEST(Descent, APivotOnANetworkCostsNoMoreForTheRestOfTheTree) {
  EXPECT_LT(work_per_pivot(300), 2 * work_per_pivot(10));
}

TEST(Descent, FaceDirectionsTakeFewerStepsWhereCostsAreTied) {
  for (const Model& model : {generate("assignment", {.sizes = {60}, .max_cost = 5}),
                             generate("partition", {.sizes = {200, 5}, .max_cost = 5})}) {
    Options options;
    const Result circuits = solve(model, options);
    options.directions = Directions::face;
    const Result faces = solve(model, options);
    EXPECT_EQ(faces.status, Status::optimal);
    EXPECT_EQ(faces.objective, circuits.objective);
    EXPECT_LE(faces.steps, 0.85 * static_cast<double>(circuits.steps)) << model.name;
  }
}

TEST(Descent, TheSizeOfTheCostsDoesNotMatter) {
  Model model = generate("spindle", {.sizes = {12}});
  const Result plain = solve(model);
  const std::vector<double> cost = model.cost;
  for (const double factor : {1e-18, 1e18}) {
    for (int j = 0; j < model.columns(); ++j) model.cost[j] = factor * cost[j];
    const Result scaled = solve(model);
    EXPECT_EQ(scaled.status, Status::optimal);
    EXPECT_NEAR(scaled.objective / factor, plain.objective, 1e-9 * plain.objective);
  }
}

TEST(Descent, ProvesOptimalityBesideHugeBounds) {
  Model model = generate("transport", {.sizes = {15, 30}});
  for (double& cost : model.cost) cost = std::sqrt(cost);
  const Result plain = solve(model);
  model.column_upper.assign(model.columns(), 1e15);
  const Result bounded = solve(model);
  EXPECT_EQ(bounded.status, Status::optimal);
  EXPECT_NEAR(bounded.objective, plain.objective, 1e-9 * plain.objective);
}

TEST(Descent, CostsThatCancelAlongALineAreNoSlope) {
  const Model model = build_model({{-6, -infinity}, {-0.03, -infinity}},
                                  {{-1e-4, {2e-4, 1.0000000000000002e-6}, -1e-4}});
  const Result result = solve(model);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, 3, 1e-9);
}

TEST(Descent, TakesNoStepForAGainThatIsRoundingError) {
  // The only circuit of the first three columns is (1, 1, 1), along which large costs cancel.
  const Model model = build_model(
      {{100000.1, 0, 2}, {200000.2, 0, 2}, {-300000.3, 0, 2}, {1e-6}, {1e-6}, {1e-6}, {1e-6}},
      {{0, {1, 1, -2, 0, 0, 0, 0}, 0}, {0, {1, -2, 1, 0, 0, 0, 0}, 0}});
  Options options;
  options.start = {1, 1, 1, 0, 0, 0, 0};
  for (const Oracle oracle :
       {Oracle::parametric, Oracle::dual, Oracle::primal, Oracle::interior, Oracle::cold}) {
    options.oracle = oracle;
    const Result result = solve(model, options);
    EXPECT_EQ(result.status, Status::optimal) << static_cast<int>(oracle);
    EXPECT_EQ(result.steps, 0) << static_cast<int>(oracle);
  }
}

}  // namespace
}  // namespace circuitlp::testing
