#include "walk/oracle/paper_lp/direction_lp.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// A power of two near the geometric mean of the nonzero weights.
double typical_weight(const DirectionSpace& space) {
  double exponents = 0;
  int count = 0;
  for (const double weight : space.weight()) {
    if (weight == 0) continue;
    exponents += std::ilogb(weight);
    ++count;
  }
  return std::ldexp(1.0, static_cast<int>(exponents / std::max(count, 1)));
}

}  // namespace

DirectionLp::DirectionLp(const DirectionSpace& space, Kernel& kernel)
    : space_(space),
      cost_scale_(tolerance::lp_cost / space.typical_cost()),
      weight_scale_(1 / typical_weight(space)) {
  std::vector<int> free;
  for (int j = 0; j < space.variables(); ++j) {
    if (space.is_free(j)) free.push_back(j);
  }
  Basis& basis = kernel.basis();
  basis.factorize(free);

  for (int j = 0; j < space.variables(); ++j) {
    first_column_.push_back(model_.matrix.columns);
    if (space.weight()[j] > 0) {
      add_column(j, 1);
      add_column(j, -1);
    } else if (space.is_free(j) && basis.contains(j)) {
      start_.push_back(model_.matrix.columns);
      add_column(j, 1);
    } else if (space.is_free(j) && line_.empty()) {
      look_for_slope(kernel, j);
    }
  }
  first_column_.push_back(model_.matrix.columns);

  close_rows(model_, space.rows(), tolerance::lp_norm);
  for (int row = 0; row < space.rows(); ++row) {
    const int logical = space.columns().structurals() + row;
    if (basis.contains(logical) && !space.is_free(logical))
      start_.push_back(model_.columns() + row);
  }
  start_.push_back(model_.columns() + space.rows());
}

void DirectionLp::add_column(int variable, double sign) {
  const double weight = weight_scale_ * space_.weight()[variable];
  append_column(model_.matrix, space_, {variable, sign}, weight);
  moves_.push_back({variable, sign});
  model_.cost.push_back(sign * cost_scale_ * space_.cost()[variable]);
  model_.column_lower.push_back(weight > 0 ? 0 : -infinity);
  // Twice what the norm allows, so that no optimum rests on this bound.
  const double upper = weight > 0 ? 2 * tolerance::lp_norm / weight : infinity;
  model_.column_upper.push_back(upper <= tolerance::clp_largest ? upper : infinity);
}

void DirectionLp::look_for_slope(Kernel& kernel, int variable) {
  for (const double sign : {1.0, -1.0}) {
    kernel.complete(std::array{Term{variable, sign}});
    if (!kernel.improves(tolerance::reduced_cost * space_.typical_cost())) continue;
    line_.assign(kernel.direction().begin(), kernel.direction().end());
  }
}

void append_column(SparseMatrix& matrix, const DirectionSpace& space, Term move, double weight) {
  for (const auto [row, value] : space.columns()[move.index]) {
    matrix.index.push_back(row);
    matrix.value.push_back(move.value * value);
  }
  if (weight > 0) {
    matrix.index.push_back(space.rows());
    matrix.value.push_back(weight);
  }
  matrix.start.push_back(static_cast<int>(matrix.index.size()));
  ++matrix.columns;
}

void close_rows(Model& model, int equations, double norm) {
  model.matrix.rows = equations + 1;
  model.row_lower.assign(equations, 0);
  model.row_upper.assign(equations, 0);
  model.row_lower.push_back(-infinity);
  model.row_upper.push_back(norm);
}

bool sharpen_zero(double& zero, const DirectionSpace& space) {
  if (zero / 100 < tolerance::reduced_cost_floor * space.typical_cost()) return false;
  zero /= 100;
  return true;
}

}  // namespace circuitlp
