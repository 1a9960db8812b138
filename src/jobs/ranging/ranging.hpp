#pragma once

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// Gives an optimal result its ranges, or a warning that says why not. They come from a basis that
/// is optimal at its x, whose duals take the place of the result's.
void add_ranging(const Model& model, Result& result, Watch& watch);

}  // namespace circuitlp
