#pragma once

#include <cstddef>
#include <optional>

#include "io/point/builder.hpp"
#include "io/point/grid.hpp"

namespace circuitlp::io {

/// Where a grid holds its data. Rows and columns are the grid's, not the model's.
struct Layout {
  std::size_t names = 0;   ///< a column
  std::size_t values = 1;  ///< a column
  std::size_t first = 0;   ///< the first row with one of the model's names, or else with a number
  std::optional<std::size_t> heading;  ///< a row above `first`
  bool is_heading_sure = false;        ///< it has words such as "name" or "value"
  Row headings;                        ///< by column; no cells if there is no heading
};

/// A heading with its cells over those of a row of data; no cells if they cannot be lined up.
/// Parted by spaces, it needs a word for each column, or for each but the first, as pandas prints
/// it.
[[nodiscard]] Row aligned(Row heading, const Row& data, const Grid& grid, std::size_t names);

/// Finds the names by the model, and the values by their heading or as the only numbers. The grid
/// must have a row. Warns of a likely choice, and throws InputError if there is none.
[[nodiscard]] Layout find_layout(const Grid& grid, PointBuilder& point);

}  // namespace circuitlp::io
