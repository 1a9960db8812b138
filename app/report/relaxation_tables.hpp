#pragma once

#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "report/table.hpp"

namespace circuitlp::app {

/// A sentence on what a result of relax() has found.
[[nodiscard]] std::string relaxation_verdict(const Result& result);

/// A table for each cause, with the bounds that move and the rows that force them to. `given` is
/// not loosened. Beyond `most` of either, the largest are given.
[[nodiscard]] std::vector<Table> relaxation_tables(const Model& given, const Relaxation& relaxation,
                                                   int most);

}  // namespace circuitlp::app
