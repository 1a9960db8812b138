#include "engine/methods/simplex/dual_push.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/tolerances.hpp"

namespace circuitlp {

DualPush::DualPush(BasicSolution& solution, double typical_cost)
    : solution_(solution),
      stray_(tolerance::push_stray * typical_cost),
      d_(solution.columns.variables()) {
  for (int j = 0; j < std::ssize(d_); ++j) {
    const Ranged& variable = solution.variables[j];
    const double d = solution.reduced_cost(j);
    d_[j] = (d > 0 ? variable.may_fall() : variable.may_rise()) ? 0 : d;
    if (solution.basis.contains(j) && std::abs(d_[j]) > stray_) queue_.push_back(j);
    solution.list(j);
  }
  solution.other_work += solution.columns.nonzeros();
}

SimplexOutcome DualPush::run(const ShouldStop& should_stop) {
  while (!queue_.empty()) {
    const int p = queue_.back();
    queue_.pop_back();
    if (solution_.basis.contains(p)) push(p);
    if (queue_.size() % 16 == 1 && should_stop()) return SimplexOutcome::stopped;
  }
  return SimplexOutcome::reached;
}

void DualPush::push(int p) {
  Basis& basis = solution_.basis;
  basis.solve_leaving(p, solution_.rho);
  solution_.compute_alpha();
  solution_.other_work += 6 * std::ssize(solution_.alpha) + 50;
  const auto [q, alpha] = first_to_block(d_[p]);
  const double step = q < 0 ? d_[p] : d_[q] / alpha * d_[p] > 0 ? d_[q] / alpha : 0;
  for (const auto [j, value] : solution_.alpha) d_[j] -= step * value;
  d_[p] -= step;
  if (q < 0) return;

  basis.solve_entering(q, solution_.column);
  const Term* found = std::ranges::find(solution_.column, p, &Term::index);
  if (found == solution_.column.end() ||
      !(std::abs(found->value / alpha - 1) <= tolerance::pivot_mismatch)) {
    if (basis.updates() > 0) basis.factorize();
    return;
  }
  solution_.exchange(q, *found);
  if (basis.stale()) basis.factorize();
}

/// Harris's two passes, for d -= step * row. A variable that is between its bounds is preferred,
/// since it must enter anyway.
Term DualPush::first_to_block(double step) const {
  const auto is_in_the_way = [&](const Term& entry) {
    const Ranged& variable = solution_.variables[entry.index];
    return std::abs(entry.value) > tolerance::push_pivot &&
           (step * entry.value > 0 ? variable.may_rise() : variable.may_fall());
  };
  const auto room = [&](const Term& entry) {
    return std::max(0.0, step * entry.value > 0 ? d_[entry.index] : -d_[entry.index]);
  };
  double longest = std::abs(step);
  for (const Term& entry : solution_.alpha) {
    if (room(entry) + stray_ >= longest * std::abs(entry.value) || !is_in_the_way(entry)) continue;
    longest = (room(entry) + stray_) / std::abs(entry.value);
  }
  Term best{-1, 0};
  if (longest == std::abs(step)) return best;
  double best_score = 0;
  for (const Term& entry : solution_.alpha) {
    if (room(entry) > longest * std::abs(entry.value) || !is_in_the_way(entry)) continue;
    const Ranged& variable = solution_.variables[entry.index];
    const double score = std::abs(entry.value) /
                         (variable.may_rise() && variable.may_fall() ? tolerance::tied_pivot : 1);
    if (score <= best_score) continue;
    best = entry;
    best_score = score;
  }
  return best;
}

}  // namespace circuitlp
