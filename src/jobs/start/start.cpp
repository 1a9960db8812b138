#include "jobs/start/start.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/describe.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/text.hpp"
#include "engine/engine.hpp"
#include "jobs/start/nearest.hpp"

namespace circuitlp {
namespace {

constexpr std::string_view repair_hint =
    "; the option repair moves it to the nearest feasible point";

/// Lets a repair run a little past the time limit, so that even a limit of 0 returns the start.
class Grace final : public Observer {
 public:
  explicit Grace(Watch& watch) : watch_(watch) {}

  Control on_progress(const Progress& /*progress*/) override {
    constexpr double grace_seconds = 1;
    const bool stop = watch_.should_stop() && clock_.seconds() > grace_seconds;
    return stop ? Control::stop : Control::proceed;
  }

 private:
  Watch& watch_;
  Stopwatch clock_;
};

/// The feasible point that the shortest move reaches, or else x. A move is measured against the
/// column's room, so that columns on or near a bound are moved last.
std::vector<double> without_rounding(const Model& model, const std::vector<double>& x,
                                     Watch& watch) {
  std::vector<double> weights = column_weights(model);
  for (int j = 0; j < model.columns(); ++j) {
    const double size = 1 + std::abs(x[j]);
    const double room = std::min(x[j] - model.column_lower[j], model.column_upper[j] - x[j]);
    weights[j] = 1 / std::clamp(room, tolerance::repair_least_room * size, size);
  }
  Grace grace(watch);
  Watch patient(infinity, &grace);
  Nearest nearest =
      nearest_to_plan(model, Change(model, x, std::move(weights)), patient, /*best=*/false);
  const bool is_better = nearest.feasible && worst_violation(model, nearest.x).relative <
                                                 worst_violation(model, x).relative;
  return is_better ? nearest.x : x;
}

}  // namespace

void require_finite_point(const Model& model, std::span<const double> x, std::string_view name) {
  if (std::ssize(x) != model.columns()) {
    throw InputError(fmt::format("{} has {} values, but the model has {} columns", name, x.size(),
                                 model.columns()));
  }
  for (int j = 0; j < model.columns(); ++j) {
    if (std::isfinite(x[j])) continue;
    throw InputError(fmt::format("{} gives column {} the value {}", name,
                                 printable(model.column_name(j)), x[j]));
  }
}

Start accept_start(const Model& model, std::vector<double> x, Watch& watch) {
  require_finite_point(model, x, "the start");
  if (const auto crossed = crossed_bounds(model)) {
    throw InputError(fmt::format("the start is infeasible, as every point is: {}", *crossed));
  }
  Start start;
  const Violation worst = worst_violation(model, x);
  if (worst.relative <= tolerance::start_exact) {
    start.x = std::move(x);
    return start;
  }
  if (worst.of_terms > tolerance::start_rounding) {
    throw InputError(fmt::format("the start is infeasible: it violates {}{}",
                                 describe_violations(model, x, tolerance::start_rounding),
                                 repair_hint));
  }
  const std::string fault = describe_violations(model, x, tolerance::start_exact);

  start.x = without_rounding(model, x, watch);
  if (worst_violation(model, start.x).relative > tolerance::primal) {
    if (watch.reason()) return {watch.reason()};
    throw InputError(
        fmt::format("the start is infeasible: it violates {}, and no repair was found", fault));
  }
  double moved = 0;
  for (int j = 0; j < model.columns(); ++j) moved = std::max(moved, std::abs(start.x[j] - x[j]));
  if (moved > 0) {
    start.warnings.push_back(
        fmt::format("the start violated {}, and was repaired: no column moved by more than {:.3g}",
                    fault, moved));
  }
  return start;
}

Start repair_start(const Model& model, const std::vector<double>& x, Watch& watch) {
  require_finite_point(model, x, "the start");
  if (crossed_bounds(model)) return find_start(model, watch);
  const Violation worst = worst_violation(model, x);
  // The measure of a violation is absolute for small amounts, whose plan still needs its repair.
  const double zoom = std::min(1.0, largest_size(x));
  if (worst.relative <= zoom * tolerance::start_exact) return accept_start(model, x, watch);
  const Change change(model, x, column_weights(model));
  Nearest nearest = nearest_to_plan(model, change, watch);
  Start start{.farkas = std::move(nearest.farkas), .warnings = std::move(nearest.warnings)};
  if (!nearest.feasible) {
    start.ending = nearest.status;
    return start;
  }
  start.x = std::move(nearest.x);
  for (const Term& basic : nearest.sides) start.basis.push_back(basic.index);
  start.warnings.push_back(fmt::format(
      "the start violated {}, and was repaired with a change of {:.8g}: {}",
      describe_violations(model, x, zoom * tolerance::start_exact),
      change.of(Stacked(model).values(start.x).value), largest_moves(model, x, start.x, 8)));
  return start;
}

}  // namespace circuitlp
