#include "hybrid/afresh.hpp"

#include <utility>

#include "model/tolerances.hpp"
#include "presolve/presolve.hpp"
#include "simplex/model_simplex.hpp"
#include "walk/conclusion.hpp"

namespace circuitlp {

bool solve_afresh(const Model& model, const Referee& referee, Watch& watch, Result& result,
                  std::vector<int>& basis) {
  const Presolved reduced = presolved(model, /*with_cost=*/true, watch);
  if (watch.reason()) return false;
  ModelSimplex simplex(reduced.model, &watch);
  const ShouldStop should_stop = [&] { return referee(simplex.pivots(), simplex.work()); };
  for (const double zero : tolerance::simplex_zero) {
    const SimplexOutcome outcome = zero == tolerance::simplex_zero.front()
                                       ? simplex.minimize_by_dual(zero, should_stop)
                                       : simplex.minimize_by_primal(zero, should_stop);
    if (should_stop() || outcome != SimplexOutcome::reached) return false;
    Solution whole = reduced.restore({simplex.x(), simplex.y(), simplex.basis()});
    if (certify_vertex(model, std::move(whole.x), std::move(whole.y), result)) {
      basis = std::move(whole.basis);
      return true;
    }
  }
  return false;
}

}  // namespace circuitlp
