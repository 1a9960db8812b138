#pragma once

#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// Method::simplex: Clp's primal simplex from the feasible point x, with every claim checked.
/// `basis`, in variables of z, is that of x or empty, and becomes Clp's last one.
[[nodiscard]] Result solve_baseline(const Model& model, std::vector<double> x,
                                    std::vector<int>& basis, Watch& watch);

}  // namespace circuitlp
