#include <optional>

#include "base/model/answered.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/norm.hpp"
#include "base/model/stacked.hpp"
#include "base/support/text.hpp"
#include "io/json/trace_reader.hpp"
#include "jobs/verify/checks.hpp"

namespace circuitlp {
namespace {

using namespace checks;

/// Follows a trace, keeping only the current point and the last steepness.
class WalkCheck {
 public:
  WalkCheck(const Model& model, const Result& result)
      : model_(model),
        share_(result.steepness_share),
        must_flatten_(result.rule == Rule::steepest),
        stacked_(model),
        norm_(norm_of(model, result)),
        sign_(sense_sign(model)),
        largest_cost_(largest_size(model.cost)) {
    if (result.frontier && measures_change(model, *result.frontier)) {
      change_.emplace(model, *result.frontier);
    }
    for (int j = 0; j < stacked_.size(); ++j) {
      if (norm_.weight(j) > 0 || (norm_.weight(j) == 0 && stacked_.weight(j) == 0)) continue;
      const int row = j - model.columns();
      add(faults_, fmt::format("the weights make no norm: that of {} is {}",
                               printable(row < 0 ? model.column_name(j) : model.row_name(row)),
                               norm_.weight(j)));
    }
  }

  void visit(const TraceLine& line) {
    if (line.step != ++steps_) fault(fmt::format("is numbered {}", line.step));
    if (steps_ == 0) {
      x_ = *line.x;
      check_point(model_, x_, line.objective, allowed::violation, "the start", faults_);
      return;
    }
    const Sums change = stacked_.values(line.direction);
    check_slope(line);
    if (change_) return follow_frontier(line);
    check_norm(change);
    move(line);
    check_maximal(line, change);
    if (line.bound && (!bound_ || sign_ * (*line.bound - *bound_) > 0)) bound_ = line.bound;
  }

  Faults finish(const Result& result) {
    const bool has_point = result.feasible && std::ssize(result.x) == model_.columns();
    if (std::max<std::int64_t>(steps_, 0) != result.steps) {
      add(faults_, fmt::format("the trace ends at step {}, and the result at step {}",
                               std::max<std::int64_t>(steps_, 0), result.steps));
    }
    if (steps_ < 0) {
      if (has_point) add(faults_, "the trace is empty, though the result has a feasible point");
    } else if (has_point) {
      check_end(result);
      if (bound_ && sign_ * (*bound_ - result.objective) > allowed::slack * (1 + std::abs(*bound_)))
        add(faults_, fmt::format("a step has the bound {}, but the result is better", *bound_));
    } else if (result.status != Status::numerical_failure) {
      add(faults_, "the trace has a start, though the result has no feasible point");
    }
    return faults_;
  }

 private:
  void fault(std::string_view predicate) {
    add(faults_, fmt::format("step {} {}", steps_, predicate));
  }

  /// A segment need not be maximal, and its length is the change that it adds.
  void follow_frontier(const TraceLine& line) {
    const double before = change_->of(stacked_.values(x_).value);
    move(line);
    const double after = change_->of(stacked_.values(x_).value);
    if (!near(after - before, line.length,
              allowed::slope * line.length + allowed::slack * (1 + after))) {
      fault(fmt::format("adds a change of {}, not {}", after - before, line.length));
    }
  }

  void check_norm(const Sums& change) {
    const double norm = norm_.of(change.value);
    if (!near(norm, 1, allowed::slope + allowed::noise * norm_.of(change.size))) {
      fault(fmt::format("has a direction of norm {}, not 1", norm));
    }
  }

  void check_slope(const TraceLine& line) {
    const Sum actual = sum_of_products(model_.cost, line.direction);
    if (!(sign_ * actual.value < 0 && line.length > 0)) fault("does not improve the objective");
    const double error = allowed::slope * std::abs(actual.value) + allowed::noise * actual.size;
    if (!near(line.steepness, actual.value, error)) {
      fault(fmt::format("has the steepness {}, not {}", actual.value, line.steepness));
    }
    const double margin = error + allowed::flat * largest_cost_;
    if (share_ < 1) {
      check_share(line, actual.value, margin);
    } else if (must_flatten_ && steps_ > 1 && sign_ * (steepness_ - actual.value) > margin) {
      fault(fmt::format("is steeper than the one before: {} after {}", actual.value, steepness_));
    }
    steepness_ = actual.value;
  }

