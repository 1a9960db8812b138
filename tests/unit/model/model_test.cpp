#include "circuitlp/model.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "base/model/certificate.hpp"
#include "base/model/norm.hpp"
#include "base/model/stacked.hpp"
#include "base/support/text.hpp"
#include "support/build_model.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

using Vector = std::vector<double>;

TEST(SparseMatrix, SumsEntriesAndDropsZeros) {
  const auto matrix = SparseMatrix::from_entries(
      3, 3, {{2, 0, 1}, {0, 2, 4}, {0, 0, 5}, {2, 0, 2}, {1, 1, 7}, {1, 1, -7}});
  EXPECT_EQ(matrix.start, (std::vector{0, 2, 2, 3}));
  EXPECT_EQ(matrix.index, (std::vector{0, 2, 0}));
  EXPECT_EQ(matrix.value, (Vector{5, 3, 4}));
  EXPECT_EQ(matrix, SparseMatrix::from_rows(3, {{5, 0, 4}, {0, 0, 0}, {3, 0, 0}}));
}

TEST(SparseMatrix, RefusesEntriesThatDoNotFit) {
  EXPECT_EQ(refusal([] {
              SparseMatrix::from_entries(1, 2, {{1, 0, 1}});
            }),
            "the entry at (1, 0) is outside a 1 by 2 matrix");
  EXPECT_EQ(refusal([] { SparseMatrix::from_entries(-1, 2, {}); }),
            "a matrix cannot have -1 rows and 2 columns");
  EXPECT_EQ(refusal([] {
              SparseMatrix::from_rows(2, {{1, 2}, {1}});
            }),
            "the row at index 1 has 1 entries, but there are 2 columns");
}

TEST(Model, IsBuiltFromThePapersForm) {
  const auto a = SparseMatrix::from_rows(2, {{1, 1}});
  const auto b = SparseMatrix::from_rows(2, {{-1, 0}, {0, 2}});
  EXPECT_EQ(Model::from_polyhedron(a, {3}, b, {0, 5}, {1, -1}),
            build_model({{1, -infinity}, {-1, -infinity}},
                        {{3, {1, 1}, 3}, {-infinity, {-1, 0}, 0}, {-infinity, {0, 2}, 5}}));
  EXPECT_EQ(Model::from_polyhedron({}, {}, b, {0, 5}, {1, -1}).rows(), 2);
  EXPECT_EQ(refusal([&] {
              Model::from_polyhedron(a, {3}, b, {0}, {1, -1});
            }),
            "d has 1 entries, but there are 2 rows in B");
  EXPECT_EQ(refusal([&] {
              Model::from_polyhedron(a, {3}, b, {0, 5}, {1});
            }),
            "c has 1 entries, but there are 2 columns in A");
}

TEST(Model, ValidationNamesThePlaceAndTheCause) {
  const Model valid = build_model({{1}, {2}}, {{1, {1, 2}}, {0, {3, 4}, 9}});
  const std::vector<std::pair<std::function<void(Model&)>, std::string>> edits = {
      {[](Model& m) { m = {}; }, ""},
      {[](Model& m) { m.row_lower[1] = 10; }, ""},
      {[](Model& m) { m.cost.pop_back(); }, "cost has 1 entries, but there are 2 columns"},
      {[](Model& m) { m.row_upper.clear(); }, "row_upper has 0 entries, but there are 2 rows"},
      {[](Model& m) { m.cost[1] = NAN; }, "the cost of column x2 is nan"},
      {[](Model& m) { m.offset = infinity; }, "the objective's constant is inf"},
      {[](Model& m) { m.matrix.value[1] = -infinity; },
       "the coefficient of column x1 in row r2 is -inf"},
      {[](Model& m) { m.column_lower[0] = infinity; }, "the lower bound of column x1 is inf"},
      {[](Model& m) { m.row_upper[1] = NAN; }, "the upper bound of row r2 is nan"},
      {[](Model& m) { m.matrix.index[1] = 0; }, "the matrix has two entries at (0, 0)"},
      {[](Model& m) { m.matrix.index[3] = 2; },
       "the matrix has an entry at (2, 1), outside its 2 rows"},
      {[](Model& m) { m.matrix.start[1] = 9; },
       "the matrix has column starts out of order at index 1"},
      {[](Model& m) { m.matrix.start.clear(); },
       "the matrix has 0 column starts, but needs one more than its 2 columns"},
      {[](Model& m) { m.matrix.value.pop_back(); },
       "the matrix has column starts from 0 to 4, but 4 row indices and 3 values"},
      {[](Model& m) {
         m.row_names = {"a\n", "a\n"};
       },
       "two rows are named a\\x0a"},
      {[](Model& m) { m.column_names = {"a"}; },
       "the list of names has 1 entries, but there are 2 columns"},
  };
  for (const auto& [edit, message] : edits) {
    Model model = valid;
    edit(model);
    EXPECT_EQ(refusal([&] { model.validate(); }), message);
  }
}

