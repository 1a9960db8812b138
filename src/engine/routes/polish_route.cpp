#include "engine/routes/polish_route.hpp"

#include <cmath>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/guess.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// A polish that succeeds takes up to about this many iterations, so the estimate has as many
/// first.
constexpr double usual_polish = 1000;
/// A first plan is sought this much sooner, and from a point that is rougher by its square.
constexpr double haste_without_a_plan = 2.5;
/// After a slow beginning, its error halves in far fewer than this. Otherwise it is given up.
constexpr double iterations_to_halve = 140;

}  // namespace

bool PolishRoute::is_wanted() const {
  const std::optional<estimate::Estimate>& rough = source_.estimate();
  if (!rough || source_.work() < 2 * source_at_try_) return false;
  const double haste = best_.has_plan() ? 1 : haste_without_a_plan;
  return rough->error() < haste * haste * tolerance::estimate_near &&
         haste * static_cast<double>(rough->iterations()) >= usual_polish &&
         best_.is_worth_seeking(source_.objective());
}

Forecast PolishRoute::forecast() const {
  const bool has_turn = work() < allowance() && (polish_ || is_wanted());
  return has_turn ? Forecast{.likely = 0} : Forecast{.least = infinity};
}

void PolishRoute::prepare(Watch& /*watch*/) {
  until_ = allowance();
  if (polish_) return;
  polish_ = source_.estimate().value().without_cost();
  source_at_try_ = source_.work();
  counted_ = 0;
  first_error_ = 0;
}

void PolishRoute::advance() {
  begin_phase("polish");
  for (bool is_over = false; polish_ && !is_over;) {
    const bool has_changed = polish_->iterate(1);
    const std::int64_t fresh = polish_->work() - std::exchange(counted_, polish_->work());
    is_over = should_pause(0, fresh) || work() >= until_;
    if (has_changed) judge();
  }
}

void PolishRoute::judge() {
  if (polish_->error() < tolerance::polish_plan) {
    std::vector<double> x = within_column_bounds(
        model(), presolve_->postsolve.undo_point(presolve_.lp(), polish_->guess().x));
    if (worst_violation(model(), x).relative <= tolerance::primal) plan_ = std::move(x);
  }
  const double halvings = static_cast<double>(polish_->iterations()) / iterations_to_halve;
  if (first_error_ == 0) first_error_ = polish_->error();
  if (!plan_ && (halvings < 2 || polish_->error() < first_error_ * std::exp2(-halvings))) return;
  polish_.reset();
  if (!plan_) end();
}

void PolishRoute::offer(Best& best) {
  if (plan_) best.offer_point(*std::exchange(plan_, std::nullopt));
}

}  // namespace circuitlp
