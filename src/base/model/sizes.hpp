#pragma once

#include <cstddef>
#include <string_view>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// Throws InputError unless `what` has a value for each column.
void require_columns(const Model& model, std::size_t size, std::string_view what);

/// Throws InputError unless the model has the row or the column of this bound.
void require_bound(const Model& model, Bound bound, std::string_view what);

/// Throws InputError if some part of the result has the size of another model.
void require_fit(const Model& model, const Result& result);

}  // namespace circuitlp
