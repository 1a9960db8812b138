#include "base/barrier/pace.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/tolerances.hpp"

namespace circuitlp::barrier {
namespace {

/// It has stalled if its error has not halved in so many iterations, and at most in this many for
/// each digit that it lacks. It has gone astray if the error has grown by the third figure.
constexpr int most_patience = 50;
constexpr double patience_per_digit = 2;
constexpr double astray = 1000;

}  // namespace

bool Pace::record(double error, int iterations) {
  const bool is_least = error < least_error_;
  if (is_least) least_error_ = error;
  if (error < error_at_gain_ / 2) {
    error_at_gain_ = error;
    iterations_at_gain_ = iterations;
  }
  const bool is_near = least_error_ < tolerance::estimate_near;
  const double digits = std::log10(least_error_ / tolerance::barrier_final);
  const double patience = is_near ? patience_per_digit * digits : most_patience;
  is_over_ = std::isnan(error) || digits <= 0 || iterations >= iterations_at_gain_ + patience ||
             (is_near && error > astray * least_error_);
  return is_least;
}

}  // namespace circuitlp::barrier
