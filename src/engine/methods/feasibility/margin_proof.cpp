#include "engine/methods/feasibility/margin_proof.hpp"

#include <cmath>

#include "base/model/certificate.hpp"

namespace circuitlp {
namespace {

constexpr int pivots_between_looks = 32;

}  // namespace

MarginProof::MarginProof(const Model& model, Watch& watch)
    : model_(model), simplex_(model, &watch) {
  simplex_.pull_from_bounds();
}

SimplexOutcome MarginProof::run(Watch& watch, const ShouldStop& should_stop) {
  bool has_proof = false;
  simplex_.heed(&watch);
  const SimplexOutcome outcome = simplex_.find_feasible_by_dual([&] {
    if (simplex_.pivots() >= next_look_) {
      next_look_ = simplex_.pivots() + pivots_between_looks;
      simplex_.solution().solve_prices();
      simplex_.solution().refine_prices();
      has_proof = checked_farkas(model_, y()).has_value();
    }
    return has_proof || should_stop();
  });
  if (has_proof) return SimplexOutcome::infeasible;
  return outcome == SimplexOutcome::reached ? SimplexOutcome::failed : outcome;
}

}  // namespace circuitlp
