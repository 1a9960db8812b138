#include "engine/feasibility.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/describe.hpp"
#include "base/model/tolerances.hpp"
#include "engine/correction.hpp"
#include "engine/guess.hpp"
#include "engine/last_resort.hpp"
#include "engine/sifting/greedy.hpp"

namespace circuitlp {
namespace {

/// Work that takes about a millisecond.
constexpr std::int64_t trifle = 1'000'000;
/// Each round gains about seven digits, so a few cover models whose scales lie far apart.
constexpr int most_rounds = 6;

}  // namespace

StartSearch::StartSearch(const Model& model, Guess guess, bool may_use_fractions)
    : Route(model, "start"), guess_(std::move(guess)), may_use_fractions_(may_use_fractions) {}

void StartSearch::advance() {
  begin_phase("start");
  if (attempt_ == Attempt::none) {
    if (auto crossed = crossed_bounds(model())) {
      start_ = {.ending = Status::infeasible, .warnings = {std::move(*crossed)}};
      return end(result_of(start_));
    }
    x_ = within_column_bounds(model(), guess_.x);
    const bool is_basis_alone = guess_.x.empty() && !guess_.basis.empty();
    if (!is_basis_alone && worst_violation(model(), x_).relative == 0) {
      start_ = {.x = std::move(x_), .basis = basic_variables(basis_of_rows(model()).basis)};
      return end();
    }
    if (watch().should_stop()) return conclude();
    begin_next_attempt();
  }
  while (attempt_ != Attempt::over) {
    std::optional<Claim> claim = pivot(/*may_pause=*/true);
    if (!claim) return;
    const bool claims = claim->x || !claim->farkas.empty();
    if (claims) take(restored(std::move(*claim)));
    const bool is_settled = !start_.farkas.empty() || best_violation_ <= tolerance::start_rounding;
    if (watch().reason() || (attempt_ == Attempt::guess ? is_settled : claims)) break;
    begin_next_attempt();
  }
  for (const double slack : tolerance::correction_slack) refine(slack);
  conclude();
}

/// The primal method is mostly done within a few hundred passes over the matrix. Where it is not,
/// it can take ten times as long as the dual method, which is then run instead.
void StartSearch::begin_next_attempt() {
  const std::int64_t pass = std::ssize(model().matrix.value);
  if (attempt_ < Attempt::guess && !(guess_.x.empty() && guess_.basis.empty())) {
    attempt_ = Attempt::guess;
    load(model(), with_basis(model(), std::move(guess_)), false, trifle + 500 * pass);
  } else if (attempt_ < Attempt::sifted && Sifter::pays(model())) {
    attempt_ = Attempt::sifted;
    sifter_.emplace(model(), std::nullopt, with_basis(model(), greedy_point(model())));
    patience_ = trifle + 500 * pass;
    counted_ = 0;
  } else if (attempt_ < Attempt::small && 50 * pass < trifle) {
    // Presolve takes about 50 passes. It also sends columns to their far bounds, which makes walks
    // longer, so it is skipped if a trifle of work may do.
    attempt_ = Attempt::small;
    load(model(), {}, false, trifle);
  } else if (attempt_ < Attempt::presolved) {
    attempt_ = Attempt::presolved;
    const Model& lp = presolved_.emplace(presolved(model(), /*with_cost=*/false, watch())).model;
    load(lp, {}, false, trifle + 4000 * std::ssize(lp.matrix.value));
  } else if (attempt_ < Attempt::dual) {
    attempt_ = Attempt::dual;
    load(presolved_->model, {}, true, endless_work);
  } else {
    attempt_ = Attempt::over;
  }
}

/// The primal method begins on a crash basis unless it is given one.
void StartSearch::load(const Model& lp, const Guess& from, bool by_dual, std::int64_t patience) {
  simplex_.reset();
  sifter_.reset();
  simplex_ = std::make_unique<ModelSimplex>(lp, &watch(), from);
  if (!by_dual && from.basis.empty()) simplex_->crash();
  is_whole_ = &lp == &model();
  by_dual_ = by_dual;
  patience_ = patience;
  counted_ = 0;
}

std::optional<StartSearch::Claim> StartSearch::pivot(bool may_pause) {
  if (watch().reason()) return Claim{};
  const auto is_over = [&] { return watch().reason() || counted_ > patience_; };
  const ShouldStop should_stop = [&] {
    const std::int64_t work = sifter_ ? sifter_->work() : simplex_->work();
    return (should_pause(0, work - std::exchange(counted_, work)) && may_pause) || is_over();
  };
  const auto claim_of = [&](const auto& solver, SimplexOutcome outcome) -> std::optional<Claim> {
    if (outcome == SimplexOutcome::stopped && !is_over()) return std::nullopt;
    if (outcome == SimplexOutcome::reached) return Claim{solver.x(), solver.basic()};
    return outcome == SimplexOutcome::infeasible ? Claim{.farkas = solver.y()} : Claim{};
  };
  if (sifter_) return claim_of(*sifter_, sifter_->run(watch(), should_stop));
  simplex_->heed(&watch());
  return claim_of(*simplex_, by_dual_ ? simplex_->find_feasible_by_dual(should_stop)
                                      : simplex_->find_feasible_by_primal(should_stop));
}

StartSearch::Claim StartSearch::restored(Claim claim) const {
  if (!presolved_) return claim;
  const Model& lp = presolved_->model;
  if (!claim.x) {
    const std::vector<double> nowhere(lp.columns(), NAN);
    return {.farkas = presolved_->restore({nowhere, std::move(claim.farkas), {}}).y};
  }
  Solution whole = presolved_->restore(
      {std::move(*claim.x), std::vector<double>(lp.rows()), std::move(claim.basis)});
  return {std::move(whole.x), std::move(whole.basis)};
}

/// Returns whether that was a proof or a better point. Until a point is feasible, any new one is
/// progress: its violations are on a finer scale, even where the worst is relatively as large.
bool StartSearch::take(Claim claim) {
  if (!claim.x) {
    start_.farkas = checked_farkas(model(), claim.farkas).value_or(std::vector<double>());
    return !start_.farkas.empty();
  }
  std::vector<double> x = within_column_bounds(model(), std::move(*claim.x));
  const double violation = worst_violation(model(), x).relative;
  const bool is_best = violation < best_violation_;
  const bool is_new = x != x_ && violation < infinity;
  if (!is_best && !(is_new && best_violation_ > tolerance::primal)) return false;
  x_ = std::move(x);
  basis_ = std::move(claim.basis);
  if (is_best) {
    best_violation_ = violation;
    start_.x = x_;
    start_.basis = basis_;
  }
  return true;
}

/// Corrects for as long as that helps.
void StartSearch::refine(double slack) {
  const double aim = std::max(tolerance::start_aim, 2 * slack);
  for (int round = 0; round < most_rounds; ++round) {
    if (!start_.farkas.empty() || best_violation_ <= aim || watch().reason()) return;
    const Correction correction(model(), x_, slack);
    const Model& moves = correction.moves();
    const auto corrects = [&](const Guess& from, bool by_dual) {
      load(moves, from, by_dual, endless_work);
      Claim claim = pivot(/*may_pause=*/false).value_or(Claim{});
      if (claim.x) claim.x = correction.point(*claim.x);
      claim.farkas = correction.multipliers(claim.farkas);
      return take(std::move(claim));
    };
    const std::vector<double> still(moves.columns());
    if (!corrects(basis_.empty() ? Guess() : guess_at(moves, still, basis_), false) &&
        !corrects({}, true)) {
      return;
    }
  }
}

void StartSearch::conclude() {
  if (!is_whole_) simplex_.reset();
  sifter_.reset();
  presolved_.reset();
  // A model that is infeasible by less than the tolerance is solved, as a start for it would be.
  if (best_violation_ <= tolerance::primal) {
    start_.farkas.clear();
    return end();
  }
  start_ = {.ending = Status::infeasible, .farkas = std::move(start_.farkas)};
  if (start_.farkas.empty() && may_use_fractions_ && !watch().reason()) {
    Result exact = solve_in_fractions(model(), {}, /*optimises=*/false, watch());
    start_.farkas = std::move(exact.farkas);
    start_.warnings = {
        "floating point failed, and rational arithmetic decided whether the model is feasible"};
    if (exact.feasible) {
      start_.ending.reset();
      start_.x = std::move(exact.x);
      return end();
    }
  }
  if (!start_.farkas.empty()) return end(result_of(start_));
  start_ = {watch().reason().value_or(Status::numerical_failure)};
  if (!watch().reason()) {
    const Violation left = worst_violation(model(), x_);
    start_.warnings = {
        fmt::format("found neither a feasible point nor a proof that there is none: {} is still "
                    "violated by {:.3g}",
                    describe(model(), left.bound), left.absolute)};
  }
  end();
}

Start find_start(const Model& model, Watch& watch, const Guess& guess) {
  StartSearch search(model, guess);
  search.run(endless_work, 1, watch);
  return std::move(search.start());
}

Result result_of(Start start) {
  Result result;
  result.status = start.ending.value_or(Status::interrupted);
  result.farkas = std::move(start.farkas);
  result.warnings = std::move(start.warnings);
  return result;
}

}  // namespace circuitlp
