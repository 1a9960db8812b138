#pragma once

#include <vector>

#include "linalg/sparse.hpp"

namespace circuitlp {

/// Powers of two, so that scaling rounds nothing: the scaled entry is row[i] a_ij column[j].
struct Scales {
  std::vector<double> row;
  std::vector<double> column;
};

/// Scales columns that have no logicals yet, in place, so that their entries are near 1.
Scales scale_entries(Columns& columns);

}  // namespace circuitlp
