#pragma once

#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

// One objective after another, each over the optima of those before it.
namespace circuitlp {

/// Leaves the model only its optima: every bound to which the optimal duals y give a price becomes
/// an equation. x is an optimum, and `noise` is one of tolerance::unpriced.
void keep_to_optima(Model& model, std::span<const double> x, std::span<const double> y,
                    double noise);

/// Whether y proves x optimal, and each outcome is then proved for its cost, which is minimised.
[[nodiscard]] bool proves_in_turn(const Model& model, std::span<const double> x,
                                  std::span<const double> y,
                                  std::span<const std::vector<double>> costs,
                                  std::span<const NextObjective> outcomes, double noise);

}  // namespace circuitlp
