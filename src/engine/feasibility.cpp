#include "engine/feasibility.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/describe.hpp"
#include "base/model/tolerances.hpp"
#include "engine/correction.hpp"
#include "engine/guess.hpp"
#include "engine/last_resort.hpp"
#include "engine/presolve/presolve.hpp"
#include "engine/simplex/model_simplex.hpp"

namespace circuitlp {
namespace {

/// Work that takes about a millisecond.
constexpr std::int64_t trifle = 1'000'000;
constexpr std::int64_t endless = std::numeric_limits<std::int64_t>::max();
/// Each round gains about seven digits, so a few cover models whose scales lie far apart.
constexpr int most_rounds = 6;

/// What a simplex method claims: a point with its basis, Farkas multipliers, or neither.
struct Claim {
  std::optional<std::vector<double>> x = {};
  std::vector<int> basis = {};
  std::vector<double> farkas = {};

  explicit operator bool() const { return x || !farkas.empty(); }
};

enum class By : std::uint8_t { primal, dual };

/// The primal method begins on a crash basis unless it is given one.
Claim phase_one(const Model& model, By method, const Guess& from, std::int64_t patience,
                Watch& watch) {
  if (watch.reason()) return {};
  ModelSimplex simplex(model, &watch, from);
  if (method == By::primal && from.basis.empty()) simplex.crash();
  const ShouldStop should_stop = [&] { return watch.should_stop() || simplex.work() > patience; };
  const SimplexOutcome outcome = method == By::primal ? simplex.find_feasible_by_primal(should_stop)
                                                      : simplex.find_feasible_by_dual(should_stop);
  if (outcome == SimplexOutcome::reached) return {simplex.x(), simplex.basic()};
  return outcome == SimplexOutcome::infeasible ? Claim{.farkas = simplex.y()} : Claim{};
}

/// The primal method is mostly done within a few hundred passes over the matrix. Where it is not,
/// it can take ten times as long as the dual method, which is then run instead.
Claim from_nothing(const Model& model, Watch& watch) {
  // Presolve takes about 50 passes. It also sends columns to their far bounds, which makes walks
  // longer, so it is skipped if a trifle of work may do.
  if (50 * std::ssize(model.matrix.value) < trifle) {
    if (Claim claim = phase_one(model, By::primal, {}, trifle, watch)) return claim;
  }
  const Presolved reduced = presolved(model, /*with_cost=*/false, watch);
  const Model& lp = reduced.model;
  Claim claim = phase_one(lp, By::primal, {}, trifle + 4000 * std::ssize(lp.matrix.value), watch);
  if (!claim) claim = phase_one(lp, By::dual, {}, endless, watch);
  if (claim.x) {
    Solution whole = reduced.restore(
        {std::move(*claim.x), std::vector<double>(lp.rows()), std::move(claim.basis)});
    return {std::move(whole.x), std::move(whole.basis)};
  }
  if (!claim) return {};
  const std::vector<double> nowhere(lp.columns(), NAN);
  return {.farkas = reduced.restore({nowhere, std::move(claim.farkas), {}}).y};
}

/// Corrects a point until it is feasible, or the model is proved infeasible. The claims only steer
/// the search: each point and each proof is checked on the model as it was given.
///
/// The first attempt is nearly always the only one. The later ones magnify what is left of the
/// violations.
class Search {
 public:
  Search(const Model& model, const Guess& guess, Watch& watch)
      : model_(model), guess_(guess), watch_(watch), x_(within_column_bounds(model, guess.x)) {}