  void check_share(const TraceLine& line, double steepness, double margin) {
    if (!line.steepest_possible) return fault("does not say how steep a step could be");
    const double limit = *line.steepest_possible;
    if (!(sign_ * (limit - steepness) <= margin)) {
      fault(fmt::format("is steeper than it says is possible: {} against {}", steepness, limit));
    }
    if (!(sign_ * (steepness - share_ * limit) <= margin)) {
      fault(fmt::format("has the steepness {}, which is under {} of {}", steepness, share_, limit));
    }
  }

  void move(const TraceLine& line) {
    for (std::size_t j = 0; j < x_.size(); ++j) x_[j] += line.length * line.direction[j];
    if (line.x) {
      if (!same_point(*line.x, x_)) fault("gives an x that its direction does not lead to");
      x_ = *line.x;
    }
    check_point(model_, x_, line.objective, allowed::violation,
                fmt::format("the point after step {}", steps_), faults_);
  }

  void check_maximal(const TraceLine& line, const Sums& change) {
    const Sums z = stacked_.values(x_);
    // Whether the step moved z_j towards a bound, and left it there.
    const auto stops = [&](int j) {
      if (stacked_.weight(j) == 0 || change.value[j] == 0) return false;
      const double slack =
          change.value[j] > 0 ? stacked_.upper(j) - z.value[j] : z.value[j] - stacked_.lower(j);
      return slack <= allowed::slack * (1 + z.size[j]);
    };
    bool maximal = false;
    for (int j = 0; j < stacked_.size() && !maximal; ++j) {
      maximal = stops(j) && std::abs(change.value[j]) > allowed::noise * change.size[j];
    }
    if (!maximal) fault("is not maximal: no bound stops it");
    for (const auto& [column, row] : line.blocked_by) {
      if ((column >= 0 && stops(column)) || (row >= 0 && stops(model_.columns() + row))) continue;
      fault("is not blocked by " +
            printable(column >= 0 ? model_.column_name(column) : model_.row_name(row)));
    }
  }

  void check_end(const Result& result) {
    const Sum end = sum_of_products(model_.cost, x_);
    const double gain = sign_ * (end.value - sum_of_products(model_.cost, result.x).value);
    const double tolerance =
        allowed::violation * (1 + std::abs(end.value)) + allowed::restated * end.size;
    if (!result.phases.empty()) {
      if (!(gain >= -tolerance)) add(faults_, "the result is worse than the end of the walk");
      return;
    }
    // Exact pivots may move on to another point of the same objective.
    const bool may_move = !result.exact_objective.empty();
    if (!near(gain, 0, tolerance) || !(may_move || same_point(result.x, x_))) {
      add(faults_, "the walk does not end at the result");
    }
  }

  const Model& model_;
  double share_;
  bool must_flatten_;
  Stacked stacked_;
  Norm norm_;
  double sign_;  ///< times a change in the objective, negative for an improvement
  double largest_cost_;
  std::optional<Change> change_;  ///< if the walk is a frontier
  std::vector<double> x_;
  std::int64_t steps_ = -1;  ///< until the start is seen
  double steepness_ = 0;
  std::optional<double> bound_;  ///< the best that a step has claimed
  Faults faults_;
};

}  // namespace

Faults verify_walk(const Model& given, const Result& result, const std::string& trace_path) {
  const Admitted admitted(given);
  const Model model = answered_model(admitted.model(), result);
  WalkCheck check(model, result);
  read_trace(trace_path, model, [&](const TraceLine& line) { check.visit(line); });
  return check.finish(result);
}

}  // namespace circuitlp
