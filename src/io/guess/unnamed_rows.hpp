#pragma once

#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp::io {

/// For each of the names, the row with no label that another solver would call so, or -1. One
/// solver's way is taken for them all: that which explains most. Some count from 0 and some from 1,
/// and where the names do not tell, `likely_from_one` does.
[[nodiscard]] std::vector<int> find_unnamed_rows(const Model& model,
                                                 std::span<const std::string> names,
                                                 bool likely_from_one);

}  // namespace circuitlp::io
