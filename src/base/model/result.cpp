#include "circuitlp/result.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/model/status.hpp"
#include "base/model/tolerances.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp {

std::string_view to_string(Status status) { return row_of(status).name; }

std::vector<double> Frontier::at(double change) const {
  if (corners.empty()) throw InputError("the frontier has no plan, since none is feasible");
  if (segments.size() != corners.size()) throw InputError("the frontier's segments were not kept");
  const double least = corners.front().change;
  if (!(change >= least - tolerance::start_exact * (1 + std::abs(least)))) {
    throw InputError(fmt::format("no plan is feasible within a change of {}: the least is {:.10g}",
                                 change, least));
  }
  std::vector<double> x(plan.size());
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const double before = k == 0 ? -infinity : corners[k - 1].change;
    if (change <= before) break;
    const bool is_whole = k == 0 || change >= corners[k].change;
    const double share = is_whole ? 1 : (change - before) / (corners[k].change - before);
    const Segment& segment = segments[k];
    for (std::size_t e = 0; e < segment.columns.size(); ++e) {
      x.at(segment.columns[e]) += share * segment.moves.at(e);
    }
  }
  return x;
}

}  // namespace circuitlp
