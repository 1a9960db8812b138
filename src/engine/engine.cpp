#include "engine/engine.hpp"

#include <algorithm>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/guess.hpp"
#include "base/model/stacked.hpp"
#include "engine/last_resort.hpp"
#include "engine/race/race.hpp"
#include "engine/routes/barrier_route.hpp"
#include "engine/routes/estimate_route.hpp"
#include "engine/routes/polish_route.hpp"
#include "engine/routes/primal_route.hpp"
#include "engine/routes/sifting_route.hpp"

namespace circuitlp {
namespace {

/// How long a guess leads, in passes over the matrix and work besides, if it has full promise.
constexpr double guess_passes = 1000;
constexpr double sifted_guess_passes = 200;
constexpr double guess_work = 1e7;
/// How long sifting leads.
constexpr double sifting_passes = 1000;

/// Returns the route from the guess, if there is one.
SimplexRoute* enter_routes(const Model& model, Task& task, SharedPresolve& presolve,
                           const Best& best, Race& race, Watch& watch) {
  const auto pass = static_cast<double>(Stacked(model).pass());
  const auto plan = [&](SimplexRoute::Plan own) {
    own.to_vertex = task.to_vertex;
    own.tightness = task.sharp ? 1 : 0;
    return own;
  };
  const bool is_wide = Sifter::pays(model);
  const std::vector<double> near = task.guess.x;

  SimplexRoute* from_guess = nullptr;
  const double lead =
      task.promise * ((is_wide ? sifted_guess_passes : guess_passes) * pass + guess_work);
  if (task.factors) {
    from_guess = &race.enter(std::make_unique<SimplexRoute>(
        model, "guess",
        plan({.from = std::move(task.guess), .factors = std::move(task.factors), .lead = lead})));
  } else if (!near.empty() || !task.guess.basis.empty()) {
    const bool is_presolved = task.to_vertex && !is_wide && task.guess.basis.empty();
    auto own = plan({.from = std::move(task.guess),
                     .presolve = is_presolved ? &presolve : nullptr,
                     .lead = lead});
    from_guess = &race.enter(task.to_vertex && is_wide
                                 ? std::make_unique<SiftingRoute>(model, "guess", std::move(own))
                                 : std::make_unique<SimplexRoute>(model, "guess", std::move(own)));
  }
  if (is_wide) {
    race.enter(
        std::make_unique<SiftingRoute>(model, "sifting", plan({.lead = sifting_passes * pass})));
  }
  if (!task.feasible && !task.search) task.search = std::make_unique<StartSearch>(model, near);
  StartSearch* search = task.search.get();
  const bool primal_leads = from_guess == nullptr && !is_wide && task.feasible &&
                            !(task.rival && task.rival->forecast().least == 0);
  race.enter(std::make_unique<PrimalRoute>(model, plan({}), task.feasible, search, primal_leads));
  race.enter(task.head_start
                 ? task.head_start->take_route(watch)
                 : std::make_unique<SimplexRoute>(
                       model, "dual", plan({.presolve = &presolve, .is_reserve = is_wide})));
  const BarrierRoute& barrier =
      race.enter(std::make_unique<BarrierRoute>(model, plan({.presolve = &presolve})));
  EstimateRoute& estimate =
      race.enter(std::make_unique<EstimateRoute>(model, presolve, near, &barrier));
  race.enter(std::make_unique<FinishRoute>(model, plan({.presolve = &presolve}), estimate));
  race.enter(std::make_unique<PolishRoute>(model, presolve, estimate, best));
  if (task.rival) race.enter(std::move(task.rival));
  if (!task.feasible) race.enter(std::move(task.search));
  return from_guess;
}

}  // namespace

Answer run_engine(const Model& model, Task task, Best& best, Watch& watch) {
  const std::vector<double> guessed = task.guess.x;
  if (task.feasible) best.offer_point(task.feasible->x);
  SharedPresolve own_presolve(model);
  SharedPresolve& presolve = task.head_start ? task.head_start->presolve() : own_presolve;
  Race race(best, task.threads, Stacked(model).pass());
  SimplexRoute* keeper = enter_routes(model, task, presolve, best, race, watch);

  Answer answer;
  Result& result = answer.result;
  if (Route* winner = race.run(watch)) {
    result = std::move(winner->answer().value());
    keeper = dynamic_cast<SimplexRoute*>(winner);
  } else {
    result.status = watch.reason().value_or(result.status);
    if (!guessed.empty()) best.offer_point(within_column_bounds(model, guessed));
  }
  if (keeper != nullptr) answer.factors = keeper->release_factors();
  best.complete(result);
  result.phases = race.phases();
  for (const Phase& phase : result.phases) result.pivots += phase.pivots;
  if (result.feasible && !result.phases.empty()) result.phases.back().objective = result.objective;
  if (result.status == Status::numerical_failure && task.may_use_fractions) {
    finish_in_fractions(model, result, watch);
    best.complete(result);
  }
  return answer;
}

Answer run_engine(const Model& model, Task task, Watch& watch) {
  InnerWatch inner(watch);
  Best best(model);
  Answer answer = run_engine(model, std::move(task), best, inner);
  answer.result = inner.for_outer(std::move(answer.result));
  return answer;
}

Start find_start(const Model& model, Watch& watch, const Guess& guess) {
  auto search = std::make_unique<StartSearch>(model, guess);
  search->run(endless_work, 1, watch);
  if (search->start().ending != Status::numerical_failure) return std::move(search->start());

  Start failure = search->start();
  Model idle = model;
  std::ranges::fill(idle.cost, 0);
  Result found = run_engine(idle, {.search = std::move(search)}, watch).result;
  if (found.status == Status::numerical_failure && !found.feasible) return failure;
  return {found.feasible ? std::nullopt : std::optional(found.status), std::move(found.x),
          std::move(found.farkas), basic_variables(found.basis), std::move(found.warnings)};
}

}  // namespace circuitlp