TEST(Text, EscapesWhatATerminalWouldObey) {
  EXPECT_EQ(printable("cost é 費 \U0001F600"), "cost é 費 \U0001F600");
  EXPECT_EQ(printable("a\x1b[2J\x7f"), "a\\x1b[2J\\x7f");
  EXPECT_EQ(printable("\xc2\x9b"), "\\xc2\\x9b");                    // a C1 control
  EXPECT_EQ(printable("\xe2\x80\xa8"), "\\xe2\\x80\\xa8");           // a line separator
  EXPECT_EQ(printable("caf\xe9 \xe8"), "caf\\xe9 \\xe8");            // Latin-1
  EXPECT_EQ(printable("\xc0\xaf"), "\\xc0\\xaf");                    // overlong
  EXPECT_EQ(printable("\xed\xa0\x80"), "\\xed\\xa0\\x80");           // a surrogate
  EXPECT_EQ(printable("\xf4\x90\x80\x80"), "\\xf4\\x90\\x80\\x80");  // beyond Unicode
}

TEST(Stacked, WeighsEachVariableByItsRowsOfB) {
  const Model model = build_model({{0, -infinity}, {0, 0, 1}}, {{2, {1, 1}, 2}, {0, {1, -3}}});
  const Stacked stacked(model);
  EXPECT_EQ((Vector{stacked.weight(0), stacked.weight(1), stacked.weight(2), stacked.weight(3)}),
            (Vector{0, 2, 0, 1}));
  const Sums z = stacked.values(Vector{1, -1});
  EXPECT_EQ(z.value, (Vector{1, -1, 0, 4}));
  EXPECT_EQ(z.size, (Vector{1, 1, 2, 4}));
  EXPECT_EQ(Norm(model).of(z.value), 6);
}

/// The optimum is 5 at (1, 2), with the duals (1, 1).
Model corner() { return build_model({{1}, {2}}, {{3, {1, 1}}, {2, {0, 1}, 7}}); }

bool is_optimal(const Model& model, const Vector& x, const Vector& y) {
  return proves_optimal(optimality_residuals(model, x, y));
}

TEST(Certificate, FindsTheWorstViolationInRelativeTerms) {
  const Model model =
      build_model({{0}, {0}}, {{-infinity, {1000, 0}, 990}, {-infinity, {0, 1}, 0}});
  const Violation worst = worst_violation(model, Vector{1, 1});
  EXPECT_EQ(worst.bound, (Bound{.is_row = true, .index = 1, .is_upper = true}));
  EXPECT_EQ(worst.absolute, 1);
  EXPECT_EQ(worst.relative, 0.5);
  EXPECT_EQ(worst_violation(model, Vector{0.5, 0}).relative, 0);
}

TEST(Certificate, OptimalityNeedsFeasibilityOnBothSidesAndNoGap) {
  Model model = corner();
  EXPECT_TRUE(is_optimal(model, {1, 2}, {1, 1}));
  EXPECT_FALSE(is_optimal(model, {3, 1}, {1, 1}));        // infeasible at the right objective
  EXPECT_FALSE(is_optimal(model, {1.00001, 2}, {1, 1}));  // a gap
  EXPECT_FALSE(is_optimal(model, {1, 2}, {5.0 / 3, 0}));  // no gap, but x1 has no upper bound
  model.sense = Sense::maximize;
  model.offset = 10;
  EXPECT_FALSE(is_optimal(model, {1, 2}, {1, 1}));
  model.cost = {-1, -2};
  EXPECT_TRUE(is_optimal(model, {1, 2}, {-1, -1}));
  EXPECT_EQ(objective_value(model, Vector{1, 2}), 5);
  EXPECT_EQ(reduced_costs(model, Vector{-1, 0}), (Vector{0, -1}));
}

