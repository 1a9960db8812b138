#include "start/start.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "clp/simplex.hpp"
#include "model/certificate.hpp"
#include "model/describe.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "start/correction.hpp"
#include "start/phase_one.hpp"
#include "support/text.hpp"

namespace circuitlp {
namespace {

constexpr std::string_view repair_hint =
    "; the option repair moves it to the nearest feasible point";

/// Each round gains about seven digits, so a few cover models whose scales lie far apart.
constexpr int most_rounds = 6;

std::vector<double> within_column_bounds(const Model& model, std::vector<double> x) {
  for (int j = 0; j < model.columns(); ++j) {
    x[j] = std::clamp(x[j], model.column_lower[j], model.column_upper[j]);
  }
  return x;
}

Start ended(Status status, std::vector<std::string> warnings = {}) {
  Start start;
  start.ending = status;
  start.warnings = std::move(warnings);
  return start;
}

Claim claim_of(clp::Answer answer) {
  if (answer.claim != clp::Answer::Claim::optimal) return {{}, {}, std::move(answer.multipliers)};
  return {std::move(answer.x), std::move(answer.basis), {}};
}

/// Corrects a point until it is feasible, or the model is proved infeasible. The solvers' claims
/// only steer the search: each point and each proof is checked on the model as it was given.
///
/// The first attempt, nearly always the only one, is our own Phase I after presolve. The later ones
/// magnify what is left of the violations, and end with Clp.
class Search {
 public:
  Search(const Model& model, Watch& watch)
      : model_(model),
        watch_(watch),
        x_(within_column_bounds(model, std::vector<double>(model.columns()))) {}

  Start run() && {
    if (worst_violation(model_, x_).relative == 0) {
      best_.x = std::move(x_);
      best_.basis.resize(model_.rows());
      std::iota(best_.basis.begin(), best_.basis.end(), model_.columns());
      return std::move(best_);
    }
    Claim claim = phase_one(model_, watch_);
    if (claim.x) {
      take_point(within_column_bounds(model_, std::move(*claim.x)), std::move(claim.basis));
    } else {
      farkas_ = checked_farkas(model_, claim.farkas);
    }
    for (const double slack : tolerance::correction_slack) refine(slack);

    // A model that is infeasible by less than the tolerance is solved, as a start for it would be.
    if (best_violation_ <= tolerance::primal) return std::move(best_);
    if (farkas_) {
      Start start = ended(Status::infeasible);
      start.farkas = std::move(*farkas_);
      return start;
    }
    if (const auto reason = watch_.reason()) return ended(*reason);
    const Violation left = worst_violation(model_, x_);
    return ended(Status::numerical_failure,
                 {fmt::format("found neither a feasible point nor a proof that there is none: {} "
                              "is still violated by {:.3g}",
                              describe(model_, left.bound), left.absolute)});
  }

 private:
  /// Corrects for as long as that helps.
  void refine(double slack) {
    const double aim = std::max(tolerance::start_aim, 2 * slack);
    for (int round = 0; round < most_rounds; ++round) {
      if (farkas_ || best_violation_ <= aim || watch_.reason()) return;
      const Correction correction(model_, x_, slack);
      if (!correct(correction) && !minimize_violations(correction, clp::Algorithm::primal) &&
          !minimize_violations(correction, clp::Algorithm::dual)) {
        return;
      }
    }
  }

  // Each of these returns whether it found a proof or a better point.

  bool correct(const Correction& correction) {
    const Model& moves = correction.moves();
    const std::vector<double> still(moves.columns());
    return take(correction, phase_one(moves, still, basis_, watch_)) ||
           take(correction, claim_of(clp::minimize(moves, clp::Algorithm::dual, watch_)));
  }

  bool take(const Correction& correction, Claim claim) {
    if (claim.x) return take_point(correction.point(*claim.x), std::move(claim.basis));
    return take_proof(correction, claim.farkas);
  }

  bool minimize_violations(const Correction& correction, clp::Algorithm algorithm) {
    const clp::Answer answer = clp::minimize(correction.elastic(), algorithm, watch_);
    if (answer.claim != clp::Answer::Claim::optimal) return false;
    return take_proof(correction, answer.multipliers) || take_point(correction.point(answer.x), {});
  }

  bool take_proof(const Correction& correction, std::span<const double> multipliers) {
    farkas_ = checked_farkas(model_, correction.multipliers(multipliers));
    return farkas_.has_value();
  }

