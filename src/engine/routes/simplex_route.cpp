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
      presolve_(plan.presolve),
      simplex_(std::move(plan.factors)),
      lead_(plan.lead),
      is_reserve_(plan.is_reserve),
      to_vertex_(plan.to_vertex),
      first_tightness_(plan.tightness),
      tightness_(plan.tightness),
      should_stop_([this] { return poll(); }) {}

void SimplexRoute::prepare(Watch& watch) {
  if (is_presolved()) presolve_->make(watch);
}

void SimplexRoute::begin_at(Guess from, std::unique_ptr<ModelSimplex> factors) {
  from_ = std::move(from);
  simplex_ = std::move(factors);
}

void SimplexRoute::advance() {
  if (stage_ == Stage::unloaded) {
    if (phases().empty() || !to_vertex_) begin_phase("simplex");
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
  if (!is_presolved() || guess.x.empty()) return guess;
  return presolve()->postsolve.carry(std::move(guess.x), lp().columns());
}

void SimplexRoute::load(const Guess& guess, bool is_rough) {
  counted_ = judged_ = {};
  simplex_.reset();
  tightness_ = first_tightness_;
  if (guess.x.empty() && guess.basis.empty()) {
    simplex_ = std::make_unique<ModelSimplex>(lp(), &watch());
    stage_ = Stage::dual;
    return;
  }
  const Guess whole = with_basis(lp(), guess);
  simplex_ = std::make_unique<ModelSimplex>(lp(), &watch(), whole);
  if (!guess.basis.empty() && !is_rough) return choose_method();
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
  if (pivots == 0) judged_.work = work;
  if (pivots >= judged_.pivots + pivots_judged) {
    const double latest =
        static_cast<double>(work - judged_.work) / static_cast<double>(pivots - judged_.pivots);
    pivot_work_ += (latest - pivot_work_) / 4;
    judged_ = {.pivots = pivots, .work = work};
    if (!is_slow_ && (latest > dear_pivot || this->pivots() > 3 * lp().rows() + 1000)) {
      is_slow_ = true;
      end_turn();
    }
  }
  return should_pause(pivots - std::exchange(counted_.pivots, pivots),
                      work - std::exchange(counted_.work, work), &lp()) ||
         this->work() >= until_;
}

Forecast SimplexRoute::forecast() const {
  const auto done = static_cast<double>(work());
  if (is_reserve_) return in_reserve();
  if (lead_ > 0) return {.likely = 3 * done, .leads = done < lead_};
  if (stage_ != Stage::dual) return {.likely = done};
  const auto violated = std::ranges::count_if(simplex_->solution().variables,
                                              [](const Ranged& own) { return own.is_violated(); });
  const double mending = cost_of_pivots(lp(), 1, pivot_work_) * static_cast<double>(violated);
  return {.likely = 2 * (mending + done * done / in_reserve().least)};
}

/// Decides what comes after a method has run to its end.
void SimplexRoute::follow(SimplexOutcome outcome) {
  if (stage_ == Stage::push) {
    stage_ = to_vertex_ ? Stage::vertex : Stage::primal;
  } else if (stage_ == Stage::vertex) {
    begin_phase("simplex");
    stage_ = Stage::primal;
  } else if (is_relaxed_) {
    put_bounds_back();
  } else if (std::optional<Result> answer = certified(outcome)) {
    end(std::move(answer));
  } else if (outcome == SimplexOutcome::reached &&
             tightness_ + 1 < tolerance::simplex_zero.size()) {
    ++tightness_;
    stage_ = Stage::primal;
  } else if (is_presolved() && outcome != SimplexOutcome::infeasible) {
    Solution whole = solution();
    presolve_ = nullptr;
    load(guess_at(model(), std::move(whole.x), whole.basis));
  } else {
    end();
  }
}

void SimplexRoute::put_bounds_back() {
  is_relaxed_ = false;
  simplex_->reload(lp());
  stage_ = Stage::dual;
}

/// In terms of the whole model.
Solution SimplexRoute::solution() const {
  Solution own{simplex_->x(), simplex_->y(), simplex_->basic()};
  return is_presolved() ? presolve()->restore(own) : own;
}

std::optional<Result> SimplexRoute::certified(SimplexOutcome outcome) const {
  Result result;
  if (outcome == SimplexOutcome::reached) {
    Solution whole = solution();
    if (!certify_vertex(model(), std::move(whole.x), std::move(whole.y), result)) return {};
    result.basis = is_presolved() ? statuses_at(model(), result.x, whole.basis) : simplex_->basis();
    return result;
  }
  bool is_proved = false;
  if (outcome == SimplexOutcome::infeasible) {
    std::vector<double> y = simplex_->y();
    if (is_presolved()) y = presolve()->postsolve.undo_farkas(lp(), std::move(y));
    is_proved = certify_infeasible(model(), y, result);
  } else if (outcome == SimplexOutcome::unbounded && !is_presolved()) {
    is_proved =
        certify_unbounded(model(), polished(model(), simplex_->x()), simplex_->ray(), result);
  }
  return is_proved ? std::optional(std::move(result)) : std::nullopt;
}

void SimplexRoute::offer(Best& best) {
  if (stage_ == Stage::unloaded) return;
  if (simplex_->objective() && !is_relaxed_) offer_point(best, solution().x);
  std::vector<double> y = simplex_->latest_prices();
  best.offer_prices(is_presolved() ? presolve()->postsolve.undo_prices(lp(), std::move(y)) : y);
}

void SimplexRoute::offer_point(Best& best, std::vector<double> x) const {
  if (!best.would_take(objective_value(model(), x))) return;
  best.offer_point(within_column_bounds(model(), std::move(x)));
}

std::unique_ptr<ModelSimplex> SimplexRoute::release_factors() {
  if (is_presolved() || !simplex_) return nullptr;
  simplex_->heed(nullptr);
  return std::move(simplex_);
}

}  // namespace circuitlp
