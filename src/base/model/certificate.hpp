#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/model/change.hpp"
#include "base/model/stacked.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

// The checks behind every status. They use the unscaled model and nothing of the solver's state.
namespace circuitlp {

struct Violation {
  double relative = 0;  ///< over 1 + the sum of the sizes of the terms; infinite for a NaN
  double absolute = 0;
  Bound bound;
  /// The largest violation beside the terms alone. It is less than `relative` if the point fails
  /// only because those terms are beyond the model's own scale.
  double of_terms = relative;
};

/// The bound that x violates most, in relative terms. x is feasible if that is within
/// tolerance::primal.
[[nodiscard]] Violation worst_violation(const Model& model, std::span<const double> x);
/// The same, from the point's Stacked::values().
[[nodiscard]] Violation worst_violation(const Model& model, const Sums& z);

/// cost'x + offset.
[[nodiscard]] double objective_value(const Model& model, std::span<const double> x);

/// cost - matrix'y.
[[nodiscard]] std::vector<double> reduced_costs(const Model& model, std::span<const double> y);

/// How far x and the row duals y, in the model's own sense, are from proving x optimal. If
/// `reduced` is given, it gets the reduced costs.
[[nodiscard]] Residuals optimality_residuals(const Model& model, std::span<const double> x,
                                             std::span<const double> y,
                                             std::vector<double>* reduced = nullptr);
/// The same for the best x within a budget of change, whose own multiplier is `price`. Its excess
/// over the budget counts as a violation.
[[nodiscard]] Residuals optimality_residuals(const Model& model, std::span<const double> x,
                                             std::span<const double> y, const Change& change,
                                             double budget, double price);
[[nodiscard]] bool proves_optimal(const Residuals& residuals);
/// The objective at which those two would find no gap, if the duals pass their part of that check.
[[nodiscard]] std::optional<double> dual_objective(const Model& model, std::span<const double> y);
[[nodiscard]] std::optional<double> dual_objective(const Model& model, std::span<const double> y,
                                                   const Change& change, double budget,
                                                   double price);

/// The objective that no feasible point can beat, if the row duals y prove one. They are in the
/// model's own sense, and are judged term by term, as a Farkas proof is.
[[nodiscard]] std::optional<double> proved_bound(const Model& model, std::span<const double> y);
/// As Result::gap.
[[nodiscard]] double gap_between(double objective, double bound);
/// The bound and the gap of an optimum, from the residuals that its check has left.
void store_bound_of_optimum(const Model& model, Result& result);

/// Whether the objective improves along the ray, and no bound ever stops it.
[[nodiscard]] bool proves_unbounded(const Model& model, std::span<const double> ray);

/// Whether the row multipliers prove a positive lower bound for the objective 0.
[[nodiscard]] bool proves_infeasible(const Model& model, std::span<const double> farkas);

/// The two checks above are blind to scale, so they cannot tell rounding noise from a small entry
/// that matters. These take a computed vector, drop its noise, and return it if it then passes.
[[nodiscard]] std::optional<std::vector<double>> checked_ray(const Model& model,
                                                             std::span<const double> ray);
[[nodiscard]] std::optional<std::vector<double>> checked_farkas(const Model& model,
                                                                std::span<const double> farkas);

/// A sentence that names a column or row whose lower bound is above its upper bound, if any is.
[[nodiscard]] std::optional<std::string> crossed_bounds(const Model& model);

}  // namespace circuitlp
