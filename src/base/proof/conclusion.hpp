#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

// How every method turns what it has found into a Result, with each claim checked on the way.
namespace circuitlp {

/// If the row duals y, which are for minimising, prove x optimal, stores them and their residuals.
[[nodiscard]] bool certify_optimal(const Model& model, std::span<const double> x,
                                   std::vector<double> y, Result& result);

/// A point that a simplex method has solved for, put on its face if rounding has left it off.
[[nodiscard]] std::vector<double> polished(const Model& model, std::vector<double> x);
/// certify_optimal() for such a point, which is polished and stored too.
[[nodiscard]] bool certify_vertex(const Model& model, std::vector<double> x, std::vector<double> y,
                                  Result& result);

/// If x is feasible and the ray, by column, improves for ever, stores them and the status.
[[nodiscard]] bool certify_unbounded(const Model& model, std::span<const double> x,
                                     std::span<const double> ray, Result& result);
/// If the multipliers prove that there is no point, stores them and the status.
[[nodiscard]] bool certify_infeasible(const Model& model, std::span<const double> farkas,
                                      Result& result);

/// Stores x and its objective. A point that is not feasible makes the status numerical_failure.
void store_point(const Model& model, std::span<const double> x, Result& result);

}  // namespace circuitlp
