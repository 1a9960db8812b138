#pragma once

#include <optional>

#include "engine/routes/simplex_route.hpp"
#include "engine/routes/start_search.hpp"

namespace circuitlp {

/// Moves from a feasible point to a vertex, and goes on by the primal simplex method.
class PrimalRoute final : public SimplexRoute {
 public:
  /// Without a point, it waits for the search to find one. That may be null, or must outlive it.
  /// If it `may_lead`, it does so for as long as its pivots are cheap and few.
  PrimalRoute(const Model& model, Plan plan, std::optional<Guess> feasible, StartSearch* search,
              bool may_lead);

  [[nodiscard]] Forecast forecast() const override;
  void prepare(Watch& watch) override;

 private:
  void advance() override;

  std::optional<Guess> feasible_;
  StartSearch* search_;
  bool may_lead_;
};

}  // namespace circuitlp
