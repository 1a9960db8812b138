#include <gtest/gtest.h>

#include <limits>

#include "base/model/huge_bounds.hpp"
#include "circuitlp/circuits.hpp"
#include "circuitlp/conflict.hpp"
#include "circuitlp/frontier.hpp"
#include "circuitlp/solve.hpp"
#include "circuitlp/verify.hpp"

namespace circuitlp::testing {
namespace {

/// Nothing but `huge` stops x = y from growing.
Model open_wedge(double huge) {
  Model model;
  model.cost = {-1, -1};
  model.matrix = SparseMatrix::from_rows(2, {{1, -1}, {1, 1}});
  model.column_lower = {0, -huge};
  model.column_upper = {huge, huge};
  model.row_lower = {-huge, 0};
  model.row_upper = {1, huge};
  return model;
}

TEST(HugeBounds, EveryJobTakesThemForInfinite) {
  for (const double huge : {1e30, std::numeric_limits<double>::max()}) {
    const Model model = open_wedge(huge);
    for (const Result& result : {solve(model), solve_exact(model), Solver(model).solve(),
                                 frontier(model, std::vector{0.0, 0.0}), conflict(model)}) {
      EXPECT_EQ(result.status, Status::unbounded);
      EXPECT_EQ(verify_result(model, result).count, 0);
    }
    EXPECT_EQ(enumerate_circuits(model).value, enumerate_circuits(open_wedge(infinity)).value);
  }
}

TEST(HugeBounds, EveryEditOpensThem) {
  Solver solver(open_wedge(5));
  solver.set_column_bounds({0, -1e30}, {1e30, 5});
  solver.update({.column_upper = {{1, 1e31}}, .row_lower = {{0, -1e30}}, .row_upper = {{1, 1e30}}});
  EXPECT_EQ(solver.model(), open_wedge(infinity));
  solver.add_columns(SparseMatrix::from_entries(2, 1, {}), {0}, {-1e30}, {9e29});
  solver.add_rows(SparseMatrix::from_entries(1, 3, {}), {0}, {1e30});
  EXPECT_EQ(solver.model().column_lower[2], -infinity);
  EXPECT_EQ(solver.model().column_upper[2], 9e29);
  EXPECT_EQ(solver.model().row_upper[2], infinity);
  EXPECT_THROW(solver.update({.row_lower = {{0, 1e30}}}), InputError);
  EXPECT_THROW(solver.set_row_bounds({0, 0, 0}, {1, 1, -1e30}), InputError);
}

TEST(HugeBounds, AModelWithNoneIsNotCopied) {
  for (const Model& model : {open_wedge(9e29), open_wedge(infinity)}) {
    EXPECT_EQ(&Admitted(model).model(), &model);
  }
}

}  // namespace
}  // namespace circuitlp::testing
