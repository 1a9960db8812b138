#pragma once

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// Gives an optimum a basis that is found from `near`, or none. Its point stays as it is.
void find_basis(const Model& model, Guess near, Result& result, Watch& watch);

/// What every method's optimum gets: a look for a ray that its tolerance has hidden, a basis if it
/// has none, and its ranges if they are asked for.
void complete_optimum(const Model& model, bool with_ranging, Result& result, Watch& watch);

}  // namespace circuitlp