  Start run() && {
    const bool has_point = !guess_.x.empty() || guess_.basis.empty();
    if (has_point && worst_violation(model_, x_).relative == 0) {
      best_.x = std::move(x_);
      best_.basis.resize(model_.rows());
      std::iota(best_.basis.begin(), best_.basis.end(), model_.columns());
      return std::move(best_);
    }
    if (watch_.should_stop()) return {watch_.reason()};
    if (!guess_.x.empty() || !guess_.basis.empty()) {
      const std::int64_t patience = trifle + 1000 * std::ssize(model_.matrix.value);
      take(phase_one(model_, By::primal, with_basis(model_, guess_), patience, watch_));
    }
    if (!farkas_ && best_violation_ > tolerance::start_rounding) take(from_nothing(model_, watch_));
    for (const double slack : tolerance::correction_slack) refine(slack);

    // A model that is infeasible by less than the tolerance is solved, as a start for it would be.
    if (best_violation_ <= tolerance::primal) return std::move(best_);
    if (farkas_) return {.ending = Status::infeasible, .farkas = std::move(*farkas_)};
    if (watch_.reason()) return {watch_.reason()};
    const Violation left = worst_violation(model_, x_);
    return {.ending = Status::numerical_failure,
            .warnings = {fmt::format("found neither a feasible point nor a proof that there is "
                                     "none: {} is still violated by {:.3g}",
                                     describe(model_, left.bound), left.absolute)}};
  }

 private:
  /// Corrects for as long as that helps.
  void refine(double slack) {
    const double aim = std::max(tolerance::start_aim, 2 * slack);
    for (int round = 0; round < most_rounds; ++round) {
      if (farkas_ || best_violation_ <= aim || watch_.reason()) return;
      const Correction correction(model_, x_, slack);
      const Model& moves = correction.moves();
      const Guess still =
          basis_.empty() ? Guess() : guess_at(moves, std::vector<double>(moves.columns()), basis_);
      const auto corrects = [&](By method, const Guess& from) {
        Claim claim = phase_one(moves, method, from, endless, watch_);
        if (claim.x) claim.x = correction.point(*claim.x);
        claim.farkas = correction.multipliers(claim.farkas);
        return take(std::move(claim));
      };
      if (!corrects(By::primal, still) && !corrects(By::dual, {})) return;
    }
  }

  /// Returns whether that was a proof or a better point. Until a point is feasible, any new one is
  /// progress: its violations are on a finer scale, even where the worst is relatively as large.
  bool take(Claim claim) {
    if (!claim.x) {
      farkas_ = checked_farkas(model_, claim.farkas);
      return farkas_.has_value();
    }
    std::vector<double> x = within_column_bounds(model_, std::move(*claim.x));
    const double violation = worst_violation(model_, x).relative;
    const bool is_best = violation < best_violation_;
    const bool is_new = x != x_ && violation < infinity;
    if (!is_best && !(is_new && best_violation_ > tolerance::primal)) return false;
    x_ = std::move(x);
    basis_ = std::move(claim.basis);
    if (is_best) {
      best_violation_ = violation;
      best_.x = x_;
      best_.basis = basis_;
    }
    return true;
  }

  const Model& model_;
  const Guess& guess_;
  Watch& watch_;
  std::vector<double> x_;
  std::vector<int> basis_;
  Start best_;
  double best_violation_ = infinity;
  std::optional<std::vector<double>> farkas_;
};

}  // namespace

Start find_start(const Model& model, Watch& watch, const Guess& guess, bool may_use_fractions) {
  if (auto crossed = crossed_bounds(model)) {
    return {.ending = Status::infeasible, .warnings = {std::move(*crossed)}};
  }
  Start start = Search(model, guess, watch).run();
  if (start.ending != Status::numerical_failure || !may_use_fractions) return start;
  Result exact = solve_in_fractions(model, {}, /*optimises=*/false, watch);
  if (exact.status == Status::numerical_failure && !exact.feasible) return start;
  if (exact.status != Status::infeasible && !exact.feasible) return {exact.status};
  return {.ending = exact.feasible ? std::nullopt : std::optional(Status::infeasible),
          .x = std::move(exact.x),
          .farkas = std::move(exact.farkas),
          .warnings = {"floating point failed, and rational arithmetic decided whether the model "
                       "is feasible"}};
}

Result result_of(Start start) {
  Result result;
  result.status = start.ending.value_or(Status::interrupted);
  result.farkas = std::move(start.farkas);
  result.warnings = std::move(start.warnings);
  return result;
}

}  // namespace circuitlp
