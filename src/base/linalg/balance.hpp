#pragma once

#include "base/linalg/scaling.hpp"
#include "base/linalg/sparse.hpp"

// Scales that give the same scaled matrix whatever the units of its rows and columns. Under powers
// of two it is the same to the last bit. Entries that are 0 count for nothing.
namespace circuitlp {

/// Those that bring the logarithms of the entries nearest to 0, by least squares (Curtis and Reid).
[[nodiscard]] Scales least_squares_scales(const Columns& columns);

/// Changes the scales so that the first `rows` rows, and the columns' parts in them, have
/// Euclidean lengths that are about even.
void even_out_lengths(const Columns& columns, int rows, Scales& scales);

}  // namespace circuitlp
