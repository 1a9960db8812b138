#include "base/model/certificate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "base/model/describe.hpp"
#include "base/model/own_scale.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

bool all_finite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

bool is_vector(std::span<const double> values, int size) {
  return std::ssize(values) == size && all_finite(values);
}

/// The vector over its largest magnitude, unless it is zero or not `size` finite numbers.
std::optional<std::vector<double>> normalised(std::span<const double> values, int size) {
  if (!is_vector(values, size)) return std::nullopt;
  const double largest = largest_size(values);
  if (largest == 0) return std::nullopt;
  std::vector<double> unit(values.begin(), values.end());
  for (double& value : unit) value /= largest;
  return unit;
}

bool is_far(double bound) { return std::abs(bound) >= tolerance::far_bound; }

double finite_size(double bound) { return std::isfinite(bound) ? std::abs(bound) : 0; }

/// Drops ever larger entries of a normalised vector until what is left passes the check.
std::optional<std::vector<double>> without_noise(const Model& model, std::vector<double> unit,
                                                 bool (*proves)(const Model&,
                                                                std::span<const double>)) {
  if (proves(model, unit)) return unit;
  for (const double noise : tolerance::proof_noise) {
    bool changed = false;
    for (double& value : unit) {
      if (value == 0 || std::abs(value) > noise) continue;
      value = 0;
      changed = true;
    }
    if (changed && proves(model, unit)) return unit;
  }
  return std::nullopt;
}

/// What the multipliers d of z make of the bounds.
struct DualSum {
  double sum = 0;
  double by_far_bounds = 0;  ///< a part that may be left out
  double residual = 0;
};

DualSum dual_sum(const Model& model, const Sums& d, double proved) {
  if (!all_finite(d.size)) return {.residual = infinity};
  DualSum total{.sum = proved};
  const Stacked stacked(model);
  const double sign = sense_sign(model);
  for (int j = 0; j < stacked.size(); ++j) {
    if (d.value[j] == 0) continue;
    const double side = sign * d.value[j] > 0 ? stacked.lower(j) : stacked.upper(j);
    const double relative = std::abs(d.value[j]) / (1 + d.size[j]);
    if (!std::isfinite(side)) {
      total.residual = std::max(total.residual, relative);
    } else if (is_far(side) && relative <= tolerance::proof_leak) {
      total.by_far_bounds += d.value[j] * side;
    } else {
      total.sum += d.value[j] * side;
    }
  }
  total.sum += model.offset;
  return total;
}

// Up to price * weight of each multiplier is borne by the anchor, and only the rest by a bound.
// The weight is that of the side to which the multiplier would draw its variable.
DualSum dual_sum(const Model& model, std::span<const double> y, const Change& change, double budget,
                 double price) {
  if (!is_vector(y, model.rows()) || !(price >= 0)) return {.residual = infinity};
  const Stacked stacked(model);
  Sums d = stacked.multipliers(model.cost, y);
  const double sign = sense_sign(model);
  double proved = price == 0 ? 0 : sign * price * (change.unavoidable - budget);
  for (int j = 0; j < stacked.size(); ++j) {
    const double borne = std::clamp(d.value[j], -price * change.weight_on(j, sign),
                                    price * change.weight_on(j, -sign));
    proved += borne * change.anchor[j];
    d.value[j] -= borne;
    d.size[j] += std::abs(borne);
  }
  return dual_sum(model, d, proved);
}

Residuals residuals_of(const Model& model, std::span<const double> x, const DualSum& total) {
  Residuals residuals{
      .primal = worst_violation(model, x).relative, .dual = total.residual, .gap = infinity};
  if (total.residual == infinity || !is_vector(x, model.columns())) return residuals;
  const double objective = objective_value(model, x);
  const double left = objective - total.sum;
  const double gap =
      std::min(std::abs(left), std::abs(left - total.by_far_bounds)) / (1 + std::abs(objective));
  if (!std::isnan(gap)) residuals.gap = gap;
  return residuals;
}

std::optional<double> value_of(const DualSum& total) {
  const bool is_sound = total.residual <= tolerance::dual && std::isfinite(total.sum);
  return is_sound ? std::optional(total.sum) : std::nullopt;
}

