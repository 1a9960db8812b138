#pragma once

#include <vector>

#include "base/model/norm.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"

// The norm that the options choose for a walk.
namespace circuitlp {

/// The values of a file as Options::own_weights, with NaN for each that it does not give.
[[nodiscard]] std::vector<double> given_weights(std::vector<double> values,
                                                const std::vector<bool>& given);

/// Throws InputError, which names the column or the row, for Options::own_weights that cannot be.
void validate_weights(const Model& model, const Options& options);

/// Throws as validate_weights() does.
[[nodiscard]] Norm norm_for(const Model& model, const Options& options);

/// Tells a result of it. `known` is that of the walk, or null if there was none.
void note_norm(const Model& model, const Options& options, const Norm* known, Result& result);

}  // namespace circuitlp
