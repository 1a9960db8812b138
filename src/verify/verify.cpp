#include "circuitlp/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "io/json/trace_reader.hpp"
#include "model/certificate.hpp"
#include "model/describe.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "support/text.hpp"

// Comparisons are written so that a NaN, as from an overflow, fails them.
namespace circuitlp {
namespace {

// Certificates have the solver's tolerances. These are for the rest, each over 1 + the sum of the
// sizes of the terms unless it says otherwise.
namespace allowed {
/// Between a stated objective or reduced cost and the one computed afresh.
constexpr double restated = 1e-8;
/// A bound's violation on the way, where rounding error has yet to be corrected.
constexpr double violation = 1e-5;
/// The slack of a bound that stops a step.
constexpr double slack = 1e-6;
/// The distance by which a correction moves a point, over 1 + its largest entry.
constexpr double correction = 1e-4;
/// The error in a direction's norm or steepness, over its value.
constexpr double slope = 1e-4;
/// What cancellation leaves of a sum that should be 0, over the sizes of its terms alone.
constexpr double noise = 1e-13;
/// The gain in steepness that errors in the reduced costs explain, over the largest cost.
constexpr double flat = 1e-9;
}  // namespace allowed

constexpr std::size_t faults_described = 20;

void add(Faults& faults, std::string sentence) {
  ++faults.count;
  if (faults.first.size() < faults_described) faults.first.push_back(std::move(sentence));
}

bool near(double left, double right, double tolerance) {
  return std::isfinite(left - right) && std::abs(left - right) <= tolerance;
}

double largest_size(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

bool same_point(std::span<const double> left, std::span<const double> right) {
  const double tolerance = allowed::correction * (1 + largest_size(left));
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [&](double a, double b) { return near(a, b, tolerance); });
}

/// A sum, with the sum of the sizes of its terms.
struct Sum {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
};

Sum cost_of(const Model& model, std::span<const double> x) {
  Sum sum;
  for (int j = 0; j < model.columns(); ++j) sum.add(model.cost[j] * x[j]);
  return sum;
}

/// Checks a point's feasibility and its stated objective. `subject` begins each sentence.
void check_point(const Model& model, std::span<const double> x, double objective,
                 double allowed_violation, std::string_view subject, Faults& faults) {
  if (const Violation worst = worst_violation(model, x); !(worst.relative <= allowed_violation)) {
    add(faults, fmt::format("{} violates {} by {:.3g}", subject, describe(model, worst.bound),
                            worst.absolute));
  }
  Sum actual = cost_of(model, x);
  actual.add(model.offset);
  if (!near(objective, actual.value, allowed::restated * (1 + actual.size))) {
    add(faults, fmt::format("{} has the objective {}, not {}", subject, actual.value, objective));
  }
}

void check_optimum(const Model& model, const Result& result, Faults& faults) {
  if (std::ssize(result.row_duals) != model.rows()) return add(faults, "row_duals is missing");
  if (const Residuals residuals = optimality_residuals(model, result.x, result.row_duals);
      !proves_optimal(residuals)) {
    add(faults, fmt::format("row_duals do not prove x optimal: the residuals are primal {:.2g}, "
                            "dual {:.2g} and gap {:.2g}",
                            residuals.primal, residuals.dual, residuals.gap));
  }
  if (std::ssize(result.reduced_costs) != model.columns()) return;  // no part of the proof
  const Sums actual = Stacked(model).multipliers(model.cost, result.row_duals);
  for (int j = 0; j < model.columns(); ++j) {
    if (!near(result.reduced_costs[j], actual.value[j], allowed::restated * (1 + actual.size[j]))) {
      add(faults,
          fmt::format("the reduced cost of {} is {}, not {}", printable(model.column_name(j)),
                      actual.value[j], result.reduced_costs[j]));
    }
  }
}

/// Follows a trace, keeping only the current point and the last steepness.
class WalkCheck {
 public:
  WalkCheck(const Model& model, double share)
      : model_(model),
        share_(share),
        stacked_(model),
        sign_(sense_sign(model)),
        largest_cost_(largest_size(model.cost)) {}

  void visit(const TraceLine& line) {
    if (line.step != ++steps_) fault(fmt::format("is numbered {}", line.step));
    if (steps_ == 0) {
      x_ = *line.x;
      check_point(model_, x_, line.objective, allowed::violation, "the start", faults_);
      return;
    }
    const Sums change = stacked_.values(line.direction);
    check_slope(line, change);
    move(line);
    check_maximal(line, change);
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
    } else if (result.status != Status::numerical_failure) {
      add(faults_, "the trace has a start, though the result has no feasible point");
    }
    return faults_;
  }

 private:
  void fault(std::string_view predicate) {
    add(faults_, fmt::format("step {} {}", steps_, predicate));
  }

  void check_slope(const TraceLine& line, const Sums& change) {
    const double norm = stacked_.norm(change.value);
    if (!near(norm, 1, allowed::slope + allowed::noise * stacked_.norm(change.size))) {
      fault(fmt::format("has a direction of norm {}, not 1", norm));
    }
    const Sum actual = cost_of(model_, line.direction);
    if (!(sign_ * actual.value < 0 && line.length > 0)) fault("does not improve the objective");
    const double error = allowed::slope * std::abs(actual.value) + allowed::noise * actual.size;
    if (!near(line.steepness, actual.value, error)) {
      fault(fmt::format("has the steepness {}, not {}", actual.value, line.steepness));
    }
    const double margin = error + allowed::flat * largest_cost_;
    if (share_ < 1) {
      check_share(line, actual.value, margin);
    } else if (steps_ > 1 && sign_ * (steepness_ - actual.value) > margin) {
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
    const Sum end = cost_of(model_, x_);
    const double gain = sign_ * (end.value - cost_of(model_, result.x).value);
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
  Stacked stacked_;
  double sign_;  ///< times a change in the objective, negative for an improvement
  double largest_cost_;
  std::vector<double> x_;
  std::int64_t steps_ = -1;  ///< until the start is seen
  double steepness_ = 0;
  Faults faults_;
};

}  // namespace

Faults verify_result(const Model& model, const Result& result) {
  model.validate();
  Faults faults;
  const bool has_point = result.feasible && std::ssize(result.x) == model.columns();
  if (has_point) {
    check_point(model, result.x, result.objective, tolerance::primal, "x", faults);
  } else if (result.feasible || result.status == Status::optimal ||
             result.status == Status::unbounded) {
    add(faults, "a feasible x is missing");
  }
  if (result.status == Status::optimal && has_point) check_optimum(model, result, faults);
  if (result.status == Status::unbounded &&
      !(std::ssize(result.ray) == model.columns() && proves_unbounded(model, result.ray))) {
    add(faults, "ray does not prove the model unbounded");
  }
  if (result.status == Status::infeasible && !crossed_bounds(model) &&
      !(std::ssize(result.farkas) == model.rows() && proves_infeasible(model, result.farkas))) {
    add(faults, "farkas does not prove the model infeasible");
  }
  return faults;
}

Faults verify_walk(const Model& model, const Result& result, const std::string& trace_path) {
  model.validate();
  WalkCheck check(model, result.steepness_share);
  read_trace(trace_path, model, [&](const TraceLine& line) { check.visit(line); });
  return check.finish(result);
}

}  // namespace circuitlp
