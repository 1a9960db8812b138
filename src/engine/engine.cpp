#include "engine/engine.hpp"

#include <algorithm>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "engine/feasibility.hpp"
#include "engine/last_resort.hpp"
#include "walk/point/conclusion.hpp"

namespace circuitlp {
namespace {

constexpr std::array lane_names = {"guess", "primal", "dual"};

}  // namespace

Engine::Engine(const Model& model, const EngineOptions& options)
    : model_(model),
      options_(options),
      race_(entrants_, options.threads, std::ssize(model.matrix.value) + Stacked(model).size()) {}

void Engine::enter(Lane lane, SimplexRoute::Plan plan) {
  plan.to_vertex = options_.to_vertex;
  plan.tightness = options_.sharp ? 1 : 0;
  entrants_[lane].route = std::make_unique<SimplexRoute>(model_, lane_names[lane], std::move(plan));
}

void Engine::take_guess(Guess given, std::unique_ptr<ModelSimplex> factors) {
  if (given.x.empty() && given.basis.empty()) return;
  const bool is_presolved = given.basis.empty() && !factors && options_.to_vertex;
  enter(guess, {std::move(given), is_presolved ? &presolved_ : nullptr, std::move(factors)});
}

void Engine::take_feasible(Guess point) {
  feasible_ = point.x;
  enter(primal, {std::move(point)});
}

void Engine::take_walk(std::unique_ptr<Route> route) { entrants_[walk].route = std::move(route); }

SimplexRoute* Engine::running(Lane lane) const {
  Route* route = entrants_[lane].route.get();
  return route != nullptr && !route->has_ended() ? dynamic_cast<SimplexRoute*>(route) : nullptr;
}

void Engine::set_shares() {
  const auto is_late = [](const SimplexRoute* route) {
    return route == nullptr || route->pivots() > 3 * route->rows() + 1000;
  };
  const bool guess_leads = !is_late(running(guess));
  const bool primal_leads =
      !guess_leads && running(primal) != nullptr && !running(primal)->is_slow();
  entrants_[guess].share = guess_leads ? 1 : 0.5;
  entrants_[dual].share = guess_leads || primal_leads ? 0 : 1;
  entrants_[primal].share = primal_leads ? 1 : !guess_leads && is_late(running(dual)) ? 0.5 : 0;
}

bool Engine::has_failure() const {
  return std::ranges::any_of(entrants_, [](const Race::Entrant& entrant) {
    return entrant.route && entrant.route->has_ended();
  });
}

std::optional<Result> Engine::follow_guess(Watch& watch) {
  for (set_shares(); running(guess) != nullptr && entrants_[dual].share == 0; set_shares()) {
    race_.take_turn(watch);
    if (race_.winner() != nullptr || watch.reason()) return conclude(watch);
  }
  return std::nullopt;
}

Result Engine::solve(Watch& watch) {
  enter(dual, {{}, &presolved_});
  do {
    if (race_.winner() != nullptr || watch.reason()) break;
    // A route that fails has most likely met an infeasible model, which has a search of its own.
    if (!feasible_ && has_failure()) {
      Start start = find_start(model_, watch, {}, options_.may_use_fractions);
      if (start.ending) return conclude(watch, result_of(std::move(start)));
      take_feasible(guess_at(model_, std::move(start.x), start.basis));
    }
    set_shares();
  } while (race_.take_turn(watch));

  Result result = conclude(watch);
  if (result.status == Status::numerical_failure && options_.may_use_fractions) {
    finish_in_fractions(model_, result, watch);
  }
  return result;
}

Result Engine::conclude(Watch& watch, Result result) {
  Route* winner = race_.winner();
  if (winner != nullptr) {
    result = std::move(*winner->answer());
  } else if (result.status == Status::numerical_failure) {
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
  for (const Race::Entrant& entrant : entrants_) {
    auto x = entrant.route ? entrant.route->point() : std::nullopt;
    if (!x || (best && value(*x) >= value(*best))) continue;
    x = polished(model_, std::move(*x));
    if (worst_violation(model_, *x).relative <= tolerance::primal) best = std::move(x);
  }
  if (best) store_point(model_, *best, result);
}

std::unique_ptr<ModelSimplex> Engine::release_factors() {
  Route* route = race_.winner() != nullptr ? race_.winner() : entrants_[guess].route.get();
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

Result solve_by_simplex(const Model& model, Guess guess, Watch& watch,
                        const EngineOptions& options) {
  Engine engine(model, options);
  engine.take_guess(std::move(guess));
  InnerWatch inner(watch);
  return inner.for_outer(engine.solve(inner));
}

}  // namespace circuitlp