/// The least that sign * d'z can be within the bounds of z, less the rounding error of d and the
/// share `margin` of its terms. Nothing if it has no least.
std::optional<double> least_sum(const Stacked& stacked, const Sums& d, double sign, double margin) {
  if (!all_finite(d.size)) return std::nullopt;
  double proved = 0;
  double doubt = 0;
  for (int j = 0; j < stacked.size(); ++j) {
    const double value = sign * d.value[j];
    if (value == 0) continue;
    const double side = value > 0 ? stacked.lower(j) : stacked.upper(j);
    const double other_side = value > 0 ? stacked.upper(j) : stacked.lower(j);
    const bool is_noise = std::abs(value) <= tolerance::proof_leak * d.size[j];
    const auto counted = [&](double bound) { return is_noise && is_far(bound) ? infinity : bound; };
    if (std::isfinite(counted(side))) {
      proved += value * side;
      doubt += margin * std::abs(value * side);
    } else if (!is_noise) {
      return std::nullopt;
    }
    // Summed in another order, the multiplier differs by this much, and may change its side.
    const double rounding = tolerance::sum_rounding * d.size[j];
    doubt += rounding * finite_size(counted(side));
    if (std::abs(value) <= rounding) doubt += rounding * finite_size(counted(other_side));
  }
  return proved - doubt;
}

}  // namespace

Violation worst_violation(const Model& model, std::span<const double> x) {
  if (std::ssize(x) != model.columns()) return {infinity, infinity, {}};
  return worst_violation(model, Stacked(model).values(x));
}

Violation worst_violation(const Model& model, const Sums& z) {
  const Stacked stacked(model);
  Violation worst;
  bool is_in_doubt = false;
  for (int j = 0; j < stacked.size(); ++j) {
    const double below = stacked.lower(j) - z.value[j];
    const double above = z.value[j] - stacked.upper(j);
    if (!std::isfinite(z.size[j])) return {infinity, infinity, stacked.bound(j, z.value[j] > 0)};
    const double absolute = std::max(below, above);
    is_in_doubt |=
        absolute + tolerance::sum_rounding * z.size[j] > tolerance::primal * tolerance::own_scale;
    if (absolute <= 0) continue;
    const double relative = absolute / (1 + z.size[j]);
    if (relative > worst.relative) worst = {relative, absolute, stacked.bound(j, above > below)};
  }
  if (!is_in_doubt || worst.relative > tolerance::primal) return worst;
  const FarRows far(model, z);
  for (int i = 0; i < model.rows(); ++i) {
    const double below = -far.beyond(i, model.row_lower[i]);
    const double above = far.beyond(i, model.row_upper[i]);
    const double absolute = std::max(below, above);
    const double relative = absolute / (1 + far.counted_size(i));
    if (relative <= std::max(worst.relative, tolerance::primal)) continue;
    worst = {relative, absolute, stacked.bound(model.columns() + i, above > below), worst.of_terms};
  }
  return worst;
}

double objective_value(const Model& model, std::span<const double> x) {
  double sum = 0;
  for (int j = 0; j < model.columns(); ++j) sum += model.cost[j] * x[j];
  return sum + model.offset;
}

std::vector<double> reduced_costs(const Model& model, std::span<const double> y) {
  std::vector<double> reduced = Stacked(model).multipliers(model.cost, y).value;
  reduced.resize(model.columns());
  return reduced;
}

Residuals optimality_residuals(const Model& model, std::span<const double> x,
                               std::span<const double> y, std::vector<double>* reduced) {
  if (!is_vector(y, model.rows())) return residuals_of(model, x, {.residual = infinity});
  const Sums d = Stacked(model).multipliers(model.cost, y);
  if (reduced != nullptr) reduced->assign(d.value.begin(), d.value.begin() + model.columns());
  return residuals_of(model, x, dual_sum(model, d, 0));
}

Residuals optimality_residuals(const Model& model, std::span<const double> x,
                               std::span<const double> y, const Change& change, double budget,
                               double price) {
  if (!is_vector(x, model.columns())) return residuals_of(model, x, {.residual = infinity});
  Residuals residuals = residuals_of(model, x, dual_sum(model, y, change, budget, price));
  const double spent = change.of(Stacked(model).values(x).value);
  residuals.primal = std::max(residuals.primal, (spent - budget) / (1 + std::abs(spent)));
  return residuals;
}

