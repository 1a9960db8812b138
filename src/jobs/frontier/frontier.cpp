#include "circuitlp/frontier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/held.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/part.hpp"
#include "base/model/relaxation.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/model/validation.hpp"
#include "base/support/text.hpp"
#include "engine/engine.hpp"
#include "jobs/frontier/coarse.hpp"
#include "jobs/frontier/tracer.hpp"
#include "jobs/frontier/whole_corners.hpp"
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

/// `traced` has its plan, weights and budget.
Result trace_from_plan(const Model& model, const FrontierOptions& options, Frontier& traced,
                       Watch& watch) {
  if (options.gap > 0) {
    if (auto coarse = CoarseTracer(model, options, traced, watch).run()) return std::move(*coarse);
  }
  Result exact = Tracer(model, options, traced, watch).run();
  if (options.gap > 0 && exact.steps > 0)
    exact.warnings.emplace_back("no coarse curve could be proved, so the exact one was traced");
  return exact;
}

/// No point has less of the row than one at which it is least. So from that plan, the change of the
/// row alone is its value less a constant.
Result trace_against_row(const Model& model, const FrontierOptions& options, int row,
                         Frontier& traced, Watch& watch) {
  Model by_row = model;
  minimise(by_row, entries_of_row(model, row));
  Result least = run_engine(by_row, {}, watch).result;
  const std::string name = printable(model.row_name(row));
  if (least.status == Status::unbounded) {
    throw InputError(fmt::format(
        "the row {} can fall for ever, so the curve has no beginning: give it a lower bound",
        name));
  }
  if (least.status != Status::optimal) {
    return result_of(
        {.ending = least.status, .farkas = least.farkas, .warnings = std::move(least.warnings)});
  }
  const double origin = Stacked(model).values(least.x).value[model.columns() + row];
  if (origin - options.budget > tolerance::printed * std::abs(origin) + tolerance::start_exact) {
    throw InputError(fmt::format("the budget {} is too small: the least value of the row {} is {}",
                                 options.budget, name, origin));
  }
  traced.plan = std::move(least.x);
  traced.least_duals = std::move(least.row_duals);
  traced.budget = std::max(0.0, options.budget - origin);
  Result result = trace_from_plan(model, options, traced, watch);
  traced.budget = std::max(options.budget, origin);
  double before = -infinity;
  for (Frontier::Corner& corner : traced.corners) {
    before = corner.change = std::max(origin + corner.change, std::nextafter(before, infinity));
  }
  return result;
}

Frontier question_of(const Model& model, std::span<const double> plan,
                     const FrontierOptions& options) {
  Frontier traced;
  traced.budget = options.budget;
  if (!options.against) {
    require_finite_point(model, plan, "the plan");
    require_nonnegative("budget", options.budget);
    traced.plan.assign(plan.begin(), plan.end());
    traced.weights = chosen_weights(model, options);
    if (options.weights_down) traced.weights_down = weights_of_falls(model, *options.weights_down);
    return traced;
  }
  if (!plan.empty() || options.hold_integers) {
    throw InputError("a frontier against a row takes no plan, and so holds no integers");
  }
  if (options.weights != Weights::columns || options.column_weights || options.row_weights ||
      options.weights_down) {
    throw InputError("a frontier against a row takes no weights");
  }
  if (!(options.budget > -infinity)) throw InputError("budget must be a number");
  traced.against = row_named(model, *options.against, "against");
  traced.plan.resize(model.columns());
  traced.weights.resize(Stacked(model).size());
  traced.weights[model.columns() + *traced.against] = 1;
  return traced;
}

Result trace_frontier(const Model& model, Frontier traced, const FrontierOptions& options,
                      Observer* observer) {
  Result result;
  WholeCorners whole(model, observer);
  if (auto crossed = crossed_bounds(model)) {
    result.status = Status::infeasible;
    result.warnings.push_back(std::move(*crossed));
  } else {
    Watch watch(options.time_limit, whole.is_needed() ? &whole : observer);
    result = traced.against ? trace_against_row(model, options, *traced.against, traced, watch)
                            : trace_from_plan(model, options, traced, watch);
  }
  if (whole.is_needed()) traced.whole = whole.marks(traced.corners, result.x);
  // Only an optimum shows that further change gains nothing.
  if (!result.feasible || (traced.price == 0 && result.status != Status::optimal)) {
    traced.price = std::numeric_limits<double>::quiet_NaN();
  }
  result.frontier = std::move(traced);
  return result;
}

}  // namespace

Result frontier(const Model& given, std::span<const double> plan, const FrontierOptions& options,
                Observer* observer) {
  const Admitted admitted(given);
  const Model& model = admitted.model();
  Frontier traced = question_of(model, plan, options);
  require_nonnegative("time_limit", options.time_limit);
  require_nonnegative("gap", options.gap);
  if (options.max_steps < 0) throw InputError("max_steps must be at least 0");
  if (!options.hold_integers) {
    return with_relaxation_warning(model,
                                   trace_frontier(model, std::move(traced), options, observer));
  }
  const Held held(model, plan, "the plan");
  traced.plan = held.rounded(std::move(traced.plan));
  return held.marked(trace_frontier(held.model, std::move(traced), options, observer));
}

}  // namespace circuitlp
