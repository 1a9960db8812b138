#include "engine/shares.hpp"

#include <algorithm>
#include <cmath>

#include "circuitlp/model.hpp"

namespace circuitlp {
namespace {

/// A route is late after this many passes over the matrix, and this much work. For the dual method
/// that is about the least that an estimate and its finish take, and a tenth of a second.
constexpr double guess_passes = 1000;
constexpr double sifted_guess_passes = 200;
constexpr double guess_work = 1e7;
constexpr double sifting_passes = 3000;
constexpr double dual_passes = 1500;
constexpr double dual_work = 1e8;
/// The estimate wins on most hard models, and is favoured until it has had a few seconds.
constexpr double favoured_work = 3e9;
/// Their shares of a hard model at full pace, beside the dual method's 1 or less.
constexpr double estimate_share = 2.5;
constexpr double walk_share = 0.3;
/// The part of a pass up to which a pivot of the walk counts as cheap.
constexpr double cheap_pivot = 0.03;
/// No route of a hard model gets less, since any may be near its end.
constexpr double least = 0.1;

Shares alone(Lane lane) {
  Shares shares{};
  shares[lane] = 1;
  return shares;
}

}  // namespace

Shares shares_for(const Standing& standing) {
  if (standing.primal_is_cheap && !standing.walk_pays && !standing.guess_work &&
      !standing.sifting_work)
    return alone(by_primal);
  const double lead =
      (standing.sifting_work ? sifted_guess_passes : guess_passes) * standing.pass + guess_work;
  const double guess_lateness =
      standing.guess_work.value_or(infinity) / (standing.guess_promise * lead);
  if (guess_lateness < 1) return alone(by_guess);
  if (standing.sifting_work.value_or(infinity) < sifting_passes * standing.pass) {
    Shares shares = alone(by_sifting);
    shares[by_guess] = least / guess_lateness;
    return shares;
  }
  const double lateness =
      standing.dual_forecast.value_or(infinity) / (dual_passes * standing.pass + dual_work);
  const bool is_hard = lateness >= 1;
  const auto by_pace = [](double most, double pace) {
    return std::max(least, most * std::min(pace, 1.0));
  };

  Shares shares = alone(by_sifting);
  shares[by_dual] = std::clamp(1 / lateness, least, 1.0);
  shares[by_guess] = std::max(least, 1 / guess_lateness);
  const double favour = std::clamp(std::pow(favoured_work / standing.estimate_work, 2), 0.25, 1.0);
  shares[by_estimate] = is_hard ? by_pace(estimate_share * favour, standing.estimate_pace) : 0;
  // The dual method takes many pivots on a face of equal costs, where the primal one may not.
  shares[by_primal] =
      standing.dual_has_many_pivots ? by_pace(shares[by_dual] / 2, standing.primal_pace) : 0;
  // What the estimate loses of its favour goes to the walk, as far as its pivots are cheap.
  const double cheapness = std::min(1.0, cheap_pivot * standing.pass / standing.walk_pivot_work);
  const double most = (walk_share + estimate_share * (1 - favour)) * cheapness * cheapness;
  if (is_hard || standing.walk_pays)
    shares[by_walk] = by_pace(is_hard ? most : 1, standing.walk_pace);
  // A route that fails has most likely met an infeasible model, which the search is best at.
  const bool has_failure = standing.guess_has_failed || !standing.dual_forecast;
  shares[by_search] = has_failure ? 1 / least : is_hard ? least : 0;
  return shares;
}

}  // namespace circuitlp
