#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "engine/methods/presolve/presolve.hpp"
#include "engine/race/race.hpp"
#include "engine/routes/simplex_route.hpp"
#include "engine/routes/start_search.hpp"
#include "engine/shares.hpp"

namespace circuitlp {

struct EngineOptions {
  int threads = 1;
  /// Otherwise an optimal point that is no vertex stays where it is.
  bool to_vertex = true;
  /// Prices as exact as a Farkas proof needs them, from the first try.
  bool sharp = false;
  bool may_use_fractions = true;
};

/// The one way to solve an LP by the simplex method. A model, what is known of its solution, and a
/// watch go in. A certified answer and its basis come out, or else the best feasible point.
///
/// It owns presolve, and chooses among the routes: from a guess, by the primal method from a
/// feasible point, by the dual method from nothing, and any that the caller enters.
class Engine {
 public:
  /// The model must outlive the engine, and has no crossed bounds.
  explicit Engine(const Model& model, const EngineOptions& options = {});

  /// `factors`, from release_factors() on a model with the same matrix, stand in for its basis.
  /// The guess is followed alone for a time that goes with `promise`, which is above 0.
  void take_guess(Guess guess, std::unique_ptr<ModelSimplex> factors = nullptr, double promise = 1);
  /// `point` has been checked to be feasible. It need not have a basis.
  void take_feasible(Guess point);
  /// `pays` if its steps were still gaining well.
  void take_walk(std::unique_ptr<Route> route, bool pays);
  /// One that has found no point yet.
  void take_search(std::unique_ptr<StartSearch> search);

  /// One that was set up for this model, and is of no more use. It may be null.
  void take_spare(std::unique_ptr<ModelSimplex> simplex) { spare_ = std::move(simplex); }

  [[nodiscard]] Result solve(Watch& watch);

  /// After a result: what would make the next solve quick. It may be null.
  [[nodiscard]] std::unique_ptr<ModelSimplex> release_factors();
  /// The same for an optimal result, and never null. It has that result's values and prices.
  [[nodiscard]] std::unique_ptr<ModelSimplex> tableau(const Result& optimum);

 private:
  template <class Kind>
  void enter(Lane lane, SimplexRoute::Plan plan);
  [[nodiscard]] SimplexRoute* running(Lane lane) const;
  void set_shares();
  void take_start();
  [[nodiscard]] Result conclude(Watch& watch);
  void store_best_point(Result& result) const;

  const Model& model_;
  EngineOptions options_;
  std::optional<Presolved> presolved_;
  std::array<Race::Entrant, lanes> entrants_;
  Race race_;
  std::unique_ptr<ModelSimplex> spare_;
  double promise_ = 1;
  bool walk_pays_ = false;
  Guess lead_;  ///< the point of the guess, for other routes to begin at
  std::optional<std::vector<double>> feasible_;
};

/// A StartSearch that runs to its end. If it fails, the engine's other routes decide, without the
/// objective.
[[nodiscard]] Start find_start(const Model& model, Watch& watch, const Guess& guess = {});

/// An Engine that is used once, as a part of other work: the watch sees none of its progress.
[[nodiscard]] Result solve_by_simplex(const Model& model, Guess guess, Watch& watch,
                                      const EngineOptions& options = {});

}  // namespace circuitlp