TEST(Certificate, NothingIsProvedByANanAnOverflowOrAWrongSize) {
  const Model open = build_model({{-1}, {0}}, {{0, {4, 4}}});
  const Model empty = build_model({{0}}, {{-infinity, {1}, -1}, {0, {1}}});
  ASSERT_TRUE(proves_unbounded(open, Vector{1, 0}));
  ASSERT_TRUE(proves_infeasible(empty, Vector{-1, 0}));
  for (const double bad : {std::nan(""), infinity, -infinity}) {
    EXPECT_EQ(worst_violation(open, Vector{0, bad}).relative, infinity);
    EXPECT_FALSE(is_optimal(corner(), {1, bad}, {1, 1}));
    EXPECT_FALSE(is_optimal(corner(), {1, 2}, {1, bad}));
    EXPECT_FALSE(proves_unbounded(open, Vector{1, bad}));
    EXPECT_FALSE(proves_infeasible(empty, Vector{-1, bad}));
  }
  EXPECT_EQ(worst_violation(open, Vector{1e308, 1e308}).relative, infinity);
  EXPECT_FALSE(is_optimal(corner(), {1, 2}, {}));
  EXPECT_FALSE(is_optimal(corner(), {}, {1, 1}));
  EXPECT_FALSE(proves_unbounded(open, Vector{1}));
  EXPECT_FALSE(proves_unbounded(open, Vector{0, 0}));
  EXPECT_FALSE(proves_infeasible(empty, Vector{0, 0}));
}

TEST(Certificate, ARayMustImproveInTheModelsSense) {
  Model model = build_model({{-1}, {0}}, {{0, {1, -1}, 5}});
  EXPECT_TRUE(proves_unbounded(model, Vector{1e-30, 1e-30}));
  EXPECT_FALSE(proves_unbounded(model, Vector{1, 0}));
  model.sense = Sense::maximize;
  EXPECT_FALSE(proves_unbounded(model, Vector{1, 1}));
  model.cost = {0.1 + 0.2, -0.3};  // improves by rounding alone
  EXPECT_FALSE(proves_unbounded(model, Vector{1, 1}));
  model.cost = {1e-20, 0};
  EXPECT_TRUE(proves_unbounded(model, Vector{1, 1}));
}

TEST(Certificate, BadScalingCannotPassAFalseRay) {
  EXPECT_FALSE(checked_ray(build_model({{-1}}, {{-infinity, {1e-15}, 1}}), Vector{1}));
  const Model capped = build_model({{-1}, {0, 0, 1}}, {{0, {1, -1e15}, 0}});
  EXPECT_FALSE(proves_unbounded(capped, Vector{1, 1e-15}));
  EXPECT_FALSE(checked_ray(capped, Vector{1, 1e-15}));
  const Model wedge = build_model({{-1}, {0}}, {{0, {1, -1}, 0}, {-1, {1, -1 - 1e-9}}});
  EXPECT_FALSE(checked_ray(wedge, Vector{1, 1}));
}

TEST(Certificate, BadScalingCannotPassAFalseFarkasProof) {
  EXPECT_FALSE(checked_farkas(build_model({{0}}, {{1, {1e-15}}}), Vector{1}));
  const Model wedge = build_model({{0}, {0}}, {{1, {1, -1}}, {-infinity, {1, -1 - 1e-9}, 0}});
  EXPECT_FALSE(checked_farkas(wedge, Vector{1, -1}));
  const Model touching = build_model({{0, 0, 0.3}}, {{0.1 + 0.2, {1}}});  // by rounding alone
  EXPECT_FALSE(proves_infeasible(touching, Vector{1}));
  EXPECT_TRUE(proves_infeasible(build_model({{0, 0, 1e-20}}, {{2e-20, {1}}}), Vector{1}));
}

TEST(Certificate, NoiseIsDroppedFromAProof) {
  const Model open = build_model({{-1}, {0, -infinity}}, {{0, {0, 1}, 1}});
  EXPECT_FALSE(proves_unbounded(open, Vector{2, 1e-16}));
  EXPECT_EQ(checked_ray(open, Vector{2, 1e-16}), (Vector{1, 0}));
  const Model empty = build_model({{0}, {0}}, {{-infinity, {1, 0}, -1}, {0, {0, 1}}});
  EXPECT_FALSE(proves_infeasible(empty, Vector{-2, 1e-16}));
  EXPECT_EQ(checked_farkas(empty, Vector{-2, 1e-16}), (Vector{-1, 0}));
  EXPECT_EQ(checked_farkas(empty, Vector{-2, -0.1}), (Vector{-1, 0}));
}

TEST(Certificate, NamesCrossedBounds) {
  Model model = corner();
  EXPECT_EQ(crossed_bounds(model), std::nullopt);
  model.row_lower[1] = 8;
  EXPECT_EQ(crossed_bounds(model),
            "crossed bounds: the lower bound of row r2, 8, is above its upper bound, 7");
}

}  // namespace
}  // namespace circuitlp::testing
