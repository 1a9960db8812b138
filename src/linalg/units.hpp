#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The largest power of two that is at most `size`, kept far from overflow and underflow.
[[nodiscard]] double power_of_two(double size);

/// Units of the columns, then the rows, in which the matrix's entries are near 1 and below 2.
/// They are powers of two, so that a change of units rounds nothing.
[[nodiscard]] std::vector<double> balanced_units(const SparseMatrix& matrix);

[[nodiscard]] SparseMatrix in_units(SparseMatrix matrix, std::span<const double> unit);

}  // namespace circuitlp
