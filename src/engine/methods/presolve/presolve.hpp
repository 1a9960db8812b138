#pragma once

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "engine/methods/presolve/postsolve.hpp"

namespace circuitlp {

/// A smaller model with the same optima, to be minimised, and no offset. Its circuits are not the
/// model's, so it serves the start and the simplex method, and never a walk.
///
/// Presolve proves nothing. It leaves out far bounds and negligible entries, on the guess that they
/// do not matter. What looks infeasible or unbounded is left in for the simplex method.
struct Presolved {
  Model model;
  Postsolve postsolve;

  [[nodiscard]] Solution restore(const Solution& solution) const {
    return postsolve.undo(model, solution);
  }
};

/// Without its cost, which is enough for a feasible point, a model shrinks much further.
/// If the watch stops it, the model is only partly reduced.
[[nodiscard]] Presolved presolved(const Model& model, bool with_cost, Watch& watch);

}  // namespace circuitlp
