#pragma once

#include "report/markup.hpp"
#include "report/recording.hpp"

namespace circuitlp::app {

/// Lists each step's direction and blocking bounds by name, as far as they fit in 3 MB, and says
/// what is left out. The steps of a frontier are measured by the change that they add.
void add_step_list(Page& page, const Model& model, const Recording& recording,
                   bool is_frontier = false);

}  // namespace circuitlp::app
