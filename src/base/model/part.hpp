#pragma once

#include <span>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The model on these distinct columns and rows alone, under the names that they have in it.
[[nodiscard]] Model part_of(const Model& model, std::span<const int> columns,
                            std::span<const int> rows);

/// The LP of the model's rays that move no column further than `reach`.
[[nodiscard]] Model recession_cone(Model model, double reach = infinity);

}  // namespace circuitlp
