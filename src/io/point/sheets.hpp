#pragma once

#include <cstddef>
#include <span>

#include "io/point/margins.hpp"

namespace circuitlp::io {

[[nodiscard]] NameIndex index_of_names(const PointBuilder& point);

/// Reads the tables of the sheets that hold the point, and passes over those of other things.
/// Returns false, with nothing read, if there is none. A file of text is one sheet with no name,
/// and counts only if its labels give more than its whole names do. Throws InputError.
bool read_sheets(std::span<const Sheet> sheets, PointBuilder& point);

}  // namespace circuitlp::io
