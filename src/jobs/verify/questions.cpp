#include "jobs/verify/questions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/model/elastic.hpp"
#include "base/model/held.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/part.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/envelope.hpp"
#include "base/proof/optimal_face.hpp"
#include "base/support/text.hpp"
#include "jobs/verify/checks.hpp"

namespace circuitlp::checks {
namespace {

void check_beginning(const Model& model, const Frontier& frontier, Faults& faults) {
  Model by_row = model;
  minimise(by_row, entries_of_row(model, *frontier.against));
  const double least = objective_value(by_row, frontier.plan);
  std::vector<double> weights(frontier.weights.size());
  weights[model.columns() + *frontier.against] = 1;
  if (frontier.weights != weights || !frontier.weights_down.empty()) {
    add(faults, "a frontier against a row must weigh that row alone, by 1");
  }
  if (!proves_optimal(optimality_residuals(by_row, frontier.plan, frontier.least_duals)) ||
      !near(frontier.corners[0].change, least, allowed::slack * (1 + std::abs(least)))) {
    add(faults, "least_duals do not prove that the frontier begins at the row's least value");
  }
}

void check_gap(const Model& model, const Result& result, const Change& change, Faults& faults) {
  const Frontier& frontier = *result.frontier;
  if (!result.gap) return add(faults, "the gap is missing");
  Envelope envelope(model, change, frontier.corners[0].change);
  for (const Frontier::Tangent& tangent : frontier.tangents) {
    if (envelope.add(tangent)) continue;
    add(faults, fmt::format("the duals at the price {} prove no tangent", tangent.price));
  }
  // Without a budget to end it, the curve stays level after its last corner.
  std::vector<Frontier::Corner> corners = frontier.corners;
  const double end = corners.back().change;
  if (frontier.budget - end > allowed::slack * (1 + std::abs(end))) {
    corners.push_back({std::min(frontier.budget, infinite_bound), corners.back().objective});
  }
  const double gap = std::ranges::max(envelope.gaps(corners));
  if (!(gap <= *result.gap * (1 + allowed::slope) + allowed::slack)) {
    add(faults, fmt::format("the tangents prove a gap of {}, not {}", gap, *result.gap));
  }
}

}  // namespace

void check_curve(const Model& model, const Result& result, Faults& faults) {
  const std::vector<Frontier::Corner>& corners = result.frontier->corners;
  if (corners.empty()) return add(faults, "the frontier has no corner");
  const Change change = change_of(model, *result.frontier);
  const double spent = change.of(Stacked(model).values(result.x).value);
  double largest = 0;
  for (const auto& corner : corners) largest = std::max(largest, std::abs(corner.objective));
  const double tolerance = allowed::slack * (1 + largest);
  if (!near(corners.back().change, spent, allowed::slack * (1 + std::abs(spent))) ||
      !near(corners.back().objective, result.objective, tolerance)) {
    add(faults, fmt::format("the frontier does not end at x, whose change is {}", spent));
  }
  const double sign = sense_sign(model);
  for (std::size_t k = 1; k < corners.size(); ++k) {
    const auto [before, here] = std::pair(corners[k - 1], corners[k]);
    if (!(here.change > before.change && sign * here.objective < sign * before.objective)) {
      add(faults, fmt::format("corner {} does not improve on the one before", k));
    }
    if (k + 1 == corners.size()) break;
    const double share = (here.change - before.change) / (corners[k + 1].change - before.change);
    const double chord = before.objective + share * (corners[k + 1].objective - before.objective);
    if (!(sign * (here.objective - chord) <= tolerance)) {
      add(faults, fmt::format("the frontier is not convex at corner {}", k));
    }
  }
  if (spent - result.frontier->budget > allowed::slack * (1 + std::abs(spent))) {
    add(faults, fmt::format("x has a change of {}, which is over the budget", spent));
  }
  const std::vector<bool>& whole = result.frontier->whole;
  if (!whole.empty() && whole.back() != is_whole(result.x, integer_columns(model))) {
    add(faults, whole.back() ? "the last corner is marked whole, but x is not"
                             : "x is whole, but the last corner is not marked so");
  }
  if (result.frontier->against) check_beginning(model, *result.frontier, faults);
  if (result.gap || result.status == Status::within_gap) check_gap(model, result, change, faults);
}

void check_relaxation(const Model& given, const Result& result, Faults& faults) {
  const Relaxation& relaxation = *result.relaxation;
  if (!std::ranges::all_of(relaxation.weights, [](double w) { return w >= 0 && w < infinity; })) {
    return add(faults, "the relaxation's weights are not all finite and at least 0");
  }
  double total = 0;
  for (const Relaxation::Move& move : relaxation.moves) {
    const double weight = relaxation.weights[Stacked(given).index(move.bound)];
    total += weight * move.amount;
    if (weight > 0 && move.amount > 0) continue;
    add(faults, fmt::format("{} is moved by {}, but {}", describe(given, move.bound), move.amount,
                            weight > 0 ? "an amount must be positive" : "it must hold"));
  }
  if (!near(relaxation.total, total, allowed::restated * total)) {
    add(faults, fmt::format("the relaxation's total is {}, not {}", total, relaxation.total));
  }
  const bool is_answered = result.status == Status::optimal || result.status == Status::unbounded;
  if (!relaxation.is_least && !is_answered) return;
  const auto least = dual_objective(Elastic(given, relaxation.weights).lp, relaxation.duals);
  if (!least || !(total - *least <= (tolerance::gap + allowed::noise) * (1 + total))) {
    add(faults, "relaxation_duals do not prove that no smaller total will do");
  }
}

void check_next_objectives(const Model& model, const Result& result, Faults& faults) {
  std::vector<std::vector<double>> costs;
  for (const NextObjective& next : result.then) {
    costs.push_back(entries_of_row(model, next.row));
    const auto is_proved = [&](double noise) {
      return proves_in_turn(model, result.x, result.row_duals, costs,
                            std::span(result.then).first(costs.size()), noise);
    };
    const bool has_ray = next.status == Status::unbounded;
    if ((has_ray || next.status == Status::optimal) &&
        std::ranges::any_of(tolerance::unpriced, is_proved))
      continue;
    return add(faults, fmt::format("it is not proved that among the optima the row {} {}",
                                   printable(model.row_name(next.row)),
                                   has_ray ? "falls for ever" : "is least at x"));
  }
}

}  // namespace circuitlp::checks
