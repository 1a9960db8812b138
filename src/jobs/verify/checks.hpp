#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <string>

#include "base/model/certificate.hpp"
#include "base/model/describe.hpp"
#include "base/model/stacked.hpp"
#include "circuitlp/verify.hpp"

// What the checks of results and of walks share. Comparisons are written so that a NaN, as from an
// overflow, fails them.
namespace circuitlp::checks {

// Certificates have the solver's tolerances. These are for the rest, each over 1 + the sum of the
// sizes of the terms unless it says otherwise.
namespace allowed {
/// Between a stated objective or reduced cost and the one computed afresh.
inline constexpr double restated = 1e-8;
/// A bound's violation on the way, where rounding error has yet to be corrected.
inline constexpr double violation = 1e-5;
/// The slack of a bound that stops a step.
inline constexpr double slack = 1e-6;
/// The distance by which a correction moves a point, over 1 + its largest entry.
inline constexpr double correction = 1e-4;
/// The error in a direction's norm or steepness, over its value.
inline constexpr double slope = 1e-4;
/// What cancellation leaves of a sum that should be 0, over the sizes of its terms alone.
inline constexpr double noise = 1e-13;
/// The gain in steepness that errors in the reduced costs explain, over the largest cost.
inline constexpr double flat = 1e-9;
}  // namespace allowed

inline constexpr std::size_t faults_described = 20;

inline void add(Faults& faults, std::string sentence) {
  ++faults.count;
  if (faults.first.size() < faults_described) faults.first.push_back(std::move(sentence));
}

inline bool near(double left, double right, double tolerance) {
  return std::isfinite(left - right) && std::abs(left - right) <= tolerance;
}

inline bool same_point(std::span<const double> left, std::span<const double> right) {
  const double tolerance = allowed::correction * (1 + largest_size(left));
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [&](double a, double b) { return near(a, b, tolerance); });
}

/// Checks a point's feasibility and its stated objective. `subject` begins each sentence.
inline void check_point(const Model& model, std::span<const double> x, double objective,
                        double allowed_violation, std::string_view subject, Faults& faults) {
  if (!(worst_violation(model, x).relative <= allowed_violation)) {
    add(faults,
        fmt::format("{} violates {}", subject, describe_violations(model, x, allowed_violation)));
  }
  Sum actual = sum_of_products(model.cost, x);
  actual.add(model.offset);
  if (!near(objective, actual.value, allowed::restated * (1 + actual.size))) {
    add(faults, fmt::format("{} has the objective {}, not {}", subject, actual.value, objective));
  }
}

/// Whether a frontier's plan and weights are those of a change in this model.
inline bool measures_change(const Model& model, const Frontier& frontier) {
  const auto are_weights = [&](const std::vector<double>& weights) {
    return std::ssize(weights) == model.columns() + model.rows() &&
           std::ranges::all_of(weights, [](double weight) { return weight >= 0; });
  };
  return std::ssize(frontier.plan) == model.columns() && !crossed_bounds(model) &&
         are_weights(frontier.weights) &&
         (frontier.weights_down.empty() || are_weights(frontier.weights_down));
}

/// Of a frontier that passes that test. Against a row, it gives the row's value.
inline Change change_of(const Model& model, const Frontier& frontier) {
  Change change(model, frontier);
  if (frontier.against) change.unavoidable += change.anchor[model.columns() + *frontier.against];
  return change;
}

}  // namespace circuitlp::checks
