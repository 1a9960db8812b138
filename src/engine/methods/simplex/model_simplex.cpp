#include "engine/methods/simplex/model_simplex.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/basis_status.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "engine/methods/simplex/crash.hpp"

namespace circuitlp {

ModelSimplex::ModelSimplex(const Model& model, Watch* watch, const Guess& from)
    : columns_(scaled_columns(model.matrix, scales_)),
      unit_(scales_.column),
      solution_(columns_, std::vector<Ranged>(columns_.variables()), basic_variables(from.basis),
                watch) {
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

  place(model, from);
}

void ModelSimplex::begin_again(const Model& model, const Guess& from) {
  solution_.basis.factorize(basic_variables(from.basis));
  solution_.pivots = 0;
  place(model, from);
}

void ModelSimplex::place(const Model& model, const Guess& from) {
  reload(model);
  const Stacked stacked(model);
  const std::vector<double> z = from.x.empty() ? from.x : stacked.values(from.x).value;
  for (int j = 0; j < stacked.size(); ++j) {
    Ranged& variable = solution_.variables[j];
    const BasisStatus status = from.basis.empty() ? BasisStatus::between : from.basis[j];
    variable.value = resting_value(variable.lower, variable.upper, status,
                                   z.empty() ? std::nullopt : std::optional(z[j] / unit_[j]));
  }
}

void ModelSimplex::reload(const Model& model) {
  if (dual_) dual_->abandon();
  primal_.reset();
  solution_.objective.reset();
  const Stacked stacked(model);
  std::vector<double> cost(model.columns());
  for (int j = 0; j < stacked.size(); ++j) {
    Ranged& variable = solution_.variables[j];
    const double per_unit = 1 / unit_[j];  // exact, as units are powers of two
    variable.lower = stacked.lower(j) * per_unit;
    variable.upper = stacked.upper(j) * per_unit;
    variable.tolerance = std::clamp(tolerance::drift * per_unit, tolerance::simplex_least_stray,
                                    tolerance::simplex_stray);
    if (j < model.columns()) {
      variable.cost = cost[j] = sense_sign(model) * model.cost[j] * scales_.column[j];
    }
    if (variable.room() < 0 && !solution_.basis.contains(j)) {
      variable.value = std::clamp(variable.value, variable.lower, variable.upper);
    }
  }
  typical_cost_ = typical_magnitude(cost);
}

void ModelSimplex::relax_to(const Model& model, const Guess& guess) {
  const std::vector<double> z = Stacked(model).values(guess.x).value;
  for (int j = model.columns(); j < columns_.variables(); ++j) {
    Ranged& row = solution_.variables[j];
    row.value = z[j] / unit_[j];
    const bool is_equation = row.lower == row.upper;
    if (is_equation || guess.basis[j] == BasisStatus::lower) row.lower = row.value;
    if (is_equation || guess.basis[j] == BasisStatus::upper) row.upper = row.value;
  }
  relax_violated_bounds();
}

void ModelSimplex::aim_at_prices(std::span<const double> y) {
  for (int i = 0; i < columns_.rows; ++i) solution_.y[i] = y[i] / scales_.row[i];
  push_.emplace(solution_, typical_cost_);
}

ModelSimplex::Outcome ModelSimplex::push_prices(const ShouldStop& should_stop) {
  const Outcome outcome = push_ ? push_->run(should_stop) : Outcome::reached;
  if (outcome != Outcome::stopped) push_.reset();
  return outcome;
}

void ModelSimplex::relax_violated_bounds() {
  for (Ranged& variable : solution_.variables) {
    if (variable.is_below()) variable.lower = variable.value;
    if (variable.is_above()) variable.upper = variable.value;
  }
}

void ModelSimplex::confine_columns() {
  const std::span columns = std::span(solution_.variables).first(columns_.structurals());
  double reach = 1;
  for (const Ranged& column : columns) reach = std::max(reach, std::abs(column.value));
  for (int j = 0; j < std::ssize(columns); ++j) {
    if (columns[j].is_free() || solution_.basis.contains(j)) continue;
    columns[j].lower = std::max(columns[j].lower, columns[j].value - reach);
    columns[j].upper = std::min(columns[j].upper, columns[j].value + reach);
  }
}

void ModelSimplex::pull_from_bounds() {
  for (Ranged& variable : solution_.variables) {
    variable.cost = (variable.upper < infinity ? 1 : 0) - (variable.lower > -infinity ? 1 : 0);
  }
  typical_cost_ = 1;
}

void ModelSimplex::crash() { circuitlp::crash(solution_); }

bool ModelSimplex::is_feasible() {
  solution_.solve_values();
  return solution_.is_feasible();
}

bool ModelSimplex::has_feasible_prices() {
  solution_.solve_prices();
  return solution_.is_priced_out(tolerance::dual_stray * typical_cost_);
}

ModelSimplex::Outcome ModelSimplex::find_feasible_by_dual(const ShouldStop& should_stop) {
  if (!dual_) dual_.emplace(solution_);
  return dual_->run(typical_cost_, should_stop);
}

ModelSimplex::Outcome ModelSimplex::minimize_by_dual(double zero, const ShouldStop& should_stop) {
  if (primal_) return minimize_by_primal(zero, should_stop);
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
  if (!primal_) primal_.emplace(solution_, should_stop);
  Outcome outcome = primal_->is_paused() ? Outcome::reached : primal_->become_feasible();
  if (outcome == Outcome::reached) outcome = primal_->minimize(zero * typical_cost_);
  if (outcome != Outcome::stopped) primal_.reset();
  return outcome;
}

ModelSimplex::Outcome ModelSimplex::move_to_vertex(double zero, const ShouldStop& should_stop) {
  if (!primal_) primal_.emplace(solution_, should_stop);
  return primal_->move_to_vertex(zero * typical_cost_);
}

std::vector<BasisStatus> ModelSimplex::basis() const {
  std::vector<BasisStatus> statuses(columns_.variables());
  for (int j = 0; j < columns_.variables(); ++j) {
    const Ranged& variable = solution_.variables[j];
    statuses[j] =
        status_of(solution_.basis.contains(j), !variable.may_fall(), !variable.may_rise());
  }
  return statuses;
}

std::optional<double> ModelSimplex::objective() const {
  return solution_.objective ? std::optional(*solution_.objective * zoom_) : std::nullopt;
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

std::vector<double> ModelSimplex::latest_prices() {
  const Basis::Aside aside(solution_.basis);
  std::vector<double> kept = solution_.y;
  solution_.solve_prices();
  std::vector<double> latest = y();
  solution_.y = std::move(kept);
  return latest;
}

std::vector<double> ModelSimplex::ray() const {
  std::vector<double> ray(columns_.structurals());
  for (const auto [j, rate] : solution_.ray) {
    if (j < columns_.structurals()) ray[j] = rate * scales_.column[j];
  }
  return ray;
}

}  // namespace circuitlp
