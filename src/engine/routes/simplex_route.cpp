#include "engine/routes/simplex_route.hpp"

#include <algorithm>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/guess.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"

namespace circuitlp {
namespace {

/// The work of a pivot, taken over this many, beyond which the dual method from nothing is mostly
/// faster than the primal one from a feasible point.
constexpr int pivots_judged = 32;
constexpr std::int64_t dear_pivot = 15'000;

}  // namespace

SimplexRoute::SimplexRoute(const Model& model, std::string_view name, Plan plan)
    : Route(model, name),
      from_(std::move(plan.from)),
      presolved_(plan.presolved),
      simplex_(std::move(plan.factors)),
      to_vertex_(plan.to_vertex),
      first_tightness_(plan.tightness),
      tightness_(plan.tightness),
      should_stop_([this] { return poll(); }) {}

void SimplexRoute::prepare(Watch& watch) {
  if (presolved_ != nullptr && !*presolved_) {
    presolved_->emplace(presolved(model(), /*with_cost=*/true, watch));
  }
}

void SimplexRoute::advance() {
  if (stage_ == Stage::unloaded) {
    begin_phase(to_vertex_ && name() == "primal" ? "vertex" : "simplex");
    if (simplex_) {
      simplex_->heed(&watch());
      if (from_.basis.empty()) {
        simplex_->reload(model());
      } else {
        simplex_->begin_again(model(), with_basis(model(), take_guess()));
      }
      counted_ = judged_ = {.pivots = simplex_->pivots(), .work = simplex_->work()};
      choose_method();
    } else {
      load(take_guess());
    }
  }
  pivot_until(endless_work);
}

void SimplexRoute::pivot_until(std::int64_t work) {
  until_ = work;
  simplex_->heed(&watch());
  while (!has_ended()) {
    const SimplexOutcome outcome = iterate();
    const bool should_pause = poll();
    if (outcome == SimplexOutcome::stopped) return;
    follow(outcome);
    if (should_pause) return;
  }
}

Guess SimplexRoute::take_guess() {
  Guess guess = std::exchange(from_, {});
  if (presolved_ == nullptr || guess.x.empty()) return guess;
  return (*presolved_)->postsolve.carry(std::move(guess.x), lp().columns());
}

void SimplexRoute::load(const Guess& guess) {
  counted_ = judged_ = {};
  simplex_.reset();
  offset_.reset();
  tightness_ = first_tightness_;
  if (guess.x.empty() && guess.basis.empty()) {
    simplex_ = std::make_unique<ModelSimplex>(lp(), &watch());
    stage_ = Stage::dual;
    return;
  }
  const Guess whole = with_basis(lp(), guess);
  simplex_ = std::make_unique<ModelSimplex>(lp(), &watch(), whole);
  if (!guess.basis.empty()) return choose_method();
  simplex_->relax_to(lp(), whole);
  is_relaxed_ = true;
  if (!whole.row_duals.empty()) simplex_->aim_at_prices(whole.row_duals);
  stage_ = Stage::push;
}

void SimplexRoute::choose_method() {
  const bool is_feasible = simplex_->is_feasible();
  is_relaxed_ = !is_feasible && !simplex_->has_feasible_prices();
  if (is_relaxed_) simplex_->relax_violated_bounds();
  stage_ = !is_feasible && !is_relaxed_ ? Stage::dual : to_vertex_ ? Stage::vertex : Stage::primal;
}

double SimplexRoute::zero() const { return tolerance::simplex_zero[tightness_]; }

SimplexOutcome SimplexRoute::iterate() {
  if (stage_ == Stage::push) return simplex_->push_prices(should_stop_);
  return stage_ == Stage::vertex   ? simplex_->move_to_vertex(zero(), should_stop_)
         : stage_ == Stage::primal ? simplex_->minimize_by_primal(zero(), should_stop_)
                                   : simplex_->minimize_by_dual(zero(), should_stop_);
}

bool SimplexRoute::poll() {
  const std::int64_t pivots = simplex_->pivots();
  const std::int64_t work = simplex_->work();
  if (const auto objective = simplex_->objective(); objective && !is_relaxed_) {
    const double own = sense_sign(model()) * *objective;
    if (!offset_) {
      offset_ =
          presolved_ == nullptr ? model().offset : objective_value(model(), solution().x) - own;
    }
    note_objective(own + *offset_);
  }
  if (pivots == 0) judged_.work = work;
  if (pivots >= judged_.pivots + pivots_judged) {
    const double latest =
        static_cast<double>(work - judged_.work) / static_cast<double>(pivots - judged_.pivots);
    pivot_work_ += (latest - pivot_work_) / 4;
    judged_ = {.pivots = pivots, .work = work};
    if (!is_slow_ && (latest > dear_pivot || has_many_pivots())) {
      is_slow_ = true;
      end_turn();
    }
  }
  return should_pause(pivots - std::exchange(counted_.pivots, pivots),
                      work - std::exchange(counted_.work, work)) ||
         this->work() >= until_;
}

double SimplexRoute::forecast() const {
  if (!simplex_) return 0;
  const auto violated = std::ranges::count_if(simplex_->solution().variables,
                                              [](const Ranged& own) { return own.is_violated(); });
  return static_cast<double>(work()) +
         2 * (pivot_work_ + pivot_overhead()) * static_cast<double>(violated);
}

/// Decides what comes after a method has run to its end.
void SimplexRoute::follow(SimplexOutcome outcome) {
  if (stage_ == Stage::push) {
    stage_ = to_vertex_ ? Stage::vertex : Stage::primal;
  } else if (stage_ == Stage::vertex) {
    begin_phase("simplex");
    stage_ = Stage::primal;
  } else if (std::exchange(is_relaxed_, false)) {
    simplex_->reload(lp());
    stage_ = Stage::dual;
  } else if (std::optional<Result> answer = certified(outcome)) {
    end(std::move(answer));
  } else if (outcome == SimplexOutcome::reached &&
             tightness_ + 1 < tolerance::simplex_zero.size()) {
    ++tightness_;
    stage_ = Stage::primal;
  } else if (presolved_ != nullptr && outcome != SimplexOutcome::infeasible) {
    Solution whole = solution();
    presolved_ = nullptr;
    load(guess_at(model(), std::move(whole.x), whole.basis));
  } else {
    end();
  }
}

/// In terms of the whole model.
Solution SimplexRoute::solution() const {
  Solution own{simplex_->x(), simplex_->y(), simplex_->basic()};
  return presolved_ != nullptr ? (*presolved_)->restore(own) : own;
}

std::optional<Result> SimplexRoute::certified(SimplexOutcome outcome) const {
  Result result;
  if (outcome == SimplexOutcome::reached) {
    Solution whole = solution();
    if (!certify_vertex(model(), std::move(whole.x), std::move(whole.y), result)) return {};
    result.basis =
        presolved_ != nullptr ? statuses_at(model(), result.x, whole.basis) : simplex_->basis();
    return result;
  }
  bool is_proved = false;
  if (outcome == SimplexOutcome::infeasible) {
    std::vector<double> y = simplex_->y();
    if (presolved_ != nullptr) y = (*presolved_)->postsolve.undo_farkas(lp(), std::move(y));
    is_proved = certify_infeasible(model(), y, result);
  } else if (outcome == SimplexOutcome::unbounded && presolved_ == nullptr) {
    is_proved =
        certify_unbounded(model(), polished(model(), simplex_->x()), simplex_->ray(), result);
  }
  return is_proved ? std::optional(std::move(result)) : std::nullopt;
}

std::optional<std::vector<double>> SimplexRoute::point() const {
  if (!simplex_ || !simplex_->objective()) return std::nullopt;
  return solution().x;
}

std::unique_ptr<ModelSimplex> SimplexRoute::release_factors() {
  if (presolved_ != nullptr || !simplex_) return nullptr;
  simplex_->heed(nullptr);
  return std::move(simplex_);
}

}  // namespace circuitlp
