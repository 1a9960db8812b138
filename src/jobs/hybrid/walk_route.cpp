#include "jobs/hybrid/walk_route.hpp"

#include <utility>

namespace circuitlp {
namespace {

constexpr double low_share = 0.5;

}  // namespace

WalkRoute::WalkRoute(const Model& model, Walker& walker) : Route(model, "walk"), walker_(walker) {}

void WalkRoute::advance() {
  if (phases().empty()) {
    walker_.heed(inner_);
    walker_.spell_out(false);
    begin_phase(walker_.settle_for(low_share) ? "near-steepest" : "steepest");
  }
  for (bool is_due = true; is_due && !walker_.ending();) {
    const std::int64_t pivots = walker_.pivots();
    const std::int64_t work = walker_.work();
    walker_.limit_work(work + work_left());
    if (walker_.find_direction()) walker_.move();
    note_objective(walker_.iterate().objective());
    is_due = !should_pause(walker_.pivots() - pivots, walker_.work() - work);
  }
  if (walker_.ending() == Status::optimal || walker_.ending() == Status::unbounded) {
    Result result = walker_.conclude();
    result.pivots = 0;  // the phases have them
    end(result.status == walker_.ending() ? std::optional(std::move(result)) : std::nullopt);
  } else if (walker_.ending() == Status::numerical_failure) {
    end();
  }
}

}  // namespace circuitlp
