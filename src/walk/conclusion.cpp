#include "walk/conclusion.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "model/certificate.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "walk/walker.hpp"

namespace circuitlp {
namespace {

/// Turns duals for minimising into the model's own. A price on a bound that is not there is
/// rounding error, or else the check will show it.
void to_own_sense(const Model& model, std::vector<double>& y) {
  for (int row = 0; row < model.rows(); ++row) {
    const double bound = y[row] > 0 ? model.row_lower[row] : model.row_upper[row];
    y[row] = std::isfinite(bound) && y[row] != 0 ? sense_sign(model) * y[row] : 0;
  }
}

/// A bound such as 1e10, written to mean "no bound", multiplies the rounding error of a reduced
/// cost into a visible gap whenever that error has the bound's sign. This finds duals that lean the
/// other way: those of the model without its far bounds, and with each cost nudged toward them.
std::optional<std::vector<double>> duals_clear_of_far_bounds(const Model& model,
                                                             std::span<const double> x,
                                                             std::span<const double> y,
                                                             double nudge, Watch& watch) {
  Model relaxed = model;
  const Stacked stacked(model);
  const Sums z = stacked.values(x);
  const Sums d = stacked.multipliers(model.cost, y);
  bool any_far = false;
  const auto drop_if_far = [&](double& bound, int j) {
    const bool far =
        std::isfinite(bound) && std::abs(bound) > tolerance::far_bound * (1 + z.size[j]);
    if (far) bound = std::copysign(infinity, bound);
    any_far = any_far || far;
    return far ? 1 : 0;
  };
  for (int j = 0; j < model.columns(); ++j) {
    const int lean =
        drop_if_far(relaxed.column_lower[j], j) - drop_if_far(relaxed.column_upper[j], j);
    relaxed.cost[j] += sense_sign(model) * lean * nudge * d.size[j];
  }
  for (int row = 0; row < model.rows(); ++row) {
    drop_if_far(relaxed.row_lower[row], model.columns() + row);
    drop_if_far(relaxed.row_upper[row], model.columns() + row);
  }
  if (!any_far) return std::nullopt;

  const Progress progress = watch.progress;
  Walker walker(relaxed, x, {}, {}, watch);
  while (walker.find_direction()) {
    walker.move();
    walker.close_step();
  }
  watch.progress = progress;
  Result result = walker.conclude();
  if (result.status != Status::optimal) return std::nullopt;
  return std::move(result.row_duals);
}

}  // namespace

bool certify_optimal(const Model& model, std::span<const double> x, std::vector<double> y,
                     Watch& watch, Result& result) {
  to_own_sense(model, y);
  Residuals residuals = optimality_residuals(model, x, y);
  for (const double nudge : tolerance::far_bound_nudges) {
    if (proves_optimal(residuals) || residuals.primal > tolerance::primal) break;
    if (auto leaning = duals_clear_of_far_bounds(model, x, y, nudge, watch)) {
      y = std::move(*leaning);
      residuals = optimality_residuals(model, x, y);
    }
  }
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

bool certify_vertex(const Model& model, std::vector<double> x, std::vector<double> y, Watch& watch,
                    Result& result) {
  x = polished(model, std::move(x));
  if (!certify_optimal(model, x, std::move(y), watch, result)) return false;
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
