#include "engine/routes/start_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/describe.hpp"
#include "base/model/guess.hpp"
#include "base/model/tolerances.hpp"
#include "engine/methods/sifting/greedy.hpp"

namespace circuitlp {
namespace {

/// Work that takes about a millisecond.
constexpr std::int64_t trifle = 1'000'000;
/// Each round gains about seven digits, so a few cover models whose scales lie far apart.
constexpr int most_rounds = 6;

}  // namespace

StartSearch::StartSearch(const Model& model, Guess guess)
    : Route(model, "start"), guess_(std::move(guess)) {}

Forecast StartSearch::forecast() const {
  return is_forestalled_ ? Forecast{.least = static_cast<double>(endless_work)} : in_reserve();
}

void StartSearch::offer(Best& best) {
  if (has_point()) best.offer_point(start_.x);
  is_forestalled_ = best.has_plan();
}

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
    std::optional<Claim> claim = pivot();
    if (!claim) return;
    follow(std::move(*claim));
  }
  conclude();
}

/// Decides what comes after an attempt, or after a method's try at a correction.
void StartSearch::follow(Claim claim) {
  seems_infeasible_ = seems_infeasible_ || !claim.farkas.empty();
  const bool has_helped = (claim.x || !claim.farkas.empty()) && take(restored(std::move(claim)));
  if (watch().reason() || !start_.farkas.empty()) {
    attempt_ = Attempt::over;
  } else if (attempt_ != Attempt::correction) {
    if (attempt_ == Attempt::guess && best_violation_ > tolerance::start_rounding) {
      x_ = within_column_bounds(model(), {});  // so that nothing later depends on the guess
      basis_.clear();
      best_violation_ = infinity;
    }
    best_violation_ < infinity ? begin_next_correction() : begin_next_attempt();
  } else if (!has_helped && !by_dual_) {
    load(correction_->moves(), {}, true, endless_work);
  } else {
    if (!has_helped) rounds_ = most_rounds;
    begin_next_correction();
  }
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
  } else if (attempt_ < Attempt::margin && seems_infeasible_) {
    attempt_ = Attempt::margin;
    margin_.emplace(model(), watch());
    patience_ = endless_work;
    counted_ = 0;
  } else {
    begin_next_correction();
  }
}

/// The primal method begins on a crash basis unless it is given one.
void StartSearch::load(const Model& lp, const Guess& from, bool by_dual, std::int64_t patience) {
  simplex_.reset();
  sifter_.reset();
  margin_.reset();
  simplex_ = std::make_unique<ModelSimplex>(lp, &watch(), from);
  if (!by_dual && from.basis.empty()) simplex_->crash();
  is_whole_ = &lp == &model();
  by_dual_ = by_dual;
  patience_ = patience;
  counted_ = 0;
}

std::optional<StartSearch::Claim> StartSearch::pivot() {
  if (watch().reason()) return Claim{};
  const auto is_over = [&] { return watch().reason() || counted_ > patience_; };
  const ShouldStop should_stop = [&] {
    const std::int64_t work = margin_   ? margin_->work()
                              : sifter_ ? sifter_->work()
                                        : simplex_->work();
    return should_pause(0, work - std::exchange(counted_, work)) || is_over();
  };
  const auto claim_of = [&](const auto& solver, SimplexOutcome outcome) -> std::optional<Claim> {
    if (outcome == SimplexOutcome::stopped && !is_over()) return std::nullopt;
    if (outcome == SimplexOutcome::reached) return Claim{solver.x(), solver.basic()};
    return outcome == SimplexOutcome::infeasible ? Claim{.farkas = solver.y()} : Claim{};
  };
  if (margin_) {
    const SimplexOutcome outcome = margin_->run(watch(), should_stop);
    if (outcome == SimplexOutcome::stopped && !is_over()) return std::nullopt;
    return outcome == SimplexOutcome::infeasible ? Claim{.farkas = margin_->y()} : Claim{};
  }
  if (sifter_) return claim_of(*sifter_, sifter_->run(watch(), should_stop));
  simplex_->heed(&watch());
  return claim_of(*simplex_, by_dual_ ? simplex_->find_feasible_by_dual(should_stop)
                                      : simplex_->find_feasible_by_primal(should_stop));
}

StartSearch::Claim StartSearch::restored(Claim claim) const {
  if (correction_) {
    if (claim.x) claim.x = correction_->point(*claim.x);
    claim.farkas = correction_->multipliers(claim.farkas);
  }
  if (correction_ || margin_ || !presolved_) return claim;
  const Model& lp = presolved_->model;
  if (!claim.x) return {.farkas = presolved_->postsolve.undo_farkas(lp, std::move(claim.farkas))};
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
  const double violation = worst_violation(model(), x).of_terms;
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

/// Corrects for as long as that helps, with each slack in turn.
void StartSearch::begin_next_correction() {
  const auto& slacks = tolerance::correction_slack;
  if (rounds_ == most_rounds) {
    rounds_ = 0;
    ++slack_;
  }
  const bool is_done = slack_ == slacks.size() ||
                       best_violation_ <= std::max(tolerance::start_aim, 2 * slacks[slack_]);
  attempt_ = is_done ? Attempt::over : Attempt::correction;
  if (is_done) return;
  ++rounds_;
  const Model& moves = correction_.emplace(model(), x_, slacks[slack_]).moves();
  const std::vector<double> still(moves.columns());
  load(moves, basis_.empty() ? Guess() : guess_at(moves, still, basis_), false,
       trifle + 4000 * std::ssize(moves.matrix.value));
}

void StartSearch::conclude() {
  if (!is_whole_) simplex_.reset();
  sifter_.reset();
  presolved_.reset();
  correction_.reset();
  // A model that is infeasible by less than the tolerance is solved, as a start for it would be.
  if (best_violation_ <= tolerance::primal) {
    start_.farkas.clear();
    return end();
  }
  start_ = {.ending = Status::infeasible, .farkas = std::move(start_.farkas)};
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

Result result_of(Start start) {
  Result result;
  result.status = start.ending.value_or(Status::interrupted);
  result.farkas = std::move(start.farkas);
  result.warnings = std::move(start.warnings);
  return result;
}

}  // namespace circuitlp
