#pragma once

#include <memory>
#include <optional>

#include "base/proof/best.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "engine/methods/simplex/model_simplex.hpp"
#include "engine/race/route.hpp"
#include "engine/routes/head_start.hpp"
#include "engine/routes/start_search.hpp"

namespace circuitlp {

/// All that the engine is told beside the model. Any part may be left out.
struct Task {
  /// What may be near the solution. It is followed alone for a time that goes with `promise`.
  Guess guess = {};
  double promise = 1;
  /// Those of a model with the same matrix. They keep their basis, unless the guess has one.
  std::unique_ptr<ModelSimplex> factors = nullptr;
  /// A point that has been checked to be feasible. It need not have a basis.
  std::optional<Guess> feasible = std::nullopt;
  /// One that has begun. If it has found a point, its set-up is used again.
  std::unique_ptr<StartSearch> search = nullptr;
  /// One that has begun for this model. It goes with the usual `to_vertex` and `sharp`.
  std::unique_ptr<HeadStart> head_start = nullptr;
  /// A route of the caller's own.
  std::unique_ptr<Route> rival = nullptr;

  int threads = 1;
  /// Otherwise an optimal point that is no vertex stays where it is.
  bool to_vertex = true;
  /// Prices as exact as a Farkas proof needs them, from the first try.
  bool sharp = false;
  bool may_use_fractions = true;
};

struct Answer {
  /// A certified answer and its basis, or else the best plan and bound.
  Result result;
  /// What would make the next solve quick. It may be null.
  std::unique_ptr<ModelSimplex> factors;
};

/// The one way to solve an LP without a walk. It owns presolve, races the routes, and turns to
/// fractions if they all fail. The model has no crossed bounds.
[[nodiscard]] Answer run_engine(const Model& model, Task task, Best& best, Watch& watch);
/// The same as a part of other work: the watch sees none of its progress.
[[nodiscard]] Answer run_engine(const Model& model, Task task, Watch& watch);

/// A StartSearch that runs to its end. If it fails, the engine's other routes decide, without the
/// objective.
[[nodiscard]] Start find_start(const Model& model, Watch& watch, const Guess& guess = {});

}  // namespace circuitlp