std::optional<double> dual_objective(const Model& model, std::span<const double> y) {
  if (!is_vector(y, model.rows())) return std::nullopt;
  return value_of(dual_sum(model, Stacked(model).multipliers(model.cost, y), 0));
}

std::optional<double> dual_objective(const Model& model, std::span<const double> y,
                                     const Change& change, double budget, double price) {
  return value_of(dual_sum(model, y, change, budget, price));
}

bool proves_optimal(const Residuals& residuals) {
  return residuals.primal <= tolerance::primal && residuals.dual <= tolerance::dual &&
         residuals.gap <= tolerance::gap;
}

bool proves_unbounded(const Model& model, std::span<const double> ray) {
  const auto unit = normalised(ray, model.columns());
  if (!unit) return false;
  const Stacked stacked(model);
  const Sums change = stacked.values(*unit);
  if (!all_finite(change.size)) return false;
  for (int j = 0; j < stacked.size(); ++j) {
    const double ahead = change.value[j] > 0 ? stacked.upper(j) : stacked.lower(j);
    const double allowed = std::min(tolerance::proof_leak * change.size[j], tolerance::primal);
    if (std::isfinite(ahead) && std::abs(change.value[j]) > allowed) return false;
  }
  double slope = 0;
  double size = 0;
  for (int j = 0; j < model.columns(); ++j) {
    slope += model.cost[j] * (*unit)[j];
    size += std::abs(model.cost[j] * (*unit)[j]);
  }
  return -sense_sign(model) * slope > tolerance::proof_margin * size;
}

bool proves_infeasible(const Model& model, std::span<const double> farkas) {
  const auto unit = normalised(farkas, model.rows());
  if (!unit) return false;
  const Stacked stacked(model);
  const auto least = least_sum(stacked, stacked.multipliers({}, *unit), 1, tolerance::proof_margin);
  return least && *least > 0;
}

std::optional<double> proved_bound(const Model& model, std::span<const double> y) {
  if (!is_vector(y, model.rows())) return std::nullopt;
  const Stacked stacked(model);
  const double sign = sense_sign(model);
  const auto least =
      least_sum(stacked, stacked.multipliers(model.cost, y), sign, tolerance::sum_rounding);
  if (!least || !std::isfinite(*least)) return std::nullopt;
  return sign * *least + model.offset + 0.0;
}

double gap_between(double objective, double bound) {
  return std::abs(objective - bound) / std::max(1.0, std::abs(objective));
}

void store_bound_of_optimum(const Model& model, Result& result) {
  const double left = result.residuals.gap * (1 + std::abs(result.objective));
  result.bound = result.objective - sense_sign(model) * left;
  result.bound_duals.clear();
  result.gap = gap_between(result.objective, *result.bound);
}

std::optional<std::vector<double>> checked_ray(const Model& model, std::span<const double> ray) {
  auto unit = normalised(ray, model.columns());
  if (!unit) return std::nullopt;
  for (int j = 0; j < model.columns(); ++j) {
    double& entry = (*unit)[j];
    if (std::isfinite(entry > 0 ? model.column_upper[j] : model.column_lower[j])) entry = 0;
  }
  return without_noise(model, std::move(*unit), proves_unbounded);
}

std::optional<std::vector<double>> checked_farkas(const Model& model,
                                                  std::span<const double> farkas) {
  auto unit = normalised(farkas, model.rows());
  if (!unit) return std::nullopt;
  for (int i = 0; i < model.rows(); ++i) {
    double& entry = (*unit)[i];
    if (!std::isfinite(entry > 0 ? model.row_lower[i] : model.row_upper[i])) entry = 0;
  }
  return without_noise(model, std::move(*unit), proves_infeasible);
}

std::optional<std::string> crossed_bounds(const Model& model) {
  const Stacked stacked(model);
  const std::optional<int> j = stacked.first_crossed();
  if (!j) return std::nullopt;
  return fmt::format("crossed bounds: {}, {}, is above its upper bound, {}",
                     describe(model, stacked.bound(*j, /*is_upper=*/false)), stacked.lower(*j),
                     stacked.upper(*j));
}

}  // namespace circuitlp
