#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "base/model/stacked.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "walk/directions/blocked.hpp"
#include "walk/directions/direction_space.hpp"

namespace circuitlp {

class Projector;

/// The feasible point of a walk, as z = (x, Mx) in the model's own units, and its tight bounds.
///
/// Tightness is judged against a variable's size: its unit, which is 1 unless the matrix's entries
/// make 1 a large amount, plus the bound, plus the move that brought it there.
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
  Iterate(const Iterate&) = delete;
  Iterate& operator=(const Iterate&) = delete;
  ~Iterate();
  void heed(Watch* watch) { watch_ = watch; }

  [[nodiscard]] std::span<const double> x() const { return std::span(z_).first(model_.columns()); }
  [[nodiscard]] std::span<const double> z() const { return z_; }
  [[nodiscard]] std::span<const Blocked> blocked() const { return blocked_; }
  /// The start, or the latest point that correct_drift() left feasible.
  [[nodiscard]] std::span<const double> last_feasible() const { return last_feasible_; }
  [[nodiscard]] double objective() const { return objective_; }

  /// Takes a bound of each row but these for tight, if it is as near as a simplex method's
  /// tolerance could leave it.
  void hold_all_but(std::span<const Term> basic);

  [[nodiscard]] Reach reach(const DirectionSpace& space, std::span<const Term> direction) const;
  Move advance(const DirectionSpace& space, std::span<const Term> direction, double length);

  /// Whether rounding could have carried the point off its face since the last correction, or the
  /// steps since then have cost enough to pay for a look.
  [[nodiscard]] bool may_have_drifted() const;
  /// Projects the point back onto its face if it is off it, and returns whether x changed. Even if
  /// it did not, more bounds may be found tight; the same holds for polish().
  bool correct_drift();
  /// Puts tight columns exactly on their bounds, and projects if the rows then call for it.
  /// Returns whether x changed.
  bool polish();

 private:
  struct Range {
    double lower;
    double upper;
    double unit;
  };

  void settle(int j, double move);
  double measure();
  bool project(double violation);

  const Model& model_;
  Watch* watch_;
  std::vector<Range> ranges_;
  std::vector<double> z_;
  std::vector<Blocked> blocked_;
  std::vector<double> last_feasible_;
  Sums fresh_;  ///< z as last computed from x
  double objective_ = 0;
  double travelled_ = 0;    ///< the sum of each step's largest move, in units, since the last check
  std::int64_t moves_ = 0;  ///< of single variables, since the last check
  std::unique_ptr<Projector> projector_;
};

}  // namespace circuitlp
