#include "hybrid/kept_simplex.hpp"

#include <utility>

#include "model/certificate.hpp"
#include "model/tolerances.hpp"
#include "simplex/optimal_basis.hpp"
#include "walk/conclusion.hpp"

namespace circuitlp {

KeptSimplex::KeptSimplex(const Model& model, std::span<const double> x, std::span<const int> basis,
                         Watch& watch)
    : simplex_(model, &watch, x, basis) {
  if (std::ssize(basis) != model.rows()) bring_in_loose_variables(simplex_.solution());
}

std::optional<Result> KeptSimplex::solve(const Model& model, Watch& watch) {
  simplex_.heed(&watch);
  simplex_.reload(model);
  const std::int64_t pivots = simplex_.pivots();
  const std::int64_t work = simplex_.work();
  const bool is_feasible = simplex_.is_feasible();
  if (is_feasible) watch.progress = {true, objective_value(model, simplex_.x()), 0};
  const ShouldStop should_stop = [&] {
    watch.progress.pivots = simplex_.pivots() - pivots;
    return watch.should_stop();
  };

  Result result;
  constexpr double zero = tolerance::simplex_zero.front();
  SimplexOutcome outcome = is_feasible ? simplex_.minimize_by_primal(zero, should_stop)
                                       : simplex_.minimize_by_dual(zero, should_stop);
  for (std::size_t k = 1; !conclude(model, outcome, result); ++k) {
    if (watch.reason()) {
      std::vector<double> x = polished(model, simplex_.x());
      result.status = *watch.reason();
      if (worst_violation(model, x).relative <= tolerance::primal) store_point(model, x, result);
      break;
    }
    if (outcome != SimplexOutcome::reached || k == tolerance::simplex_zero.size())
      return std::nullopt;
    outcome = simplex_.minimize_by_primal(tolerance::simplex_zero[k], should_stop);
  }
  result.pivots = simplex_.pivots() - pivots;
  result.seconds.descent = watch.seconds();
  result.phases = {
      {"simplex", result.pivots, simplex_.work() - work, watch.seconds(), result.objective}};
  return result;
}

bool KeptSimplex::conclude(const Model& model, SimplexOutcome outcome, Result& result) const {
  if (outcome == SimplexOutcome::reached) {
    return certify_vertex(model, simplex_.x(), simplex_.y(), result);
  }
  if (outcome != SimplexOutcome::infeasible) return false;
  auto farkas = checked_farkas(model, simplex_.y());
  if (!farkas) return false;
  result.status = Status::infeasible;
  result.farkas = std::move(*farkas);
  return true;
}

}  // namespace circuitlp
