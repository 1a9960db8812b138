#pragma once

#include "circuitlp/model.hpp"

namespace circuitlp::barrier {

/// Follows the error of a barrier's iterates, to tell when no more are worth taking.
class Pace {
 public:
  /// Takes the error after so many iterations, and returns whether it is the least so far.
  bool record(double error, int iterations);
  /// Whether that is as good as it need be, or the method has stalled or broken down.
  [[nodiscard]] bool is_over() const { return is_over_; }
  [[nodiscard]] double least_error() const { return least_error_; }

 private:
  double least_error_ = infinity;
  int iterations_at_gain_ = 0;  ///< when the error last fell by much
  double error_at_gain_ = infinity;
  bool is_over_ = false;
};

}  // namespace circuitlp::barrier
