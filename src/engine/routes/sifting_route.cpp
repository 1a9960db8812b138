#include "engine/routes/sifting_route.hpp"

#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/guess.hpp"
#include "base/model/stacked.hpp"
#include "base/proof/conclusion.hpp"
#include "engine/methods/sifting/greedy.hpp"

namespace circuitlp {

Forecast SiftingRoute::forecast() const {
  // A set that takes longer than this to become feasible has pivots as dear as the whole model's.
  constexpr std::int64_t passes_to_a_plan = 300;
  Forecast forecast = SimplexRoute::forecast();
  if (sifter_ && !sifter_->objective() && work() > passes_to_a_plan * Stacked(model()).pass())
    forecast.leads = false;
  return forecast;
}

void SiftingRoute::advance() {
  if (is_sifted_) return pivot_until(endless_work);
  begin_phase("simplex");
  if (!sifter_) {
    Guess from = take_guess();
    if (from.x.empty() && from.basis.empty()) from = greedy_point(model());
    if (!from.x.empty()) from = with_basis(model(), std::move(from));
    sifter_.emplace(model(), zero(), from);
  }
  Sifter& sifter = *sifter_;
  const ShouldStop should_stop = [&] {
    // Its pivots stay within the set, and so have none of a whole model's overhead.
    const std::int64_t fresh = sifter.pivots() - pivots();
    return should_pause(fresh, sifter.work() - work());
  };
  const SimplexOutcome outcome = sifter.run(watch(), should_stop);
  (void)should_stop();
  if (outcome == SimplexOutcome::stopped) return;
  Result result;
  if (outcome == SimplexOutcome::reached &&
      certify_vertex(model(), sifter.x(), sifter.y(), result)) {
    result.basis = statuses_at(model(), result.x, sifter.basic());
    return end(std::move(result));
  }
  is_sifted_ = true;
  load(guess_at(model(), sifter.x(), sifter.basic()));
}

void SiftingRoute::offer(Best& best) {
  SimplexRoute::offer(best);
  if (!sifter_) return;
  offer_point(best, sifter_->x());  // which may be feasible before the first round has ended
  if (sifter_->objective()) best.offer_prices(sifter_->y());
}

}  // namespace circuitlp
