#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The model on these distinct columns and rows alone, under the names that they have in it.
[[nodiscard]] Model part_of(const Model& model, std::span<const int> columns,
                            std::span<const int> rows);

/// The row's entry in each column.
[[nodiscard]] std::vector<double> entries_of_row(const Model& model, int row);
/// Throws InputError, with a message that begins with `option`, if no row has this name.
[[nodiscard]] int row_named(const Model& model, std::string_view name, std::string_view option);
/// Makes it the LP of the least `cost`.
void minimise(Model& model, std::vector<double> cost);

/// The LP of the model's rays that move no column further than `reach`.
[[nodiscard]] Model recession_cone(Model model, double reach = infinity);

}  // namespace circuitlp
