#pragma once

#include "io/point/layout.hpp"

namespace circuitlp::io {

/// One layout serves a whole grid, so a table that stands under the first must have its values in
/// the same place. Throws InputError if its heading says that they are elsewhere, or that other
/// numbers are there, and warns if it has only another word for them.
void check_later_tables(const Grid& grid, const Layout& layout, PointBuilder& point);

}  // namespace circuitlp::io