  /// Until a point is feasible, any new one is progress: its violations are on a finer scale,
  /// even where the worst of them is relatively as large.
  bool take_point(std::vector<double> x, std::vector<int> basis) {
    const double violation = worst_violation(model_, x).relative;
    const bool is_best = violation < best_violation_;
    const bool is_new = x != x_ && violation < infinity;
    if (!is_best && !(is_new && best_violation_ > tolerance::primal)) return false;
    x_ = std::move(x);
    basis_ = std::move(basis);
    if (is_best) {
      best_violation_ = violation;
      best_.x = x_;
      best_.basis = basis_;
    }
    return true;
  }

  const Model& model_;
  Watch& watch_;
  std::vector<double> x_;
  std::vector<int> basis_;
  Start best_;
  double best_violation_ = infinity;
  std::optional<std::vector<double>> farkas_;
};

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

/// The point after the shortest move that meets each row to within `slack`, if Clp finds one.
std::optional<std::vector<double>> nearest_point(const Model& model, std::span<const double> x,
                                                 double slack, Watch& watch) {
  const Correction correction(model, x, slack);
  clp::Answer answer = clp::minimize(correction.shortest(), clp::Algorithm::dual, watch);
  if (answer.claim != clp::Answer::Claim::optimal) return std::nullopt;
  for (int j = 0; j < model.columns(); ++j) answer.x[j] -= answer.x[model.columns() + j];
  return correction.point(answer.x);
}

/// The most nearly feasible point that short moves from `given` reach, which may be `given`.
std::vector<double> repaired(const Model& model, const std::vector<double>& given, Watch& watch) {
  Grace grace(watch);
  Watch patient(infinity, &grace);
  std::vector<double> best = given;
  double best_violation = worst_violation(model, given).relative;
  const auto keep_if_best = [&](const std::vector<double>& x) {
    const double violation = worst_violation(model, x).relative;
    if (violation >= best_violation) return;
    best = x;
    best_violation = violation;
  };

  std::vector<double> x = within_column_bounds(model, given);
  keep_if_best(x);
  for (const double slack : tolerance::correction_slack) {
    for (int round = 0; round < most_rounds; ++round) {
      if (best_violation <= std::max(tolerance::start_exact, 2 * slack)) return best;
      auto next = nearest_point(model, x, slack, patient);
      if (!next || *next == x) break;
      x = std::move(*next);
      keep_if_best(x);
    }
  }
  return best;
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

Start find_start(const Model& model, Watch& watch) {
  if (auto crossed = crossed_bounds(model)) return ended(Status::infeasible, {*crossed});
  return Search(model, watch).run();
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
  const std::string fault =
      fmt::format("{} by {:.3g}", describe(model, worst.bound), worst.absolute);
  if (worst.relative > tolerance::start_rounding) {
    throw InputError(fmt::format("the start is infeasible: it violates {}{}", fault, repair_hint));
  }

  start.x = repaired(model, x, watch);
  if (worst_violation(model, start.x).relative > tolerance::primal) {
    if (const auto reason = watch.reason()) return ended(*reason);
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

Start checked_start(const Model& model, const Nearest& nearest, Watch& watch) {
  if (nearest.outcome == SimplexOutcome::reached || nearest.outcome == SimplexOutcome::unbounded) {
    Start start;
    start.x = nearest.x;
    if (worst_violation(model, start.x).relative > tolerance::start_exact) {
      start.x = repaired(model, start.x, watch);
    }
    for (const Term& basic : nearest.basis) start.basis.push_back(basic.index);
    if (worst_violation(model, start.x).relative <= tolerance::primal) return start;
  } else if (auto farkas = checked_farkas(model, nearest.proof)) {
    Start start = ended(Status::infeasible);
    start.farkas = std::move(*farkas);
    return start;
  }
  // The search from nothing has more ways to a proof. Any point that it finds is not the nearest.
  Start start = find_start(model, watch);
  if (start.ending) return start;
  return ended(watch.reason().value_or(Status::numerical_failure),
               {"the model is feasible, but the nearest feasible point was not found"});
}

Start repair_start(const Model& model, const std::vector<double>& x, Watch& watch) {
  require_finite_point(model, x, "the start");
  if (crossed_bounds(model)) return find_start(model, watch);
  const Violation worst = worst_violation(model, x);
  if (worst.relative <= tolerance::start_exact) return accept_start(model, x, watch);
  const Change change(model, x, column_weights(model));
  Start start = checked_start(model, nearest_to_plan(model, change, watch), watch);
  if (start.ending) return start;
  start.warnings.push_back(fmt::format(
      "the start violated {} by {:.3g}, and was repaired with a change of {:.6g}: {}",
      describe(model, worst.bound), worst.absolute, change.of(Stacked(model).values(start.x).value),
      largest_moves(model, x, start.x, 8)));
  return start;
}

}  // namespace circuitlp
