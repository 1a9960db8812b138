#pragma once

#include <vector>

#include "io/point/margins.hpp"

namespace circuitlp::io {

/// The tables of labels in a sheet, from the top. Labels may be numbers, and headings may be
/// anything, so each likely layout is tried on the first rows. The one that finds most of its
/// labels in the model's names is taken. For weights, a column headed so makes a long table.
[[nodiscard]] std::vector<LabelLayout> find_label_layouts(NameIndex& names, const Sheet& sheet,
                                                          bool for_weights);

}  // namespace circuitlp::io
