#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "base/model/blocked.hpp"
#include "base/proof/face_point.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "walk/directions/direction_space.hpp"

namespace circuitlp {

/// The feasible point of a walk, and its steps along directions.
class Iterate {
 public:
  /// How far a direction can be followed.
  struct Reach {
    double length = infinity;  ///< in units of the direction; infinite for a ray
    int limit = -1;            ///< the direction's variable that sets it
    bool refused = false;      ///< that variable is blocked already, so there is no step
    bool faint = false;        ///< only entries that may be rounding error keep it from being a ray
  };

  struct Move {
    double norm = 0;
    double change = 0;  ///< of the objective
  };

  /// The model must outlive the iterate, and so must the watch, which may cut a projection short.
  Iterate(const Model& model, std::span<const double> x, Watch* watch = nullptr);
  void heed(Watch* watch) { point_.heed(watch); }

  [[nodiscard]] std::span<const double> x() const { return point_.x(); }
  [[nodiscard]] std::span<const double> z() const { return point_.z(); }
  [[nodiscard]] std::span<const Blocked> blocked() const { return point_.blocked(); }
  /// The start, or the latest point that correct_drift() left feasible.
  [[nodiscard]] std::span<const double> last_feasible() const { return last_feasible_; }
  [[nodiscard]] double objective() const { return objective_; }

  void hold_all_but(std::span<const Term> basic) { point_.hold_all_but(basic); }

  [[nodiscard]] Reach reach(const DirectionSpace& space, std::span<const Term> direction) const;
  Move advance(const DirectionSpace& space, std::span<const Term> direction, double length);

  /// Whether rounding could have carried the point off its face since the last correction, or the
  /// steps since then have cost enough to pay for a look.
  [[nodiscard]] bool may_have_drifted() const;
  /// These are FacePoint's correct() and polish(). Each returns whether x changed.
  bool correct_drift();
  bool polish();

 private:
  const Model& model_;
  FacePoint point_;
  std::vector<double> last_feasible_;
  double objective_ = 0;
  double travelled_ = 0;    ///< the sum of each step's largest move, in units, since the last check
  std::int64_t moves_ = 0;  ///< of single variables, since the last check
};

}  // namespace circuitlp
