#include "base/proof/best.hpp"

#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"

namespace circuitlp {
namespace {

/// An offer costs about ten passes over the matrix. With a gap to reach, it may end the solve.
constexpr std::int64_t passes_between_offers = 300;
constexpr std::int64_t passes_with_a_gap = 50;
constexpr std::int64_t unnoticed_work = 3'000'000;
/// The share of a plan's objective that is worth a search, if no gap is asked for.
constexpr double notable_gain = 0.03;

}  // namespace

bool Best::would_take(double objective) const {
  return !objective_ || sense_sign(model_) * (objective - *objective_) < 0;
}

bool Best::is_worth_seeking(double objective) const {
  const double least = wanted_gap_ > 0 ? wanted_gap_ / 2 : notable_gain;
  return !objective_ || (would_take(objective) && gap_between(*objective_, objective) > least);
}

void Best::offer_point(std::vector<double> x) {
  const double objective = objective_value(model_, x);
  if (!would_take(objective) || !(worst_violation(model_, x).relative <= tolerance::primal)) return;
  objective_ = objective;
  x_ = std::move(x);
}

void Best::offer_prices(std::vector<double> y) {
  if (!mender_) mender_.emplace(model_);
  y = mender_->mended(std::move(y));
  for (double& price : y) price = sense_sign(model_) * price + 0.0;
  const std::optional<double> bound = proved_bound(model_, y);
  if (!bound || (bound_ && sense_sign(model_) * (*bound - *bound_) <= 0)) return;
  bound_ = bound;
  y_ = std::move(y);
}

std::int64_t Best::offer_interval() const {
  const std::int64_t pass = Stacked(model_).pass();
  return wanted_gap_ > 0 ? passes_with_a_gap * pass : passes_between_offers * pass + unnoticed_work;
}

bool Best::is_within_gap(std::optional<double> objective) const {
  if (!objective) objective = objective_;
  return wanted_gap_ > 0 && objective && bound_ && gap_between(*objective, *bound_) <= wanted_gap_;
}

void Best::show(Progress& progress) const {
  progress.bound = bound_;
  if (!objective_) return;
  progress.feasible = true;
  progress.objective = *objective_;
}

void Best::complete(Result& result) {
  if (result.status == Status::infeasible || result.status == Status::unbounded) return;
  if (result.status == Status::optimal) return store_bound_of_optimum(model_, result);
  if (objective_ && (!result.feasible || !would_take(result.objective))) {
    store_point(model_, x_, result);
  }
  result.bound = bound_;
  result.bound_duals = y_;
  if (bound_ && result.feasible) result.gap = gap_between(result.objective, *bound_);
}

}  // namespace circuitlp
