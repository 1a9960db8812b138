#include "base/proof/conclusion.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/face_point.hpp"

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

/// The least q for which q * value is an integer but for rounding, or 0 if it is over `most`.
double denominator_of(double value, double most) {
  double before = 0;
  double q = 1;
  for (double rest = value; q <= most;) {
    if (std::abs(q * value - std::round(q * value)) <= tolerance::whole_multiple * q) return q;
    rest = 1 / (rest - std::floor(rest));
    q = std::exchange(before, q) + std::floor(rest) * q;
  }
  return 0;
}

/// Large duals must cancel in the reduced costs, and rounding each on its own spoils that. Where
/// they are small multiples of one unit, this rounds the unit instead, up or down, to so few digits
/// that the multiples and their sums are exact. The others are rounded to the unit's last digit.
std::vector<double> rounded_together(std::vector<double> y, double way) {
  constexpr double most_multiple = 0x1p16;
  const double largest = largest_size(y);
  double multiple = 1;
  for (const double price : y) {
    multiple *= std::max(1.0, denominator_of(multiple * price / largest, most_multiple / multiple));
  }
  const double digit = std::ldexp(1.0, std::ilogb(largest) - 48);
  const double unit = digit * (std::round(largest / multiple / digit) + way);
  for (double& price : y) {
    const double units = price / largest * multiple;
    const bool is_whole =
        std::abs(units - std::round(units)) <= tolerance::whole_multiple * multiple;
    price = is_whole ? unit * std::round(units) : digit * std::round(unit * units / digit);
  }
  return y;
}

void keep_within_columns(const Model& model, std::span<double> x) {
  for (int j = 0; j < model.columns(); ++j) {
    x[j] = std::clamp(x[j], model.column_lower[j], model.column_upper[j]);
  }
}

}  // namespace

bool certify_optimal(const Model& model, std::span<const double> x, std::vector<double> y,
                     Result& result) {
  to_own_sense(model, x, y);
  std::vector<double> reduced;
  Residuals residuals = optimality_residuals(model, x, y, &reduced);
  const std::vector<double> given = proves_optimal(residuals) ? std::vector<double>() : y;
  for (const double way : {1, -1}) {
    if (proves_optimal(residuals) || !std::isnormal(largest_size(given))) break;
    y = rounded_together(given, way);
    residuals = optimality_residuals(model, x, y, &reduced);
  }
  if (!proves_optimal(residuals)) return false;
  result.residuals = residuals;
  result.reduced_costs = std::move(reduced);
  result.row_duals = std::move(y);
  return true;
}

std::vector<double> polished(const Model& model, std::vector<double> x) {
  keep_within_columns(model, x);
  const double violation = worst_violation(model, x).relative;
  if (violation <= tolerance::polish || violation == infinity) return x;
  FacePoint point(model, x);
  point.polish();
  return {point.x().begin(), point.x().end()};
}

bool certify_vertex(const Model& model, std::vector<double> x, std::vector<double> y,
                    Result& result) {
  keep_within_columns(model, x);
  const bool is_proved = certify_optimal(model, x, y, result);
  if (!is_proved || result.residuals.primal > tolerance::polish) {
    std::vector<double> better = polished(model, x);
    if (certify_optimal(model, better, std::move(y), result)) {
      x = std::move(better);
    } else if (!is_proved) {
      return false;
    }
  }
  result.status = Status::optimal;
  store_point(model, x, result);
  return true;
}

bool certify_unbounded(const Model& model, std::span<const double> x, std::span<const double> ray,
                       Result& result) {
  std::optional<std::vector<double>> checked = checked_ray(model, ray);
  if (!checked || !(worst_violation(model, x).relative <= tolerance::primal)) return false;
  result.status = Status::unbounded;
  result.ray = std::move(*checked);
  store_point(model, x, result);
  return true;
}

bool certify_infeasible(const Model& model, std::span<const double> farkas, Result& result) {
  std::optional<std::vector<double>> checked = checked_farkas(model, farkas);
  if (!checked) return false;
  result.status = Status::infeasible;
  result.farkas = std::move(*checked);
  return true;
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
