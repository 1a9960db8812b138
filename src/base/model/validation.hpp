#pragma once

#include <string>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The part of Model::validate() that concerns the costs and the bounds.
void validate_vectors(const Model& model);

/// For an option, which is also refused if it is NaN.
inline void require_nonnegative(const char* name, double value) {
  if (!(value >= 0)) throw InputError(std::string(name) + " must be a number, at least 0");
}

/// Further from 1, the lighter part of the norm would be lost in the breaking of ties.
[[nodiscard]] inline bool is_row_weight(double value) { return value >= 1e-9 && value <= 1e9; }
inline constexpr const char* row_weight_range = "from 1e-9 to 1e9";

}  // namespace circuitlp
