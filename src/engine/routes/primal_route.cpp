#include "engine/routes/primal_route.hpp"

#include <utility>

#include "base/model/basis_status.hpp"

namespace circuitlp {

PrimalRoute::PrimalRoute(const Model& model, Plan plan, std::optional<Guess> feasible,
                         StartSearch* search, bool may_lead)
    : SimplexRoute(model, "primal", std::move(plan)),
      feasible_(std::move(feasible)),
      search_(search),
      may_lead_(may_lead) {}

Forecast PrimalRoute::forecast() const {
  const bool has_point = feasible_ || (search_ != nullptr && search_->has_point());
  if (!has_point) return {.least = infinity};
  Forecast forecast = in_reserve();
  forecast.leads = may_lead_ && !is_slow();
  return forecast;
}

void PrimalRoute::prepare(Watch& /*watch*/) {
  if (!phases().empty()) return;
  if (!feasible_) feasible_ = guess_at(model(), search_->start().x, search_->start().basis);
  const bool reuses = search_ != nullptr && !feasible_->basis.empty();
  begin_at(std::move(*feasible_), reuses ? search_->release_simplex() : nullptr);
}

void PrimalRoute::advance() {
  if (phases().empty()) begin_phase("vertex");
  SimplexRoute::advance();
}

}  // namespace circuitlp
