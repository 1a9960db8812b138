#pragma once

#include <vector>

#include "base/linalg/sparse.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp::estimate {

/// A model to be minimised, scaled so that its matrix has a norm of at most 1 and its costs and
/// bounds have one near 1. Its rows and columns are in order of length.
struct BalancedLp {
  /// What rows and columns have in common.
  struct Side {
    std::vector<int> origin;   ///< the place of each in the model
    std::vector<double> unit;  ///< the model's x, or y, for 1 here
    std::vector<double> lower;
    std::vector<double> upper;
    Columns lines;
  };

  explicit BalancedLp(const Model& model);

  Side columns;
  Side rows;
  std::vector<double> cost;
};

}  // namespace circuitlp::estimate
