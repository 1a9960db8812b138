#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "base/model/blocked.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp {

class Projector;

/// A point as z = (x, Mx) in the model's own units, and the face that it lies on: its tight bounds.
///
/// Tightness is judged against a variable's size: its unit, which is 1 unless the matrix's entries
/// make 1 a large amount, plus the bound, plus the move that brought it there.
class FacePoint {
 public:
  struct Range {
    double lower;
    double upper;
    double unit;
  };

  struct Correction {
    bool moved = false;
    bool feasible = false;
  };

  /// The model must outlive the point, and so must the watch, which may cut a projection short.
  FacePoint(const Model& model, std::span<const double> x, Watch* watch = nullptr);
  FacePoint(const FacePoint&) = delete;
  FacePoint& operator=(const FacePoint&) = delete;
  ~FacePoint();
  void heed(Watch* watch) { watch_ = watch; }

  [[nodiscard]] std::span<const double> x() const { return std::span(z_).first(model_.columns()); }
  [[nodiscard]] std::span<const double> z() const { return z_; }
  [[nodiscard]] std::span<const Blocked> blocked() const { return blocked_; }
  [[nodiscard]] const Range& range(int j) const { return ranges_[j]; }

  /// Moves z_j alone. A tight bound that the move pushes against stays tight.
  void shift(int j, double move) {
    const Blocked pushed = blocked_[j] & against(move);
    z_[j] += move;
    settle(j, std::abs(move));
    blocked_[j] |= pushed;
  }
  /// Takes a bound of each row but these for tight, if it is as near as a simplex method's
  /// tolerance could leave it.
  void hold_all_but(std::span<const Term> basic);

  /// Projects the point back onto its face if it is off it. Even if x does not change, more bounds
  /// may be found tight; the same holds for polish().
  Correction correct();
  /// Puts tight columns exactly on their bounds, and projects if the rows then call for it.
  /// Returns whether x changed.
  bool polish();

 private:
  void settle(int j, double move);
  double measure();
  bool project(double violation);

  const Model& model_;
  Watch* watch_;
  std::vector<Range> ranges_;
  std::vector<double> z_;
  std::vector<Blocked> blocked_;
  Sums fresh_;  ///< z as last computed from x
  std::unique_ptr<Projector> projector_;
};

/// Decides which of z_j's bounds are tight after a move of this size.
inline void FacePoint::settle(int j, double move) {
  const Range& range = ranges_[j];
  const double z = z_[j];
  const double size = range.unit + std::abs(z) + move;
  const bool at_lower = z - range.lower <= tolerance::tight * size;
  const bool at_upper = range.upper - z <= tolerance::tight * size;
  blocked_[j] = (at_lower ? no_fall : 0) | (at_upper ? no_rise : 0);
  if (blocked_[j] == 0) return;
  if (range.lower == range.upper) blocked_[j] = no_move;
  const bool lower_is_nearer = z - range.lower <= range.upper - z;
  const double bound = lower_is_nearer ? range.lower : range.upper;
  if (std::abs(z - bound) <= tolerance::snap * size) z_[j] = bound;
}

}  // namespace circuitlp
