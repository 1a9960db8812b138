#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp {

/// Powers of two, so that scaling rounds nothing: the scaled entry is row[i] a_ij column[j].
struct Scales {
  std::vector<double> row;
  std::vector<double> column;
};

/// Scales columns that have no logicals yet, in place, so that their entries are near 1.
Scales scale_entries(Columns& columns);

/// Those scales, if the rows and columns are in units so far apart that a few sweeps from 1 would
/// not undo them. Any other way to scale should then begin from these.
[[nodiscard]] std::optional<Scales> scales_for_wild_units(const Columns& columns);

/// [M -I] with M scaled in that way. Sets `scales`.
[[nodiscard]] Columns scaled_columns(const SparseMatrix& matrix, Scales& scales);

/// The same scaling as the units of z = (x, Mx): how much of z_j makes 1 when scaled.
[[nodiscard]] std::vector<double> balanced_units(const SparseMatrix& matrix);
[[nodiscard]] SparseMatrix in_units(SparseMatrix matrix, std::span<const double> unit);

/// A power of two near the geometric mean of the finite values that are not negligible
/// beside the largest, or 1 if there are none.
[[nodiscard]] double typical_magnitude(std::span<const double> values);
/// The largest power of two that is at most `size`, kept far from overflow and underflow.
[[nodiscard]] double power_of_two(double size);

}  // namespace circuitlp
