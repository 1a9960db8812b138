#pragma once

#include <span>
#include <string>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"

namespace circuitlp {

/// Such as "the upper bound of row R09", with a printable name.
[[nodiscard]] std::string describe(const Model& model, Bound bound);

/// All that x violates by more than `allowed`, in relative terms, and which by the largest amount.
/// It follows "violates", as in "23 rows, most of all the upper bound of row R09 by 5".
[[nodiscard]] std::string describe_violations(const Model& model, std::span<const double> x,
                                              double allowed);

}  // namespace circuitlp
