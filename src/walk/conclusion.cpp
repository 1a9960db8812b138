#include "walk/conclusion.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "model/certificate.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "walk/iterate.hpp"

namespace circuitlp {
namespace {

/// Turns duals for minimising into the model's own. A price on a bound that is not there, or on a
/// far one that is not tight, is rounding error, or else the check will show it.
void to_own_sense(const Model& model, std::span<const double> x, std::vector<double>& y) {
  std::vector<double> z;
  for (int row = 0; row < model.rows(); ++row) {
    const double bound = y[row] > 0 ? model.row_lower[row] : model.row_upper[row];
    bool is_priced = std::isfinite(bound) && y[row] != 0;
    if (is_priced && std::abs(bound) >= tolerance::far_bound) {
      if (z.empty()) z = Stacked(model).values(x).value;
      is_priced = std::abs(z[model.columns() + row] - bound) < std::abs(bound) / 2;
    }
    y[row] = is_priced ? sense_sign(model) * y[row] : 0;
  }
}

}  // namespace

bool certify_optimal(const Model& model, std::span<const double> x, std::vector<double> y,
                     Result& result) {
  to_own_sense(model, x, y);
  const Residuals residuals = optimality_residuals(model, x, y);
  if (!proves_optimal(residuals)) return false;
  result.residuals = residuals;
  result.reduced_costs = reduced_costs(model, y);
  result.row_duals = std::move(y);
  return true;
}

std::vector<double> polished(const Model& model, std::vector<double> x) {
  for (int j = 0; j < model.columns(); ++j) {
    x[j] = std::clamp(x[j], model.column_lower[j], model.column_upper[j]);
  }
  const double violation = worst_violation(model, x).relative;
  if (violation <= tolerance::polish || violation == infinity) return x;
  Iterate iterate(model, x);
  iterate.polish();
  return {iterate.x().begin(), iterate.x().end()};
}

bool certify_vertex(const Model& model, std::vector<double> x, std::vector<double> y,
                    Result& result) {
  x = polished(model, std::move(x));
  if (!certify_optimal(model, x, std::move(y), result)) return false;
  result.status = Status::optimal;
  store_point(model, x, result);
  return true;
}

bool certify_unbounded(const Model& model, const DirectionSpace& space,
                       std::span<const Term> direction, Result& result) {
  std::vector<double> by_column(model.columns());
  for (const auto [variable, rate] : direction) {
    for (const auto [j, factor] : space.members(variable)) {
      if (j < model.columns()) by_column[j] = factor * rate;
    }
  }
  std::optional<std::vector<double>> ray = checked_ray(model, by_column);
  if (ray) result.ray = std::move(*ray);
  return ray.has_value();
}

void store_point(const Model& model, std::span<const double> x, Result& result) {
  if (result.status != Status::optimal)
    result.residuals.primal = worst_violation(model, x).relative;
  result.x.assign(x.begin(), x.end());
  result.objective = objective_value(model, x);
  result.feasible = result.residuals.primal <= tolerance::primal;
  if (result.feasible) return;
  result.status = Status::numerical_failure;
  result.ray.clear();
  result.warnings.emplace_back("rounding error has carried the point out of the polyhedron");
}

}  // namespace circuitlp
