#include "engine/methods/simplex/basic_solution.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/linalg/max_tree.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/exact_sum.hpp"

namespace circuitlp {

BasicSolution::BasicSolution(const Columns& matrix, std::vector<Ranged> ranged,
                             std::span<const int> basic, Watch* watch)
    : columns(matrix),
      variables(std::move(ranged)),
      basis(matrix, basic, watch),
      row(matrix, MaxTree::padded(matrix.variables())),
      y(matrix.rows),
      column(matrix.rows),
      rho(matrix.rows),
      alpha(matrix.variables()),
      right_side(matrix.rows) {}

void BasicSolution::solve_values() {
  if (std::ranges::equal(variables, exact_values_, {}, [](const Ranged& own) { return own.value; }))
    return;
  alpha.clear();
  for (int j = 0; j < columns.variables(); ++j)
    alpha.push_if(variables[j].value != 0, j, variables[j].value);
  std::vector<double> residual(columns.rows);
  for (const auto [j, value] : alpha) {
    for (const Term& term : columns[j]) residual[term.index] += term.value * value;
  }
  right_side.clear();
  for (int i = 0; i < columns.rows; ++i) right_side.push_if(residual[i] != 0, i, residual[i]);
  basis.solve(right_side, rho);
  bool is_exact = true;
  for (const auto [j, error] : rho) {
    variables[j].value -= error;
    is_exact &= std::abs(error) <= tolerance::settled;
  }
  exact_values_.resize(is_exact ? variables.size() : 0);
  for (std::size_t j = 0; j < exact_values_.size(); ++j) exact_values_[j] = variables[j].value;
  other_work += columns.nonzeros();
}

/// A solve drops entries under an absolute size, so costs that are all small are taken in this
/// unit.
double BasicSolution::cost_unit() const {
  double largest = 0;
  basis.for_each([&](int j) { largest = std::max(largest, std::abs(variables[j].cost)); });
  return largest == 0 ? 1 : std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 0));
}

void BasicSolution::solve_prices() {
  const double unit = cost_unit();
  right_side.clear();
  basis.for_each(
      [&](int j) { right_side.push_if(variables[j].cost != 0, j, variables[j].cost / unit); });
  basis.solve_transposed(right_side, rho);
  std::ranges::fill(y, 0);
  for (const auto [i, price] : rho) y[i] = unit * price;
}

void BasicSolution::refine_prices() {
  const double unit = cost_unit();
  right_side.clear();
  basis.for_each(
      [&](int j) { right_side.push(j, (variables[j].cost - columns.dot(j, y)) / unit); });
  basis.solve_transposed(right_side, rho);
  for (const auto [i, error] : rho) y[i] += unit * error;
  for (int i = 0; i < columns.rows; ++i) {
    const int logical = columns.structurals() + i;
    if (basis.contains(logical)) y[i] = -variables[logical].cost;
  }
}

void BasicSolution::refine_farkas(const std::function<double(int)>& cost_of) {
  right_side.clear();
  double largest = 0;
  basis.for_each([&](int j) {
    ExactSum sum;
    for (const auto [i, value] : columns[j]) sum.add(value, y[i]);
    const double residual = -sum.minus(cost_of(j));
    right_side.push_if(residual != 0, j, residual);
    largest = std::max(largest, std::abs(residual));
  });
  for (Term& term : right_side) term.value /= largest;
  basis.solve_transposed(right_side, rho);
  for (const auto [i, error] : rho) y[i] += largest * error;
}

void BasicSolution::exchange(int entering, Term leaving) {
  basis.exchange(leaving.value);
  list(entering);
  list(leaving.index);
  ++pivots;
}

bool BasicSolution::is_feasible() const {
  return std::ranges::none_of(variables, [](const Ranged& own) { return own.is_violated(); });
}

double BasicSolution::excused() const {
  double largest = 0;
  basis.for_each([&](int j) { largest = std::max(largest, std::abs(variables[j].value)); });
  return std::max(tolerance::excused, tolerance::excused_share * largest);
}

bool BasicSolution::is_priced_out(double zero) const {
  for (int j = 0; j < columns.variables(); ++j) {
    if (basis.contains(j)) continue;
    const double d = reduced_cost(j);
    if ((d < -zero && variables[j].may_rise()) || (d > zero && variables[j].may_fall()))
      return false;
  }
  return true;
}

std::vector<int> BasicSolution::basic() const {
  std::vector<int> list;
  list.reserve(columns.rows);
  basis.for_each([&](int variable) { list.push_back(variable); });
  return list;
}

}  // namespace circuitlp
