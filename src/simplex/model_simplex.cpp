#include "simplex/model_simplex.hpp"

#include <algorithm>
#include <cmath>

#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "simplex/crash.hpp"
#include "simplex/primal.hpp"

namespace circuitlp {

ModelSimplex::ModelSimplex(const Model& model, Watch* watch, std::span<const double> x,
                           std::span<const int> basis)
    : columns_(scaled_columns(model.matrix, scales_)),
      unit_(scales_.column),
      solution_(columns_, std::vector<Ranged>(columns_.variables()), basis, watch) {
  for (const double of_row : scales_.row) unit_.push_back(1 / of_row);
  // The tolerances are absolute, so a model whose bounds are all small is magnified.
  const Stacked stacked(model);
  std::vector<double> sizes(2 * unit_.size());
  for (int j = 0; j < stacked.size(); ++j) {
    for (const int side : {0, 1}) {
      const double bound = side == 0 ? stacked.lower(j) : stacked.upper(j);
      if (std::abs(bound) < tolerance::far_bound_size) sizes[2 * j + side] = bound / unit_[j];
    }
  }
  zoom_ = std::min(power_of_two(typical_magnitude(sizes)), 1.0);
  for (double& unit : unit_) unit *= zoom_;

  reload(model);
  const std::vector<double> z = x.empty() ? std::vector<double>() : stacked.values(x).value;
  for (int j = 0; j < stacked.size(); ++j) {
    Ranged& variable = solution_.variables[j];
    const double nearer = -variable.lower <= variable.upper ? variable.lower : variable.upper;
    const double value = !z.empty()                                   ? z[j] / unit_[j]
                         : std::abs(nearer) <= tolerance::crash_reach ? nearer
                                                                      : 0;
    variable.value = std::clamp(value, variable.lower, variable.upper);
  }
}

void ModelSimplex::reload(const Model& model) {
  const Stacked stacked(model);
  std::vector<double> cost(model.columns());
  for (int j = 0; j < stacked.size(); ++j) {
    Ranged& variable = solution_.variables[j];
    variable.lower = stacked.lower(j) / unit_[j];
    variable.upper = stacked.upper(j) / unit_[j];
    variable.tolerance = std::clamp(tolerance::drift / unit_[j], tolerance::simplex_least_stray,
                                    tolerance::simplex_stray);
    if (j < model.columns()) {
      variable.cost = cost[j] = sense_sign(model) * model.cost[j] * scales_.column[j];
    }
    if (!solution_.basis.contains(j)) {
      variable.value = std::clamp(variable.value, variable.lower, variable.upper);
    }
  }
  typical_cost_ = typical_magnitude(cost);
}

void ModelSimplex::reload_on_optimal_face(const Model& model, double zero) {
  solution_.solve_prices();
  std::vector<int> held;
  for (int j = 0; j < columns_.variables(); ++j) {
    if (solution_.basis.contains(j)) continue;
    const double size = std::max(std::abs(solution_.variables[j].cost), typical_cost_ / 1024);
    if (std::abs(solution_.reduced_cost(j)) > zero * size) held.push_back(j);
  }
  reload(model);
  for (const int j : held) {
    Ranged& variable = solution_.variables[j];
    variable.lower = variable.upper = variable.value;
  }
}

void ModelSimplex::crash() { circuitlp::crash(solution_); }

bool ModelSimplex::is_feasible() {
  solution_.solve_values();
  return solution_.is_feasible();
}

ModelSimplex::Outcome ModelSimplex::find_feasible_by_dual(const ShouldStop& should_stop) {
  if (!dual_) dual_.emplace(solution_);
  return dual_->run(typical_cost_, should_stop);
}

ModelSimplex::Outcome ModelSimplex::minimize_by_dual(double zero, const ShouldStop& should_stop) {
  const Outcome outcome = find_feasible_by_dual(should_stop);
  if (outcome != Outcome::reached) return outcome;
  solution_.solve_prices();
  solution_.refine_prices();
  if (solution_.is_priced_out(zero * typical_cost_)) return outcome;
  return minimize_by_primal(zero, should_stop);
}

ModelSimplex::Outcome ModelSimplex::find_feasible_by_primal(const ShouldStop& should_stop) {
  return PrimalSimplex(solution_, should_stop).become_feasible();
}

ModelSimplex::Outcome ModelSimplex::minimize_by_primal(double zero, const ShouldStop& should_stop) {
  PrimalSimplex primal(solution_, should_stop);
  const Outcome outcome = primal.become_feasible();
  return outcome == Outcome::reached ? primal.minimize(zero * typical_cost_) : outcome;
}

std::vector<double> ModelSimplex::x() const {
  std::vector<double> x(columns_.structurals());
  for (int j = 0; j < std::ssize(x); ++j) {
    const Ranged& variable = solution_.variables[j];
    double value = variable.value;
    if (value - variable.lower <= tolerance::snap) value = variable.lower;
    if (variable.upper - value <= tolerance::snap) value = variable.upper;
    x[j] = value * unit_[j];
  }
  return x;
}

std::vector<double> ModelSimplex::y() const {
  std::vector<double> y = solution_.y;
  for (int i = 0; i < columns_.rows; ++i) y[i] *= scales_.row[i];
  return y;
}

std::vector<double> ModelSimplex::ray() const {
  std::vector<double> ray(columns_.structurals());
  for (const auto [j, rate] : solution_.ray) {
    if (j < columns_.structurals()) ray[j] = rate * scales_.column[j];
  }
  return ray;
}

}  // namespace circuitlp
