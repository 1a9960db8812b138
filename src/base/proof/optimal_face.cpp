#include "base/proof/optimal_face.hpp"

#include <algorithm>
#include <cmath>

#include "base/linalg/scaling.hpp"
#include "base/model/certificate.hpp"
#include "base/model/part.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

bool is_level_along(std::span<const double> cost, std::span<const double> ray) {
  const auto [slope, size] = sum_of_products(cost, ray);
  return std::abs(slope) <= tolerance::unpriced.front() * size;
}

}  // namespace

void keep_to_optima(Model& model, std::span<const double> x, std::span<const double> y,
                    double noise) {
  const Stacked stacked(model);
  const SparseMatrix& matrix = model.matrix;
  const int columns = model.columns();
  const Sums d = stacked.multipliers(model.cost, y);
  const Sums z = stacked.values(x);
  const double typical = typical_magnitude(model.cost);
  // A row's price counts by what it adds to the reduced costs.
  std::vector<bool> is_priced(stacked.size());
  for (int j = 0; j < columns; ++j) {
    const double least = noise * (d.size[j] + typical);
    is_priced[j] = std::abs(d.value[j]) > least;
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (std::abs(matrix.value[k] * y[matrix.index[k]]) > least)
        is_priced[columns + matrix.index[k]] = true;
    }
  }
  for (int j = 0; j < stacked.size(); ++j) {
    const double side = sense_sign(model) * d.value[j] > 0 ? stacked.lower(j) : stacked.upper(j);
    if (!is_priced[j] || !(std::abs(z.value[j] - side) <= tolerance::primal * (1 + z.size[j])))
      continue;
    if (j < columns) {
      model.column_lower[j] = model.column_upper[j] = side;
    } else {
      model.row_lower[j - columns] = model.row_upper[j - columns] = side;
    }
  }
}

bool proves_in_turn(const Model& model, std::span<const double> x, std::span<const double> y,
                    std::span<const std::vector<double>> costs,
                    std::span<const NextObjective> outcomes, double noise) {
  if (!proves_optimal(optimality_residuals(model, x, y))) return false;
  Model face = model;
  for (std::size_t k = 0; k < outcomes.size(); ++k) {
    const NextObjective& outcome = outcomes[k];
    keep_to_optima(face, x, y, noise);
    minimise(face, costs[k]);
    if (outcome.status != Status::optimal) {
      const auto is_level = [&](const auto& cost) { return is_level_along(cost, outcome.ray); };
      return k + 1 == outcomes.size() &&
             (outcome.status != Status::unbounded ||
              (proves_unbounded(face, outcome.ray) && is_level(model.cost) &&
               std::ranges::all_of(costs.first(k), is_level)));
    }
    y = outcome.row_duals;
    if (!proves_optimal(optimality_residuals(face, x, y))) return false;
  }
  return true;
}

}  // namespace circuitlp
