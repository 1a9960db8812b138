#pragma once

#include <vector>

#include "engine/methods/simplex/basic_solution.hpp"

namespace circuitlp {

/// Turns rough prices into a basis that has them, and moves no variable: the dual half of a
/// crossover (Bixby and Saltzman, 1994).
///
/// It keeps reduced costs d that favour the bound on which each variable is. One push moves the
/// prices so that a basic variable's d falls to 0. If a nonbasic one's gets there first, the two
/// are exchanged. So each basic variable takes one pivot at most, and none takes any pricing.
class DualPush {
 public:
  /// `solution` must outlive it. Its y are the rough prices.
  DualPush(BasicSolution& solution, double typical_cost);

  /// If it is stopped, the next call goes on from there.
  SimplexOutcome run(const ShouldStop& should_stop);

 private:
  void push(int p);
  [[nodiscard]] Term first_to_block(double step) const;

  BasicSolution& solution_;
  double stray_;  ///< how wrong a reduced cost may become, so that a larger pivot can be chosen
  std::vector<double> d_;
  std::vector<int> queue_;
};

}  // namespace circuitlp
