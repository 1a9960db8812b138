#include <gtest/gtest.h>

#include <map>

#include "base/cholesky/factor.hpp"
#include "support/real_lp.hpp"

namespace circuitlp::testing {
namespace {

using cholesky::Factor;
using cholesky::Graph;
using cholesky::Ordering;

/// A symmetric matrix whose diagonal dominates, and has either sign.
struct Symmetric {
  Symmetric(Dice& dice, int size, int links) : rows(size) {
    for (int k = 0; k < links; ++k) {
      const int i = dice.between(0, size - 1);
      const int j = dice.between(0, size - 1);
      if (i != j) rows[i][j] = rows[j][i] = uniform(dice, -1, 1);
    }
    for (int i = 0; i < size; ++i) {
      for (const auto& [j, _] : rows[i]) graph.neighbours.push_back(j);
      graph.start.push_back(static_cast<int>(graph.neighbours.size()));
      rows[i][i] = (dice.percent(80) ? 1 : -1) * (1.0 + static_cast<double>(graph[i].size()));
    }
  }

  /// Solves for the right side that makes x_i = i, and returns x.
  [[nodiscard]] std::vector<double> solved(int threads) const {
    const Ordering ordering = Ordering::of(graph, 1'000'000).value_or(Ordering());
    std::vector<int> node_of(rows.size());
    std::vector<double> b(rows.size());
    for (int i = 0; i < graph.size(); ++i) {
      node_of[ordering.place[i]] = i;
      for (const auto& [j, value] : rows[i]) b[ordering.place[i]] += value * j;
    }
    const auto assemble = [&](int k, double* values, const int* place) {
      for (const auto& [j, value] : rows[node_of[k]]) {
        if (ordering.place[j] >= k) values[place[ordering.place[j]]] = value;
      }
    };
    Factor factor(graph, ordering);
    Watch watch(infinity, nullptr);
    EXPECT_TRUE(factor.factorize(assemble, threads, watch));
    factor.solve(b);
    std::vector<double> x;
    for (const int place : ordering.place) x.push_back(b[place]);
    return x;
  }

  std::vector<std::map<int, double>> rows;
  Graph graph;
};

TEST(Cholesky, SolvesSparseAndDenseSystemsAlikeOnAnyNumberOfThreads) {
  for (int seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    const int size = dice.between(1, seed % 4 == 0 ? 450 : 60);
    const Symmetric matrix(dice, size, dice.between(0, 8 * size));
    const std::vector<double> x = matrix.solved(1);
    for (int i = 0; i < size; ++i) ASSERT_NEAR(x[i], i, 1e-9) << "seed " << seed;
    EXPECT_EQ(matrix.solved(3), x) << "seed " << seed;
  }
}

TEST(Cholesky, ForecastsItsEntriesAndDeclinesTooMany) {
  constexpr int size = 500;
  Graph star;  // whose hub must come last
  for (int leaf = 1; leaf < size; ++leaf) star.neighbours.push_back(leaf);
  star.neighbours.resize(2 * star.neighbours.size(), 0);
  for (int node = 0; node < size; ++node) star.start.push_back(size - 1 + node);
  EXPECT_EQ(Ordering::of(star, 2 * size - 1).value_or(Ordering()).entries, 2 * size - 1);
  EXPECT_FALSE(Ordering::of(star, 2 * size - 2));
}

}  // namespace
}  // namespace circuitlp::testing
