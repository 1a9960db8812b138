#include "jobs/hybrid/walk_route.hpp"

#include <utility>

namespace circuitlp {
namespace {

constexpr double low_share = 0.5;

}  // namespace

WalkRoute::WalkRoute(const Model& model, Walker& walker, bool pays)
    : Route(model, "walk"), walker_(walker), pays_(pays) {}

Forecast WalkRoute::forecast() const {
  return pays_ ? Forecast{.likely = 4 * static_cast<double>(work())} : in_reserve();
}

void WalkRoute::offer(Best& best) {
  best.offer_point({walker_.x().begin(), walker_.x().end()});
  best.offer_prices(walker_.latest_prices());
}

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
    is_due = !should_pause(walker_.pivots() - pivots, walker_.work() - work, &model());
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
