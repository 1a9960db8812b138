#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <set>
#include <utility>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/bitmap.hpp"
#include "base/linalg/max_tree.hpp"
#include "base/linalg/pivot_row.hpp"

namespace circuitlp {
namespace {

int below(std::mt19937& random, int limit) { return static_cast<int>(random() % limit); }

Columns random_columns(std::mt19937& random, int rows, int structurals, int per_column) {
  Columns columns;
  columns.rows = rows;
  for (int j = 0; j < structurals; ++j) {
    for (int row = 0; row < rows; ++row) {
      if (below(random, rows) >= per_column) continue;
      columns.terms.push_back(
          {row, (below(random, 2) == 0 ? -1 : 1) * (1 + below(random, 8) / 4.0)});
    }
    columns.close_column();
  }
  columns.append_logicals();
  return columns;
}

std::vector<double> spread(std::span<const Term> terms, int size) {
  std::vector<double> dense(size);
  for (const Term& term : terms) dense[term.index] = term.value;
  return dense;
}

/// The largest entry of B x - b.
double residual(const Columns& columns, std::span<const Term> x, std::span<const Term> b) {
  std::vector<double> left = spread(b, columns.rows);
  for (const Term& basic : x) {
    for (const Term& term : columns[basic.index]) left[term.index] -= basic.value * term.value;
  }
  return std::abs(std::ranges::max(left, {}, [](double value) { return std::abs(value); }));
}

struct Shape {
  int rows;
  int per_column;
};

class Exchanges : public ::testing::TestWithParam<Shape> {};

// The shapes reach the sparse sweeps, the flat sweeps and the dense elimination.
INSTANTIATE_TEST_SUITE_P(Basis, Exchanges,
                         ::testing::Values(Shape{1, 1}, Shape{30, 30}, Shape{70, 4},
                                           Shape{400, 1}));

TEST_P(Exchanges, KeepEverySolveRight) {
  std::mt19937 random(7);
  const int rows = GetParam().rows;
  const Columns columns = random_columns(random, rows, 2 * rows, GetParam().per_column);
  Basis basis(columns);
  PackedVector column(rows);
  PackedVector rho(rows);
  PackedVector tau(rows);
  std::vector<double> wanted(rows);
  int exchanges = 0;
  for (int round = 0; round < 1500; ++round) {
    const int q = below(random, columns.variables());
    if (basis.contains(q) || columns[q].empty()) continue;
    basis.solve(rho, tau);
    basis.solve_entering(q, column, rho, tau, wanted);
    ASSERT_LT(residual(columns, column, columns[q]), 1e-8);
    ASSERT_LT(residual(columns, tau, rho), 1e-8);
    for (int k = 0; k < tau.size(); ++k) ASSERT_NEAR(wanted[k], tau.begin()[k].value, 1e-8);

    const Term leaving = std::ranges::max(column, {}, [](Term t) { return std::abs(t.value); });
    basis.solve_leaving(leaving.index, rho);
    const std::vector<double> y = spread(rho, rows);
    basis.for_each(
        [&](int j) { EXPECT_NEAR(columns.dot(j, y), j == leaving.index ? 1 : 0, 1e-8); });
    basis.exchange(leaving.value);
    ++exchanges;
    ASSERT_TRUE(basis.contains(q) && !basis.contains(leaving.index));
    ASSERT_TRUE(!basis.stale() || basis.factorize());
  }
  EXPECT_GT(exchanges, 500);
}

TEST(Basis, IsFactorisedRightWithRowsThatAreInEveryColumn) {
  std::mt19937 random(5);
  const int rows = 1200;
  Columns columns;
  columns.rows = rows;
  for (int j = 0; j < rows; ++j) {  // a ring, which has no singleton, and two long rows
    const int ring = rows - 2;
    columns.terms.push_back({j % ring, 400.0 + below(random, 4)});
    columns.terms.push_back({(j + 1 + j / ring) % ring, -1});
    columns.terms.push_back({ring, 1 + below(random, 64) / 64.0});
    if (j % 3 != 1) columns.terms.push_back({ring + 1, 1 + below(random, 64) / 64.0});
    columns.close_column();
  }
  columns.append_logicals();
  std::vector<int> all(rows);
  std::iota(all.begin(), all.end(), 0);
  Basis basis(columns);
  ASSERT_TRUE(basis.factorize(all));
  PackedVector column(rows);
  for (const int j : {rows, 2 * rows - 2, 2 * rows - 1}) {
    basis.solve_entering(j, column);
    EXPECT_LT(residual(columns, column, columns[j]), 1e-8);
  }
}

TEST_P(Exchanges, AnySetOfColumnsGivesABasisThatSpansThem) {
  std::mt19937 random(11);
  const int rows = GetParam().rows;
  const Columns columns = random_columns(random, rows, 2 * rows, GetParam().per_column);
  Basis basis(columns);
  PackedVector column(rows);
  for (const int count : {rows / 2, rows, 2 * rows}) {
    std::vector<int> offered(count);
    std::iota(offered.begin(), offered.end(), 0);
    basis.factorize(offered);
    for (const int j : offered) {
      basis.solve_entering(j, column);
      EXPECT_LT(residual(columns, column, columns[j]), 1e-7);
      for (const Term& term : column)
        EXPECT_TRUE(term.index < count || std::abs(term.value) < 1e-7);
    }
  }
}

TEST(Basis, ReplacesADependentColumnByALogical) {
  Columns columns;
  columns.rows = 2;
  for (const double factor : {1.0, -3.0}) {
    columns.terms.insert(columns.terms.end(), {{0, factor}, {1, 2 * factor}});
    columns.close_column();
  }
  columns.append_logicals();
  Basis basis(columns);
  EXPECT_FALSE(basis.factorize(std::vector{0, 1}));
  EXPECT_NE(basis.contains(0), basis.contains(1));
  EXPECT_NE(basis.contains(2), basis.contains(3));
}

TEST(MaxTree, FindsTheFirstLargestKey) {
  std::mt19937 random(3);
  std::vector<double> keys(2500);
  MaxTree tree(static_cast<int>(keys.size()));
  EXPECT_EQ(tree.argmax(), -1);
  for (int round = 0; round < 2000; ++round) {
    const int index = round % 3 == 2 ? tree.argmax() : below(random, 2500);
    keys[index] = round % 3 == 2 ? 0 : 1 + below(random, 50);
    tree.set(index, keys[index]);
    if (round % 500 == 0) {
      keys.resize(tree.padded_size());
      tree.set_all([&](int first, simd::Lanes& four) { four = simd::at(&keys[first]).lanes; });
    }
    ASSERT_EQ(tree.argmax(), std::ranges::max_element(keys) - keys.begin());
  }
}

TEST(MaxTree, FindsKeysOfAnySizeAmongVeryMany) {
  std::mt19937 random(4);
  constexpr int size = 200'000;
  const std::vector<double> sizes = {1e-300, 1e-9, 1, 1 + 1e-12, 1e300, infinity};
  MaxTree tree(size);
  std::set<std::pair<double, int>> negated;
  for (int round = 0; round < 3000; ++round) {
    const int index = below(random, size);
    if (tree[index] > 0) continue;
    tree.set(index, sizes[round % sizes.size()]);
    negated.emplace(-tree[index], index);
  }
  for (const auto& [key, index] : negated) {
    ASSERT_EQ(tree.argmax(), index) << key;
    tree.set(index, 0);
  }
  EXPECT_EQ(tree.argmax(), -1);
}

TEST(Marks, SweepsInOrderWhatIsAddedOnTheWay) {
  constexpr int range = 300'000;
  for (const int stride : {1, 63, 4096, 70'001}) {
    std::vector<int> expected;
    for (int index = 5; index < range; index += stride) expected.push_back(index);
    Marks marks(range);
    std::vector<int> seen;
    marks.add(5);
    marks.ascend([&](int index) {
      seen.push_back(index);
      if (index + stride < range) marks.add(index + stride);
    });
    EXPECT_EQ(seen, expected);

    marks.clear();
    seen.clear();
    marks.add(expected.back());
    marks.drain([&](int index) {
      seen.push_back(index);
      if (index > 5) marks.add(index - stride);
    });
    std::ranges::reverse(seen);
    EXPECT_EQ(seen, expected);
    marks.ascend([](int index) { ADD_FAILURE() << index << " is left"; });
  }
}

TEST(PivotRow, CoversTheListedVariablesAlone) {
  std::mt19937 random(5);
  const Columns columns = random_columns(random, 60, 200, 3);
  PivotRow row(columns, columns.variables());
  std::vector<bool> listed(columns.variables(), true);
  PackedVector rho(columns.rows);
  for (int round = 0; round < 200; ++round) {
    const int changed = below(random, columns.variables());
    listed[changed] = !listed[changed];
    row.set_listed(changed, listed[changed]);
    rho.clear();
    for (int i = round % 7; i < columns.rows; i += round % 2 == 0 ? 1 : 40) rho.push(i, i + 1);
    row.compute(rho);
    const std::vector<double> y = spread(rho, columns.rows);
    for (int j = 0; j < columns.variables(); ++j) {
      ASSERT_EQ(row.alpha()[j], listed[j] ? columns.dot(j, y) : 0);
      const bool announced = row.dense() || std::ranges::count(row.support(), j) > 0;
      ASSERT_TRUE(announced || row.alpha()[j] == 0);
      row.alpha()[j] = 0;
    }
  }
}

}  // namespace
}  // namespace circuitlp
