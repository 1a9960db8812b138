#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"

// CPLEX's LP files, and Gurobi always, have a ranged row as an equation with an extra column, which
// is named after the row. A solution may have that column where the model does not, or the reverse.
namespace circuitlp::io {

/// The name of the row, if `column` is named as such a column is.
[[nodiscard]] std::optional<std::string_view> row_of_range_column(std::string_view column);

/// Gives each such column that is not `given` the value that its equation leaves for it, as far as
/// its bounds allow.
void fill_range_columns(const Model& model, const std::vector<bool>& given, std::span<double> x);

}  // namespace circuitlp::io
