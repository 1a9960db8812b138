#include "circuitlp/generate.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <set>

#include "circuitlp/solve.hpp"
#include "support/refusal.hpp"

namespace circuitlp {
namespace {

using Sizes = std::vector<std::int64_t>;

const std::vector<std::pair<std::string, Sizes>> samples = {
    {"partition", {1, 1}}, {"partition", {3, 7}},   {"partition", {30, 4}},
    {"spindle", {1, 1}},   {"spindle", {3, 3, 0}},  {"spindle", {6, 9, 4}},
    {"assignment", {1}},   {"assignment", {8}},     {"transport", {1, 1}},
    {"transport", {9, 4}}, {"circulation", {2, 2}}, {"circulation", {12, 50}},
    {"klee-minty", {1}},   {"klee-minty", {22}}};

/// A hash of the model's finite numbers, which must be whole.
std::uint64_t digest(const Model& model) {
  std::uint64_t hash = 0;
  for (const auto* numbers : {&model.cost, &model.matrix.value, &model.column_lower,
                              &model.column_upper, &model.row_lower, &model.row_upper}) {
    for (const double number : *numbers) {
      EXPECT_EQ(number, std::round(number));
      if (std::isfinite(number)) hash = 31 * hash + static_cast<std::int64_t>(number);
    }
  }
  for (const int row : model.matrix.index) hash = 31 * hash + row;
  return hash % 1'000'000'007;
}

TEST(Generate, EveryModelHasAnOptimum) {
  for (const auto& [family, sizes] : samples) {
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      const Model model = generate(family, {sizes, seed});
      EXPECT_EQ(solve(model).status, Status::optimal) << model.name << " seed " << seed;
    }
  }
}

// Published benchmarks name a model by its sizes and its seed, so these must never change.
TEST(Generate, TheModelsAreFixed) {
  EXPECT_EQ(digest(generate("partition")), 747034305U);
  EXPECT_EQ(digest(generate("spindle", {{20, 40, 5}})), 633381422U);
  EXPECT_EQ(digest(generate("assignment")), 65225774U);
  EXPECT_EQ(digest(generate("transport")), 94288306U);
  EXPECT_EQ(digest(generate("circulation")), 629237430U);
  // The first output of SplitMix64 from the seed 0.
  EXPECT_EQ(generate("assignment", {{1}, 0, 1'000'000'000}).cost[0],
            1 + 0xe220a8397b1dcdaf % 1'000'000'000);
  EXPECT_NE(generate("assignment", {{}, 1}).cost, generate("assignment", {{}, 2}).cost);
}

TEST(Generate, CostsFillTheirRange) {
  const auto costs = [](const char* family) {
    const Model model = generate(family, {.sizes = {}, .max_cost = 2});
    return std::set<double>(model.cost.begin(), model.cost.end());
  };
  EXPECT_EQ(costs("assignment"), (std::set<double>{1, 2}));
  EXPECT_EQ(costs("partition"), (std::set<double>{1, 2}));
  EXPECT_EQ(costs("circulation"), (std::set<double>{-2, -1, 0, 1, 2}));
}

TEST(Generate, EachFacetOfASpindleHoldsOneApexAndTheFarOneIsOptimal) {
  const Model model = generate("spindle", {{5, 8, 3}});
  ASSERT_EQ(model.rows(), 8 + 8 + 3);
  std::vector<double> at_far(model.rows());
  for (std::size_t k = 0; k < model.matrix.value.size(); ++k) {
    at_far[model.matrix.index[k]] += model.matrix.value[k];
  }
  for (int i = 0; i < model.rows(); ++i) {
    EXPECT_GT(at_far[i], 0);
    EXPECT_EQ(model.row_lower[i], i < 8 || i >= 16 ? 0 : -infinity);
    EXPECT_EQ(model.row_upper[i], i < 8 ? infinity : at_far[i]);
  }
  EXPECT_NEAR(solve(model).objective, std::accumulate(model.cost.begin(), model.cost.end(), 0.0),
              1e-8);
}

TEST(Generate, KleeMintyIsTheClassicCube) {
  const Model model = generate("klee-minty", {{3}});
  EXPECT_EQ(model.cost, (std::vector<double>{4, 2, 1}));
  EXPECT_EQ(model.matrix, SparseMatrix::from_rows(3, {{1, 0, 0}, {4, 1, 0}, {8, 4, 1}}));
  EXPECT_EQ(model.row_upper, (std::vector<double>{5, 25, 125}));
}

TEST(Generate, RefusesWhatItCannotMake) {
  const auto refusal = [](const char* family, const GenerateOptions& options) {
    return testing::refusal([&] { (void)generate(family, options); });
  };
  EXPECT_EQ(refusal("partition", {{0}}), "partition: items must be at least 1, not 0");
  EXPECT_EQ(refusal("spindle", {{5, 4}}), "spindle: facets must be at least 5, not 4");
  EXPECT_EQ(refusal("klee-minty", {{23}}), "klee-minty: dimension must be at most 22, not 23");
  EXPECT_EQ(refusal("assignment", {{100'000}}),
            "assignment: these sizes need 20000000000 nonzeros, and the most is 50000000");
  EXPECT_NE(refusal("transport", {{INT64_MAX, INT64_MAX}}), "");
  EXPECT_NE(refusal("assignment", {{3, 3}}), "");
  EXPECT_NE(refusal("assignment", {{3}, 1, 0}), "");
  EXPECT_NE(refusal("knapsack", {}).find("circulation"), std::string::npos);
}

}  // namespace
}  // namespace circuitlp
