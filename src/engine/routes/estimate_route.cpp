#include "engine/routes/estimate_route.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// By how much the error must fall for a finish to begin again.
constexpr double much_better = 2;
/// An estimate that has led nowhere by then is given up, since it might never end.
constexpr std::int64_t most_iterations = 1'000'000;
/// A further thread pays once each has this much work in an iteration.
constexpr std::int64_t entries_per_thread = 40'000;

}  // namespace

int EstimateRoute::crew(int threads) const {
  const std::int64_t entries = std::ssize(presolve_.lp().matrix.value);
  return static_cast<int>(std::clamp<std::int64_t>(entries / entries_per_thread, 1, threads));
}

// Once its error is small, that says little of how long the finish will take.
Forecast EstimateRoute::forecast() const {
  if (barrier_ != nullptr && barrier_->is_under_way()) return in_reserve();
  const auto done = static_cast<double>(work());
  return {.least = std::max(0.0, in_reserve().least - done),
          .likely = (grant_.attempt > 0 ? 2.5 : 4) * done,
          .can_share = crew(2) > 1};
}

void EstimateRoute::advance() {
  begin_phase("estimate");
  if (!estimate_) {
    const Model& lp = presolve_.lp();
    estimate_.emplace(lp, x_.empty() ? x_ : presolve_->postsolve.carry(x_, lp.columns()));
  }
  for (bool is_over = false; !is_over && !has_ended();) {
    const int members = crew(threads());
    const bool has_changed = estimate_->iterate(members);
    const std::int64_t total = estimate_->work();
    const std::int64_t granted = grant_.work;
    is_over = should_pause(0, (total - std::exchange(counted_, total)) / members);
    review(has_changed);
    is_over = is_over || (grant_.work > granted);
  }
}

/// Grants the finish more work each time that the estimate's has doubled.
void EstimateRoute::review(bool has_changed) {
  const double error = estimate_->error();
  const bool is_final =
      !(error > tolerance::estimate_final) || estimate_->iterations() > most_iterations;
  if (is_final) end();
  if (!is_final && (counted_ < next_grant_ || !has_changed)) return;
  if (error < std::min(tolerance::estimate_worth_finishing, error_at_guess_ / much_better)) {
    grant_ = {grant_.attempt + 1, estimate_->guess(), grant_.work};
    error_at_guess_ = error;
    grants_ = 0;
  }
  if (grant_.attempt == 0) return;
  // A finish from a better point gets more, and one that keeps falling short gets less.
  const double share = std::min(2.0, std::sqrt(tolerance::estimate_fair / error_at_guess_)) /
                       (1 << std::clamp(grants_++ - 1, 0, 2));
  grant_.work =
      is_final ? endless_work : grant_.work + std::llround(share * static_cast<double>(counted_));
  next_grant_ = 2 * counted_;
}

void EstimateRoute::offer(Best& best) {
  if (!estimate_) return;
  Guess guess = estimate_->guess();
  const Postsolve& postsolve = presolve_->postsolve;
  best.offer_prices(postsolve.undo_prices(presolve_.lp(), std::move(guess.row_duals)));
  objective_ = objective_value(model(), postsolve.undo_point(presolve_.lp(), std::move(guess.x)));
}

Forecast FinishRoute::forecast() const {
  // Without presolve, it has reached an optimum, and only the proof is left.
  if (is_presolved() && work() >= estimate_.grant().work) return {.least = infinity};
  return {.likely = 0};
}

void FinishRoute::prepare(Watch& /*watch*/) {
  const EstimateRoute::Grant& grant = estimate_.grant();
  until_ = is_presolved() ? grant.work : endless_work;
  if (is_presolved() && std::exchange(attempt_, grant.attempt) != grant.attempt)
    fresh_ = grant.guess;
}

void FinishRoute::advance() {
  begin_phase("simplex");
  if (fresh_) load(*std::exchange(fresh_, std::nullopt));
  pivot_until(until_);
}

}  // namespace circuitlp
