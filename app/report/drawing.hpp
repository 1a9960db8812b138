#pragma once

#include "circuitlp/result.hpp"
#include "report/markup.hpp"
#include "report/recording.hpp"

namespace circuitlp::app {

/// For a model of two or three columns that has a feasible point, draws the polyhedron with the
/// walk through it. `result` is null for a walk that is not a solve.
void add_drawing(Page& page, const Model& model, const Recording& recording, const Result* result);

}  // namespace circuitlp::app
