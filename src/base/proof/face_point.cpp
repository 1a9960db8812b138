#include "base/proof/face_point.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/projector.hpp"

namespace circuitlp {
namespace {

bool is_near(std::span<const double> x, std::span<const double> origin) {
  double size = 1;
  double distance = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    size = std::max(size, std::abs(x[j]));
    distance = std::max(distance, std::abs(x[j] - origin[j]));
  }
  return distance <= tolerance::correction * size;
}

/// 1, unless every bound of the model is tiny: its units are then as small.
double zoom_of(const Stacked& stacked) {
  double largest = 0;
  for (int j = 0; j < stacked.size() && tolerance::small_model * largest < 1; ++j) {
    for (const double bound : {std::abs(stacked.lower(j)), std::abs(stacked.upper(j))}) {
      if (bound < tolerance::far_bound_size) largest = std::max(largest, bound);
    }
  }
  return largest > 0 ? std::clamp(tolerance::small_model * largest, tolerance::primal, 1.0) : 1;
}

}  // namespace

FacePoint::FacePoint(const Model& model, std::span<const double> x, Watch* watch)
    : model_(model), watch_(watch) {
  const Stacked stacked(model);
  const SparseMatrix& matrix = model.matrix;
  const int columns = model.columns();
  ranges_.resize(stacked.size());
  for (int j = 0; j < columns; ++j) {
    double largest = 1;
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      largest = std::max(largest, std::abs(matrix.value[k]));
      double& of_row = ranges_[columns + matrix.index[k]].unit;
      of_row = std::max(of_row, std::abs(matrix.value[k]));
    }
    ranges_[j].unit = 1 / largest;
  }
  stacked.compute_values(x, fresh_);
  z_ = fresh_.value;
  blocked_.resize(z_.size());
  const double zoom = zoom_of(stacked);
  for (int j = 0; j < stacked.size(); ++j) {
    Range& range = ranges_[j];
    const double unit = range.unit > 0 ? std::min(range.unit, 1.0) : 1;
    range = {stacked.lower(j), stacked.upper(j), zoom * unit};
    settle(j, fresh_.size[j]);
  }
  std::ranges::copy(x, z_.begin());  // the start is used as it is
}

FacePoint::~FacePoint() = default;

void FacePoint::hold_all_but(std::span<const Term> basic) {
  std::vector<bool> is_basic(z_.size());
  for (const Term& term : basic) is_basic[term.index] = true;
  for (int j = model_.columns(); j < std::ssize(z_); ++j) {
    if (is_basic[j] || blocked_[j] != 0) continue;
    const double bound = nearer_bound(ranges_[j].lower, z_[j], ranges_[j].upper);
    if (!(std::abs(z_[j] - bound) <= tolerance::drift * (ranges_[j].unit + fresh_.size[j])))
      continue;
    z_[j] = bound;
    settle(j, 0);
  }
}

/// Recomputes the loose rows, and returns the point's worst relative distance
/// from a tight row or beyond a bound.
double FacePoint::measure() {
  Stacked(model_).compute_values(x(), fresh_);
  double worst = 0;
  for (int j = 0; j < std::ssize(z_); ++j) {
    const Range& range = ranges_[j];
    const double value = fresh_.value[j];
    double distance = std::max(range.lower - value, value - range.upper);
    if (blocked_[j] == 0) {
      z_[j] = value;
      if (distance >= 0) blocked_[j] = value <= range.lower ? no_fall : no_rise;
    } else {
      distance = std::min(std::abs(value - range.lower), std::abs(value - range.upper));
    }
    worst = std::max(worst, distance / (1 + fresh_.size[j]));
  }
  return worst;
}

FacePoint::Correction FacePoint::correct() {
  const double violation = measure();
  const bool moved = violation > tolerance::drift && project(violation);
  const Violation left =
      violation > tolerance::drift ? worst_violation(model_, x()) : worst_violation(model_, fresh_);
  return {.moved = moved, .feasible = left.relative <= tolerance::primal};
}

/// Keeps the projected point only if it is nearer to its face. On an ill-conditioned face that can
/// take a long move, which is not made for a point that is still feasible.
bool FacePoint::project(double violation) {
  if (!projector_) projector_ = std::make_unique<Projector>(model_);
  projector_->heed(watch_);
  std::vector<double> best_z = z_;
  std::vector<Blocked> best_blocked = blocked_;
  bool improved = false;
  // A round may push a loose variable onto a bound, which the next round then holds.
  constexpr int rounds = 4;
  for (int round = 0; round < rounds && violation > tolerance::polish; ++round) {
    projector_->project(std::span(z_).first(model_.columns()), blocked_);
    const double left = measure();
    if (left >= violation / 2) continue;
    if (violation <= tolerance::primal && !is_near(x(), best_z)) break;
    violation = left;
    best_z = z_;
    best_blocked = blocked_;
    improved = true;
  }
  z_ = std::move(best_z);
  blocked_ = std::move(best_blocked);
  for (int j = model_.columns(); improved && j < std::ssize(z_); ++j) {
    if (blocked_[j] != 0) z_[j] = nearer_bound(ranges_[j].lower, z_[j], ranges_[j].upper);
  }
  return improved;
}

bool FacePoint::polish() {
  const std::vector<double> before(x().begin(), x().end());
  for (int j = 0; j < model_.columns(); ++j) {
    if (blocked_[j] != 0) z_[j] = nearer_bound(ranges_[j].lower, z_[j], ranges_[j].upper);
  }
  const double violation = measure();
  if (violation > tolerance::polish) project(violation);
  if (violation > tolerance::polish &&
      worst_violation(model_, x()).relative >
          std::max(tolerance::polish, worst_violation(model_, before).relative)) {
    std::ranges::copy(before, z_.begin());
  }
  return !std::ranges::equal(before, x());
}

}  // namespace circuitlp
