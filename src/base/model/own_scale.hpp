#pragma once

#include <span>
#include <vector>

#include "base/model/stacked.hpp"
#include "base/support/exact_sum.hpp"
#include "circuitlp/model.hpp"

// Errors are judged beside the size of their terms. But a point can make those terms as large as it
// likes, along a line or a ray, and would then excuse any error. These say which sizes the model's
// own numbers account for.
namespace circuitlp {

/// The rows of a point whose terms may be larger than the model accounts for.
class FarRows {
 public:
  /// z are the values of the point, and must outlive it.
  FarRows(const Model& model, const Sums& z);

  /// The part of the size of row i's terms that may excuse a violation.
  [[nodiscard]] double counted_size(int i) const;
  /// The row's value less a bound, free of the rounding error of its large terms.
  [[nodiscard]] double beyond(int i, double bound) const { return sums_[i].minus(bound); }

 private:
  void follow_tight_rows(const Model& model);

  const Sums& z_;
  int columns_;
  double bounds_ = 1;  ///< the size of the ordinary bounds, as far as the point makes use of them
  double values_ = 1;  ///< that of the columns' values which those bounds would explain
  /// That of the objective's gain, of the far bounds that the point has reached, and of the values
  /// that tight rows force on it.
  double far_ = 0;
  std::vector<double> largest_entry_;
  std::vector<ExactSum> sums_;
};

/// The largest term that a guessed value may bring into a row.
[[nodiscard]] double reach_of_guesses(const Model& model);

}  // namespace circuitlp
