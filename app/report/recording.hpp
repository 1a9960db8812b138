#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "report/canvas.hpp"

namespace circuitlp::app {

/// A point or a direction of a model that has at most three columns.
using Triple = std::array<double, 3>;

[[nodiscard]] Triple to_triple(std::span<const double> x);

/// A curve that keeps its first 2,000 points, then ever fewer, and always its last. The gap
/// between two is at most a thousandth of the points before them, which no chart can show.
class Curve {
 public:
  void add(Point point);

  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] bool is_thinned() const { return count_ > std::ssize(points_); }

 private:
  std::vector<Point> points_;
  std::int64_t count_ = 0;
  std::int64_t next_kept_ = 0;
  bool keeps_last_ = true;
};

/// What a report shows of one step.
struct KeptStep {
  struct Term {
    int column = 0;
    double value = 0;
    std::string integer;  ///< in exact work, if it is short enough to show
  };

  std::int64_t number = 0;
  double objective = 0;
  double steepness = 0;
  double length = 0;
  std::vector<Term> terms;  ///< the largest, in descending order of size
  std::vector<Bound> blockers;
  std::size_t all_terms = 0;
  std::size_t all_blockers = 0;
};

/// Keeps what a report needs of a walk, in bounded memory. Its clock starts at the feasible point
/// and leaves out the time that observers take over each step.
class Recording : public Observer {
 public:
  static constexpr std::size_t most_terms = 64;

  explicit Recording(const Model& model) : is_drawable_(model.columns() <= 3) {}

  Control on_start(std::span<const double> x, double objective) override;
  Control on_step(const Step& step) override;
  Control on_progress(const Progress& progress) override;
  /// Ends the curve of the objective, as soon as the solve has returned.
  void finish(const Result& result);

  std::optional<std::vector<double>> start;
  std::int64_t steps = 0;
  double later_steps_seconds = 0;  ///< of all but the first
  Curve objective_by_time;
  Curve objective_by_step;
  Curve steepness_by_step;
  Curve limit_by_step;  ///< on the steepness, if the steps have one
  std::deque<KeptStep> first_steps;
  std::deque<KeptStep> last_steps;  ///< of those after the first
  std::vector<Triple> path;  ///< for up to three columns: the start, and the first steps' ends
  Triple last_point{};

 private:
  [[nodiscard]] double now() const { return steps_seconds_ + since_step_.seconds(); }

  bool is_drawable_;
  double steps_seconds_ = 0;
  Stopwatch since_step_;
};

}  // namespace circuitlp::app
