#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace circuitlp {

/// One side of a column's or a row's bounds.
struct Bound {
  bool is_row = false;
  int index = 0;
  bool is_upper = false;

  bool operator==(const Bound&) const = default;
};

/// One maximal step. The spans belong to the solver, and last until it moves again.
struct Step {
  std::int64_t number = 0;            ///< from 1
  std::span<const int> columns;       ///< the columns that move, in ascending order
  std::span<const double> direction;  ///< g on those columns, with ||Bg||_1 = 1
  double length = 0;
  double steepness = 0;  ///< cost'g, so positive when maximising
  double objective = 0;  ///< after the step
  std::span<const Bound> blocked_by;
  std::span<const double> x;  ///< the whole point after the step
  bool corrected = false;     ///< rounding error in x was corrected, perhaps outside `columns`
  std::int64_t pivots = 0;    ///< spent on this step
  double seconds = 0;         ///< spent on this step
  std::span<const std::string> circuit;  ///< in exact work: g on `columns` in coprime integers
  /// With Options::steepness under 1: no direction was steeper than this. Otherwise 0.
  double steepest_possible = 0;
  /// No feasible point is better than this, if the walk's prices so far prove a bound.
  std::optional<double> bound = std::nullopt;
  /// In exact work, `x`, `length` and `steepness` as fractions such as "-3/4". Each point is
  /// exactly feasible, and follows from the one before. They are empty if they could not be proved.
  std::span<const std::string> exact_x = {};
  std::string_view exact_length = {};
  std::string_view exact_steepness = {};
};

/// Where a solve stands between two steps.
struct Progress {
  bool feasible = false;  ///< false during the search for a start, when objective means nothing
  double objective = 0;
  std::int64_t pivots = 0;
  std::string_view route = {};  ///< the one that is running, if routes take turns; see Phase
  std::optional<double> bound = std::nullopt;  ///< the best that is proved so far; see Result
};

enum class Control { proceed, stop };

/// Watches a solve. Control::stop ends it with Status::interrupted at the current feasible point.
/// An exception thrown here reaches the caller of solve().
class Observer {
 public:
  virtual ~Observer() = default;

  /// Called once there is a feasible point to walk from.
  virtual Control on_start(std::span<const double> /*x*/, double /*objective*/) {
    return Control::proceed;
  }
  virtual Control on_step(const Step& /*step*/) { return Control::proceed; }
  /// Called every few pivots in every phase, so keep it cheap.
  virtual Control on_progress(const Progress& /*progress*/) { return Control::proceed; }
};

}  // namespace circuitlp
