#include "engine/engine.hpp"

#include <algorithm>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/guess.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "engine/last_resort.hpp"
#include "engine/routes/estimate_route.hpp"
#include "engine/routes/sifting_route.hpp"

namespace circuitlp {
namespace {

constexpr std::array lane_names = {"guess", "primal", "dual", "sifting", "estimate"};

}  // namespace

Engine::Engine(const Model& model, const EngineOptions& options)
    : model_(model),
      options_(options),
      race_(entrants_, options.threads, std::ssize(model.matrix.value) + Stacked(model).size()) {}

template <class Kind>
void Engine::enter(Lane lane, SimplexRoute::Plan plan) {
  plan.to_vertex = options_.to_vertex;
  plan.tightness = options_.sharp ? 1 : 0;
  entrants_[lane].route = std::make_unique<Kind>(model_, lane_names[lane], std::move(plan));
}

void Engine::take_guess(Guess given, std::unique_ptr<ModelSimplex> factors, double promise) {
  if (given.x.empty() && given.basis.empty()) return;
  lead_ = given.x;
  promise_ = promise;
  if (factors) return enter<SimplexRoute>(by_guess, {{}, nullptr, std::move(factors)});
  if (options_.to_vertex && Sifter::pays(model_))
    return enter<SiftingRoute>(by_guess, {std::move(given)});
  const bool is_presolved = options_.to_vertex && given.basis.empty();
  enter<SimplexRoute>(by_guess, {std::move(given), is_presolved ? &presolved_ : nullptr});
}

void Engine::take_feasible(Guess point) {
  feasible_ = point.x;
  if (point.basis.empty()) spare_.reset();
  enter<SimplexRoute>(by_primal, {std::move(point), nullptr, std::move(spare_)});
}

void Engine::take_walk(std::unique_ptr<Route> route, bool pays) {
  entrants_[by_walk].route = std::move(route);
  walk_pays_ = pays;
}

void Engine::take_search(std::unique_ptr<StartSearch> route) {
  entrants_[by_search].route = std::move(route);
}

SimplexRoute* Engine::running(Lane lane) const {
  Route* route = entrants_[lane].route.get();
  return route != nullptr && !route->has_ended() ? dynamic_cast<SimplexRoute*>(route) : nullptr;
}

void Engine::set_shares() {
  const Model& lp = presolved_ ? presolved_->model : model_;
  const auto pace_of = [&](Lane lane) {
    return entrants_[lane].route ? entrants_[lane].route->pace() : 0;
  };
  Standing standing;
  standing.pass = static_cast<double>(lp.matrix.value.size()) + Stacked(lp).size();
  if (const SimplexRoute* route = running(by_guess)) standing.guess_work = route->work();
  if (const SimplexRoute* route = running(by_sifting)) standing.sifting_work = route->work();
  standing.guess_promise = promise_;
  standing.guess_has_failed = entrants_[by_guess].route && !standing.guess_work;
  if (const SimplexRoute* route = running(by_dual)) {
    standing.dual_forecast = route->forecast();
    standing.dual_has_many_pivots = route->has_many_pivots();
  }
  standing.primal_is_cheap = running(by_primal) != nullptr && !running(by_primal)->is_slow();
  if (const SimplexRoute* route = running(by_estimate))
    standing.estimate_work = static_cast<double>(route->work());
  if (const Route* route = entrants_[by_walk].route.get()) {
    standing.walk_pivot_work =
        static_cast<double>(route->work() + 1) / static_cast<double>(route->pivots() + 1);
  }
  standing.walk_pays = walk_pays_;
  standing.primal_pace = pace_of(by_primal);
  standing.walk_pace = pace_of(by_walk);
  standing.estimate_pace = pace_of(by_estimate);

  const Shares shares = shares_for(standing);
  for (int lane = 0; lane < lanes; ++lane) entrants_[lane].share = shares[lane];
}

/// Lets the primal method begin where the search has ended, if it has found a point.
void Engine::take_start() {
  auto* searched = dynamic_cast<StartSearch*>(entrants_[by_search].route.get());
  if (feasible_ || !searched->has_ended() || searched->start().ending) return;
  take_feasible(guess_at(model_, searched->start().x, searched->start().basis));
}

Result Engine::solve(Watch& watch) {
  enter<SimplexRoute>(by_dual, {{}, &presolved_});
  if (Sifter::pays(model_)) enter<SiftingRoute>(by_sifting, {});
  enter<EstimateRoute>(by_estimate, {lead_, &presolved_});
  if (!feasible_ && !entrants_[by_search].route) {
    take_search(std::make_unique<StartSearch>(model_, lead_));
  }
  do {
    if (race_.winner() != nullptr || watch.reason()) break;
    take_start();
    if (feasible_ && !watch.progress.feasible) {
      watch.progress.feasible = true;
      watch.progress.objective = objective_value(model_, *feasible_);
    }
    set_shares();
  } while (race_.take_turn(watch));

  Result result = conclude(watch);
  if (result.status == Status::numerical_failure && options_.may_use_fractions) {
    finish_in_fractions(model_, result, watch);
  }
  return result;
}

Result Engine::conclude(Watch& watch) {
  take_start();
  Result result;
  Route* winner = race_.winner();
  if (winner != nullptr) {
    result = std::move(*winner->answer());
  } else {
    result.status = watch.reason().value_or(result.status);
    store_best_point(result);
  }
  const auto list = [&](const Route& route) {
    result.phases.insert(result.phases.end(), route.phases().begin(), route.phases().end());
    result.pivots += route.pivots();
  };
  for (const Race::Entrant& entrant : entrants_) {
    if (entrant.route && entrant.route.get() != winner) list(*entrant.route);
  }
  if (winner != nullptr) list(*winner);
  if (result.feasible && !result.phases.empty()) result.phases.back().objective = result.objective;
  return result;
}

void Engine::store_best_point(Result& result) const {
  std::optional<std::vector<double>> best = feasible_;
  const auto value = [&](const auto& x) { return sense_sign(model_) * objective_value(model_, x); };
  const auto consider = [&](std::optional<std::vector<double>> x) {
    if (!x || (best && value(*x) >= value(*best))) return;
    x = polished(model_, std::move(*x));
    if (worst_violation(model_, *x).relative <= tolerance::primal) best = std::move(x);
  };
  for (const Race::Entrant& entrant : entrants_) {
    if (entrant.route) consider(entrant.route->point());
  }
  if (!lead_.x.empty()) {
    std::vector<double> x = within_column_bounds(model_, lead_.x);
    if (worst_violation(model_, x).relative <= tolerance::primal) consider(std::move(x));
  }
  if (best) store_point(model_, *best, result);
}

std::unique_ptr<ModelSimplex> Engine::release_factors() {
  Route* route = race_.winner() != nullptr ? race_.winner() : entrants_[by_guess].route.get();
  auto* simplex = dynamic_cast<SimplexRoute*>(route);
  return simplex != nullptr ? simplex->release_factors() : nullptr;
}

std::unique_ptr<ModelSimplex> Engine::tableau(const Result& optimum) {
  std::unique_ptr<ModelSimplex> simplex = race_.winner() != nullptr ? release_factors() : nullptr;
  if (simplex) return simplex;
  simplex = std::make_unique<ModelSimplex>(model_, nullptr, optimum);
  simplex->solution().solve_values();
  simplex->solution().solve_prices();
  return simplex;
}

Start find_start(const Model& model, Watch& watch, const Guess& guess) {
  auto search = std::make_unique<StartSearch>(model, guess);
  search->run(endless_work, 1, watch);
  Start start = std::move(search->start());
  if (start.ending != Status::numerical_failure) return start;

  Model idle = model;
  std::ranges::fill(idle.cost, 0);
  Engine engine(idle);
  engine.take_search(std::move(search));
  InnerWatch inner(watch);
  Result found = inner.for_outer(engine.solve(inner));
  if (found.status == Status::numerical_failure && !found.feasible) return start;
  return {found.feasible ? std::nullopt : std::optional(found.status), std::move(found.x),
          std::move(found.farkas), basic_variables(found.basis), std::move(found.warnings)};
}

Result solve_by_simplex(const Model& model, Guess guess, Watch& watch,
                        const EngineOptions& options) {
  Engine engine(model, options);
  engine.take_guess(std::move(guess));
  InnerWatch inner(watch);
  return inner.for_outer(engine.solve(inner));
}

}  // namespace circuitlp
