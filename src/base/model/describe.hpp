#pragma once

#include <string>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"

namespace circuitlp {

/// Such as "the upper bound of row R09", with a printable name.
[[nodiscard]] std::string describe(const Model& model, Bound bound);

}  // namespace circuitlp
