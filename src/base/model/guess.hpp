#pragma once

#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

// From a guess to a place where the simplex method can begin.
namespace circuitlp {

/// The point within the columns' bounds. A value that is missing is taken as near to 0 as they
/// allow.
[[nodiscard]] std::vector<double> within_column_bounds(const Model& model, std::vector<double> x);

/// The guess without its values that are far beyond the model's own scale.
[[nodiscard]] Guess within_reach(const Model& model, Guess guess);

/// How far a guess deserves to be followed, from 1 down to 0. It falls with the misses of the rows
/// that its point does not leave slack, and is 0 for the point where a search from nothing begins.
/// A basis with no point to judge it by has 1.
[[nodiscard]] double promise_of(const Model& model, const Guess& guess);

/// The guess with a whole point, if it has one, and with a basis. One that it lacks is made of the
/// variables that are away from their bounds.
[[nodiscard]] Guess with_basis(const Model& model, Guess guess);

}  // namespace circuitlp
