#pragma once

#include <array>
#include <memory>
#include <optional>

#include "engine/race/race.hpp"
#include "engine/routes/estimate_route.hpp"
#include "engine/routes/sifting_route.hpp"
#include "engine/routes/start_search.hpp"

namespace circuitlp::testing {

/// Four routes with equal shares, as only a model that takes seconds would otherwise have them.
struct EvenRace {
  EvenRace(const Model& model, int threads) : race(entrants, threads, 1) {
    const auto plan = [&] { return SimplexRoute::Plan{{}, &presolved}; };
    entrants[0] = {std::make_unique<StartSearch>(model), 1};
    entrants[1] = {std::make_unique<EstimateRoute>(model, "estimate", plan()), 1};
    entrants[2] = {std::make_unique<SimplexRoute>(model, "dual", plan()), 1};
    entrants[3] = {std::make_unique<SiftingRoute>(model, "sifting", SimplexRoute::Plan()), 1};
  }

  /// Null if the watch stops it.
  Route* run(Watch& watch) {
    while (race.winner() == nullptr && !watch.reason() && race.take_turn(watch)) {
    }
    return race.winner();
  }

  std::optional<Presolved> presolved;
  std::array<Race::Entrant, 4> entrants;
  Race race;
};

}  // namespace circuitlp::testing
