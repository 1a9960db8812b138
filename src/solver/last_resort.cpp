#include "solver/last_resort.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "model/certificate.hpp"
#include "model/tolerances.hpp"
#include "rational/simplex.hpp"
#include "walk/conclusion.hpp"

namespace circuitlp {
namespace {

/// What the rational simplex method has found, rounded.
struct Exact {
  Status status = Status::infeasible;  ///< `optimal` also stands for feasible, if that was the aim
  std::vector<double> x;
  std::vector<double> proof;
};

/// Throws exact::Stopped.
Exact solve_from(const Model& model, std::span<const double> x, bool optimises, Watch& watch) {
  const exact::RationalModel rational(model);
  std::vector<exact::Rational> values;
  for (int j = 0; j < model.columns(); ++j) {
    const double value = j < std::ssize(x) && std::isfinite(x[j]) ? x[j] : 0;
    values.push_back(
        exact::from_double(std::clamp(value, model.column_lower[j], model.column_upper[j])));
  }
  exact::Simplex simplex(rational, rational.values(values), {}, watch);
  if (!simplex.make_feasible()) return {Status::infeasible, {}, simplex.proof()};
  const auto point = [&] {
    std::vector<double> rounded(model.columns());
    for (int j = 0; j < model.columns(); ++j) rounded[j] = exact::to_double(simplex.z()[j]);
    return rounded;
  };
  // Any point will do for a ray, and the way to the ray can lead beyond the largest double.
  std::vector<double> feasible = point();
  if (!optimises) return {Status::optimal, std::move(feasible), {}};
  if (!simplex.make_optimal()) return {Status::unbounded, std::move(feasible), simplex.proof()};
  return {Status::optimal, point(), simplex.proof()};
}

/// Stores the answer if it passes its check.
bool certify(const Model& model, const Exact& exact, Result& result) {
  if (exact.status == Status::infeasible) {
    auto farkas = checked_farkas(model, exact.proof);
    if (!farkas) return false;
    result.farkas = std::move(*farkas);
    result.status = Status::infeasible;
    return true;
  }
  if (exact.status == Status::optimal) return certify_vertex(model, exact.x, exact.proof, result);
  auto ray = checked_ray(model, exact.proof);
  if (!ray || !(worst_violation(model, exact.x).relative <= tolerance::primal)) return false;
  result.status = Status::unbounded;
  result.ray = std::move(*ray);
  store_point(model, exact.x, result);
  return true;
}

void start_in_fractions(const Model& model, Start& start, Watch& watch) {
  try {
    Exact exact = solve_from(model, {}, /*optimises=*/false, watch);
    if (exact.status == Status::infeasible) {
      auto farkas = checked_farkas(model, exact.proof);
      if (!farkas) return;
      start.ending = Status::infeasible;
      start.farkas = std::move(*farkas);
    } else {
      if (!(worst_violation(model, exact.x).relative <= tolerance::primal)) return;
      start.ending.reset();
      start.x = std::move(exact.x);
    }
    start.warnings = {
        "floating point failed, and rational arithmetic decided whether the model is feasible"};
  } catch (const exact::Stopped&) {
    start.ending = watch.reason();
  }
}

}  // namespace

Start decide_feasibility(const Model& model, Watch& watch) {
  Start start = find_start(model, watch);
  if (start.ending == Status::numerical_failure) start_in_fractions(model, start, watch);
  return start;
}

void finish_in_fractions(const Model& model, Result& result, Watch& watch) {
  const Stopwatch clock;
  try {
    Exact exact = solve_from(model, result.x, /*optimises=*/true, watch);
    // A point that passes for feasible is no worse a witness, and it is where the walk has ended.
    if (exact.status == Status::unbounded && result.feasible) exact.x = result.x;
    Result proved;
    if ((exact.status == Status::infeasible && result.feasible) || !certify(model, exact, proved))
      return;
    proved.steps = result.steps;
    proved.pivots = result.pivots;
    proved.seconds = result.seconds;
    proved.phases = std::move(result.phases);
    proved.phases.push_back({"rational", 0, 0, clock.seconds(), proved.objective});
    proved.warnings = {"floating point proved nothing, and rational arithmetic finished the solve"};
    result = std::move(proved);
  } catch (const exact::Stopped&) {
    result.status = watch.reason().value_or(result.status);
  }
  result.seconds.descent += clock.seconds();
}

}  // namespace circuitlp
