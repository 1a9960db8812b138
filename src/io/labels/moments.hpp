#pragma once

#include <string_view>
#include <vector>

#include "io/labels/spelling.hpp"

namespace circuitlp::io {

/// For a label that is a date or a time of day as a spreadsheet may show it, such as 5 Jan 2026 or
/// 05/01/2026 8:00, the ways in which programs write it. None for any other label.
[[nodiscard]] std::vector<Spelling> spellings_of_moment(std::string_view label);

}  // namespace circuitlp::io
