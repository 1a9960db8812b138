#pragma once

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

struct ConflictOptions {
  double time_limit = infinity;  ///< seconds
};

/// Explains an infeasible model by a Conflict of few rows. A limit, or the observer's wish to stop,
/// leaves the smallest one so far, which is not marked irreducible.
///
/// A feasible model has no conflict, and gets the result of Method::hybrid.
[[nodiscard]] Result conflict(const Model& model, const ConflictOptions& options = {},
                              Observer* observer = nullptr);

/// The conflict as a model of its own, with no objective: its rows, and the columns in them. Every
/// bound that is not a member is left out. Throws InputError for a member that the model lacks.
[[nodiscard]] Model conflict_model(const Model& model, const Conflict& conflict);

}  // namespace circuitlp
