#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// What the dual simplex method keeps of a nonbasic variable.
struct Priced {
  double reduced_cost = 0;
  float range = 0;  ///< between its bounds, rounded up
  float side = 0;   ///< the way it may move from its bound, or 0 if it may move both ways
};

/// Finds the variable that enters when the prices move along a pivot row. It passes each variable
/// that can flip to its other bound for as long as that leaves the leaving variable infeasible.
/// Of those that then stop the prices to within a tolerance, it takes the largest pivot (Harris).
class DualRatioTest {
 public:
  explicit DualRatioTest(int variables) : breakpoints_(variables + 1) {}

  /// The entering variable with its entry in the row, or -1. The leaving variable is `excess` above
  /// its upper bound, or below its lower one if that is negative, and may stay `allowed` beyond.
  [[nodiscard]] Term find(std::span<const Term> row, std::span<const Priced> priced, double excess,
                          double allowed, double least_pivot, double stray);
  /// The variables that find() passed.
  [[nodiscard]] std::span<const int> flips() const { return flips_; }

 private:
  struct Breakpoint {
    double length;
    double speed;
    Term entry;
  };

  Buffer<Breakpoint> breakpoints_;
  std::vector<int> flips_;
};

}  // namespace circuitlp
