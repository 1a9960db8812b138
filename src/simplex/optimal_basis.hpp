#pragma once

#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "simplex/basic_solution.hpp"

// A basis for an optimum that came without one, as from a walk.
namespace circuitlp {

/// The variables of z whose reduced cost is zero. Any basis of them has the result's duals.
[[nodiscard]] std::vector<int> variables_without_price(const Model& model, const Result& result);

/// Exchanges each nonbasic variable that is between its bounds for a basic one that is on a bound,
/// where it can. Nothing moves.
void bring_in_loose_variables(BasicSolution& solution);

}  // namespace circuitlp
