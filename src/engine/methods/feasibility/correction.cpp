#include "engine/methods/feasibility/correction.hpp"

#include <algorithm>
#include <cmath>

#include "base/linalg/scaling.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {

Correction::Correction(const Model& model, std::span<const double> x, double slack)
    : model_(model), x_(x.begin(), x.end()), unit_(balanced_units(model.matrix)) {
  const int columns = model.columns();
  moves_.cost.assign(columns, 0);
  moves_.matrix = in_units(model.matrix, unit_);

  const Stacked stacked(model);
  const Sums z = stacked.values(x);
  std::vector<double> lower(stacked.size());
  std::vector<double> upper(stacked.size());
  double violation = 0;
  for (int j = 0; j < stacked.size(); ++j) {
    const double allowed = j < columns ? 0 : slack * z.size[j];
    lower[j] = stacked.lower(j) - z.value[j] - allowed;
    upper[j] = stacked.upper(j) - z.value[j] + allowed;
    violation = std::max({violation, lower[j] / unit_[j], -upper[j] / unit_[j]});
  }
  const double wanted = std::clamp(violation, 1.0, tolerance::correction_largest);
  const double zoom = violation > 0 ? power_of_two(violation / wanted) : 1;
  for (int j = 0; j < stacked.size(); ++j) {
    unit_[j] *= zoom;
    lower[j] /= unit_[j];
    upper[j] /= unit_[j];
    if (lower[j] < -tolerance::correction_horizon) lower[j] = -infinity;
    if (upper[j] > tolerance::correction_horizon) upper[j] = infinity;
  }
  moves_.column_lower.assign(lower.begin(), lower.begin() + columns);
  moves_.column_upper.assign(upper.begin(), upper.begin() + columns);
  moves_.row_lower.assign(lower.begin() + columns, lower.end());
  moves_.row_upper.assign(upper.begin() + columns, upper.end());
}

std::vector<double> Correction::point(std::span<const double> move) const {
  std::vector<double> x(x_.size());
  for (int j = 0; j < model_.columns(); ++j) {
    const double lower = model_.column_lower[j];
    const double upper = model_.column_upper[j];
    x[j] = std::clamp(x_[j] + unit_[j] * move[j], lower, upper);
    const double above_lower = move[j] - moves_.column_lower[j];
    const double below_upper = moves_.column_upper[j] - move[j];
    if (std::min(above_lower, below_upper) <= tolerance::correction_noise) {
      x[j] = above_lower <= below_upper ? lower : upper;
    }
  }
  return x;
}

std::vector<double> Correction::multipliers(std::span<const double> scaled) const {
  std::vector<double> y(scaled.begin(), scaled.end());
  for (int i = 0; i < std::ssize(y); ++i) y[i] /= unit_[model_.columns() + i];
  return y;
}

}  // namespace circuitlp
