#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "circuitlp/model.hpp"
#include "engine/methods/simplex/model_simplex.hpp"

namespace circuitlp {

/// A Farkas proof with room for rounding error, where that of a basis fails its check.
///
/// A basis gives multipliers that are only just valid, and on a model of many periods they can fade
/// through twenty orders of magnitude. Here the dual method runs on costs that pull each variable
/// with one bound away from it. Its prices then have the right sign by a margin, and are a proof as
/// soon as their objective has grown enough, which is long before the method would end.
class MarginProof {
 public:
  /// The model must outlive it.
  MarginProof(const Model& model, Watch& watch);

  /// If it is stopped, the next call goes on from there. `infeasible` comes with y(), which has yet
  /// to be checked. Nothing else says anything of the model.
  SimplexOutcome run(Watch& watch, const ShouldStop& should_stop);

  [[nodiscard]] std::vector<double> y() const { return simplex_.y(); }
  [[nodiscard]] std::int64_t work() const { return simplex_.work(); }

 private:
  const Model& model_;
  ModelSimplex simplex_;
  std::int64_t next_look_ = 0;  ///< in pivots
};

}  // namespace circuitlp
