#include "circuitlp/frontier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/validation.hpp"
#include "base/support/text.hpp"
#include "jobs/frontier/tracer.hpp"
#include "jobs/start/start.hpp"

namespace circuitlp {
namespace {

std::vector<double> chosen_weights(const Model& model, const FrontierOptions& options) {
  std::vector<double> weights = column_weights(model);
  if (options.column_weights) {
    require_finite_point(model, *options.column_weights, "the list of weights");
    std::ranges::copy(*options.column_weights, weights.begin());
    const auto negative = std::ranges::find_if(weights, [](double weight) { return weight < 0; });
    if (negative == weights.end()) return weights;
    const std::string name = model.column_name(static_cast<int>(negative - weights.begin()));
    throw InputError(fmt::format("the weight of column {} is {}, but none may be negative",
                                 printable(name), *negative));
  }
  for (int j = 0; options.weights == Weights::paper && j < std::ssize(weights); ++j) {
    weights[j] = Stacked(model).weight(j);
  }
  return weights;
}

}  // namespace

Result frontier(const Model& model, std::span<const double> plan, const FrontierOptions& options,
                Observer* observer) {
  model.validate();
  require_finite_point(model, plan, "the plan");
  require_nonnegative("budget", options.budget);
  require_nonnegative("time_limit", options.time_limit);
  if (options.max_steps < 0) throw InputError("max_steps must be at least 0");
  Frontier traced;
  traced.plan.assign(plan.begin(), plan.end());
  traced.weights = chosen_weights(model, options);
  traced.budget = options.budget;

  Result result;
  if (auto crossed = crossed_bounds(model)) {
    result.status = Status::infeasible;
    result.warnings.push_back(std::move(*crossed));
  } else {
    Watch watch(options.time_limit, observer);
    result = Tracer(model, options, traced, watch).run();
  }
  result.frontier = std::move(traced);
  return result;
}

}  // namespace circuitlp
