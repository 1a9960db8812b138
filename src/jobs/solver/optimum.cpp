#include "jobs/solver/optimum.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/part.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "engine/engine.hpp"
#include "jobs/ranging/ranging.hpp"

namespace circuitlp {
namespace {

/// The directions of these columns that no bound stops, with their costs magnified.
Model cone_of(const Model& model, std::span<const int> columns) {
  std::vector<int> rows(model.rows());
  std::iota(rows.begin(), rows.end(), 0);
  Model cone = recession_cone(part_of(model, columns, rows));
  const double largest = largest_size(cone.cost);
  for (double& cost : cone.cost) cost /= largest;
  return cone;
}

/// Costs that are tiny beside the others may count as 0 in an optimum. If they alone can improve
/// for ever, this makes the result unbounded.
void look_for_faint_ray(const Model& model, Result& result, Watch& watch) {
  const double faint = tolerance::faint_cost * largest_size(model.cost);
  const auto is_unpriced = [&](int j) {
    const double cost = std::abs(model.cost[j]);
    const double d = sense_sign(model) * result.reduced_costs[j];
    return cost > 0 && cost <= faint && std::abs(d) > tolerance::dual * cost &&
           std::isinf(d > 0 ? model.column_lower[j] : model.column_upper[j]);
  };
  std::vector<int> columns(model.columns());
  std::iota(columns.begin(), columns.end(), 0);
  if (std::ranges::none_of(columns, is_unpriced)) return;
  std::erase_if(columns, [&](int j) { return std::abs(model.cost[j]) > faint; });

  const Stopwatch clock;
  const Model cone = cone_of(model, columns);
  Result found = run_engine(cone, {.feasible = std::vector<double>(columns.size())}, watch).result;
  if (found.status == Status::optimal) look_for_faint_ray(cone, found, watch);
  result.seconds.descent += clock.seconds();
  if (found.status != Status::unbounded) return;
  std::vector<double> direction(model.columns());
  for (std::size_t k = 0; k < columns.size(); ++k) direction[columns[k]] = found.ray[k];
  if (auto ray = checked_ray(model, direction)) {
    result.status = Status::unbounded;
    result.ray = std::move(*ray);
    result.basis.clear();
    result.bound = result.gap = std::nullopt;
    result.row_duals.clear();
    result.reduced_costs.clear();
    result.residuals.dual = result.residuals.gap = infinity;
  }
}

}  // namespace

// The pivots may move along the optimal face, but their basis proves this point as well.
void find_basis(const Model& model, Guess near, Result& result, Watch& watch) {
  Task staying{.guess = std::move(near), .to_vertex = false, .may_use_fractions = false};
  const Result based = run_engine(model, std::move(staying), watch).result;
  result.basis.clear();
  if (!based.basis.empty())
    result.basis = statuses_at(model, result.x, basic_variables(based.basis));
}

void complete_optimum(const Model& model, bool with_ranging, Result& result, Watch& watch) {
  look_for_faint_ray(model, result, watch);
  if (result.status != Status::optimal) return;
  if (result.basis.empty()) find_basis(model, result, result, watch);
  if (with_ranging) add_ranging(model, result, watch);
}

}  // namespace circuitlp
