#pragma once

#include <span>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/scaling.hpp"
#include "base/linalg/sparse.hpp"
#include "base/model/blocked.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp {

[[nodiscard]] inline double nearer_bound(double lower, double value, double upper) {
  return value - lower <= upper - value ? lower : upper;
}

/// Removes rounding error from a point by putting it back on the face that it is meant to lie on.
///
/// It moves only variables that are away from their bounds, through a basis chosen among them. The
/// oracle's basis would not do: it is full of degenerate variables, which a correction would push
/// out of their bounds, and it may be ill-conditioned where the face is not.
class Projector {
 public:
  /// The model must outlive the projector.
  explicit Projector(const Model& model);
  /// The watch, which may be null, can cut a projection short.
  void heed(Watch* watch) { basis_.heed(watch); }

  /// `blocked`, by variable of z, says which bounds are tight.
  void project(std::span<double> x, std::span<const Blocked> blocked);

 private:
  const Model& model_;
  Scales scales_;
  Columns columns_;
  Basis basis_;
};

}  // namespace circuitlp
