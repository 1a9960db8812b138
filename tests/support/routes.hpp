#pragma once

#include <memory>

#include "engine/race/race.hpp"
#include "engine/routes/barrier_route.hpp"
#include "engine/routes/estimate_route.hpp"
#include "engine/routes/sifting_route.hpp"

namespace circuitlp::testing {

/// A route that asks for its turns at once, as it would only on a model that takes seconds.
template <class Kind>
class Eager final : public Kind {
 public:
  using Kind::Kind;
  [[nodiscard]] Forecast forecast() const override {
    return {.least = Kind::forecast().least < infinity ? 0 : infinity, .likely = 0};
  }
};

/// Any of the routes, with equal turns.
struct EvenRace {
  EvenRace(const Model& given, int threads)
      : model(given), best(given), presolve(given), race(best, threads, 1) {}

  EvenRace& with_estimate() {
    const auto& estimate =
        race.enter(std::make_unique<Eager<EstimateRoute>>(model, presolve, std::vector<double>()));
    race.enter(std::make_unique<FinishRoute>(model, plan(), estimate));
    return *this;
  }
  EvenRace& with_barrier() {
    race.enter(std::make_unique<Eager<BarrierRoute>>(model, plan()));
    return *this;
  }
  EvenRace& with_all() {
    race.enter(std::make_unique<Eager<SimplexRoute>>(model, "dual", plan()));
    race.enter(std::make_unique<Eager<SiftingRoute>>(model, "sifting", SimplexRoute::Plan()));
    return with_estimate().with_barrier();
  }

  /// The winner's answer, or else the best plan and bound.
  Result run(Watch& watch) {
    Route* winner = race.run(watch);
    Result result = winner != nullptr ? winner->answer().value_or(Result()) : Result();
    result.status = watch.reason().value_or(result.status);
    best.complete(result);
    result.phases = race.phases();
    return result;
  }
  SimplexRoute::Plan plan() { return {.presolve = &presolve}; }

  const Model& model;
  Best best;
  SharedPresolve presolve;
  Race race;
};

}  // namespace circuitlp::testing
