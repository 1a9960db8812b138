#include "engine/routes/barrier_route.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// It takes about this many iterations on any model, with its finish. Once under way it expects at
/// most the second figure more, so that it is seldom dropped halfway.
constexpr double usual_iterations = 45;
constexpr double iterations_ahead = 20;

}  // namespace

Forecast BarrierRoute::forecast() const {
  if (is_finishing_) return {.likely = 0};
  if (!barrier_) return in_reserve();
  const double iteration = barrier_->iteration_work();
  const double done = barrier_->iterations();
  return {.least = done == 0 ? usual_iterations * iteration : 0,
          .likely = std::clamp(usual_iterations - done, 0.0, iterations_ahead) * iteration,
          .grain = iteration,
          .can_share = 2 * barrier_->factor_work() > iteration};
}

// From an accurate point, the primal method has a few prices to mend. Where it needs as long as all
// that came before, rounding has hidden the small costs and it is stalling. The dual method is not.
void BarrierRoute::finish() {
  if (!is_seeking_prices()) {
    before_prices_ = work();
  } else if (work() > 2 * before_prices_) {
    put_bounds_back();
  }
  pivot_until(endless_work);
}

void BarrierRoute::advance() {
  if (is_finishing_) return finish();
  begin_phase("barrier");
  if (!barrier_) {
    const barrier::Barrier& planned = barrier_.emplace(lp());
    if (planned.iteration_work() < infinity)
      return (void)should_pause(0, counted_ = planned.work());
    barrier_.reset();
    return end();
  }
  const double shared = barrier_->factor_work() / std::max(1.0, barrier_->iteration_work());
  const double speed = 1 / (1 - shared + shared / threads());
  for (bool is_over = false; !is_over;) {
    barrier_->iterate(threads(), watch());
    const std::int64_t fresh = barrier_->work() - std::exchange(counted_, barrier_->work());
    const auto taken = static_cast<std::int64_t>(static_cast<double>(fresh) / speed);
    is_over = should_pause(0, taken) || 2 * work_left() < taken;
    if (watch().reason() || !has_converged()) continue;
    barrier_.reset();
    if (!limit_) return end();
    is_finishing_ = true;
    before_prices_ = work();
    begin_phase("simplex");
    return load(*limit_, /*is_rough=*/true);
  }
}

/// Keeps what is of use in the latest iterate, and returns whether no more are worth taking.
bool BarrierRoute::has_converged() {
  const barrier::Barrier::Errors& errors = barrier_->errors();
  const double error = errors.largest();
  if (std::isnan(error)) return true;
  if (errors.primal < tolerance::barrier_plan) x_ = barrier_->x();
  y_ = barrier_->y();
  if (pace_.record(error, barrier_->iterations()) && error < tolerance::estimate_near)
    limit_ = barrier_->limit();
  return pace_.is_over();
}

void BarrierRoute::offer(Best& best) {
  if (is_presolved() && !y_.empty()) {
    const Postsolve& postsolve = presolve()->postsolve;
    if (!x_.empty()) offer_point(best, postsolve.undo_point(lp(), std::exchange(x_, {})));
    best.offer_prices(postsolve.undo_prices(lp(), std::exchange(y_, {})));
  }
  SimplexRoute::offer(best);
}

}  // namespace circuitlp
