#include "circuitlp/frontier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/relaxation.hpp"
#include "base/model/stacked.hpp"
#include "base/model/validation.hpp"
#include "base/support/text.hpp"
#include "jobs/frontier/tracer.hpp"
#include "jobs/start/start.hpp"

namespace circuitlp {
namespace {

/// The weights are by variable of z.
void check_weights(const Model& model, std::span<const double> weights, std::string_view what) {
  for (int j = 0; j < std::ssize(weights); ++j) {
    if (weights[j] >= 0 && weights[j] < infinity) continue;
    const bool is_row = j >= model.columns();
    throw InputError(
        fmt::format("the {} of {} {} is {}, but {}", what, is_row ? "row" : "column",
                    printable(is_row ? model.row_name(j - model.columns()) : model.column_name(j)),
                    weights[j], weights[j] < 0 ? "none may be negative" : "each must be finite"));
  }
}

std::vector<double> chosen_weights(const Model& model, const FrontierOptions& options) {
  std::vector<double> weights = column_weights(model);
  if (!options.column_weights && !options.row_weights) {
    for (int j = 0; options.weights == Weights::paper && j < std::ssize(weights); ++j) {
      weights[j] = Stacked(model).weight(j);
    }
    return weights;
  }
  std::ranges::fill(weights, 0);
  if (const auto& given = options.column_weights) {
    require_finite_point(model, *given, "the list of weights");
    std::ranges::copy(*given, weights.begin());
  }
  if (const auto& given = options.row_weights) {
    if (std::ssize(*given) != model.rows()) {
      throw InputError(fmt::format("row_weights has {} entries, but the model has {} rows",
                                   given->size(), model.rows()));
    }
    std::ranges::copy(*given, weights.begin() + model.columns());
  }
  check_weights(model, weights, "weight");
  return weights;
}

std::vector<double> weights_of_falls(const Model& model, std::vector<double> given) {
  const int size = Stacked(model).size();
  if (std::ssize(given) != model.columns() && std::ssize(given) != size) {
    throw InputError(
        fmt::format("weights_down has {} entries, but the model has {} columns and {} rows",
                    given.size(), model.columns(), model.rows()));
  }
  given.resize(size);
  check_weights(model, given, "downward weight");
  return given;
}

}  // namespace

Result frontier(const Model& given, std::span<const double> plan, const FrontierOptions& options,
                Observer* observer) {
  const Admitted admitted(given);
  const Model& model = admitted.model();
  require_finite_point(model, plan, "the plan");
  require_nonnegative("budget", options.budget);
  require_nonnegative("time_limit", options.time_limit);
  if (options.max_steps < 0) throw InputError("max_steps must be at least 0");
  Frontier traced;
  traced.plan.assign(plan.begin(), plan.end());
  traced.weights = chosen_weights(model, options);
  if (options.weights_down) traced.weights_down = weights_of_falls(model, *options.weights_down);
  traced.budget = options.budget;

  Result result;
  if (auto crossed = crossed_bounds(model)) {
    result.status = Status::infeasible;
    result.warnings.push_back(std::move(*crossed));
  } else {
    Watch watch(options.time_limit, observer);
    result = Tracer(model, options, traced, watch).run();
  }
  // Only an optimum shows that further change gains nothing.
  if (!result.feasible || (traced.price == 0 && result.status != Status::optimal)) {
    traced.price = std::numeric_limits<double>::quiet_NaN();
  }
  result.frontier = std::move(traced);
  return with_relaxation_warning(model, std::move(result));
}

}  // namespace circuitlp
