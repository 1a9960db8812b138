#include "simplex/optimal_basis.hpp"

#include <algorithm>
#include <cmath>

#include "model/stacked.hpp"
#include "model/tolerances.hpp"

namespace circuitlp {

std::vector<int> variables_without_price(const Model& model, const Result& result) {
  const Stacked stacked(model);
  const Sums d = stacked.multipliers(model.cost, result.row_duals);
  const double largest = largest_size(result.row_duals);
  std::vector<int> variables;
  for (int j = 0; j < stacked.size(); ++j) {
    const double noise = tolerance::proof_leak * d.size[j] + tolerance::negligible * largest;
    if (std::abs(d.value[j]) <= noise) variables.push_back(j);
  }
  return variables;
}

void bring_in_loose_variables(BasicSolution& solution) {
  const auto is_loose = [&](int j) {
    return solution.variables[j].may_rise() && solution.variables[j].may_fall();
  };
  for (int q = 0; q < solution.columns.variables(); ++q) {
    if (solution.basis.contains(q) || !is_loose(q)) continue;
    solution.basis.solve_entering(q, solution.column);
    Term leaving{-1, 0};
    double largest = 1;
    for (const Term& term : solution.column) {
      largest = std::max(largest, std::abs(term.value));
      if (!is_loose(term.index) && std::abs(term.value) > std::abs(leaving.value)) leaving = term;
    }
    if (std::abs(leaving.value) < tolerance::tiny * largest) continue;
    solution.basis.solve_leaving(leaving.index, solution.rho);
    solution.basis.exchange(leaving.value);
    if (solution.basis.stale()) solution.basis.factorize();
  }
}

}  // namespace circuitlp
