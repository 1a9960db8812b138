#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/model/certificate.hpp"
#include "circuitlp/solve.hpp"
#include "support/polyhedron.hpp"
#include "support/recorder.hpp"
#include "support/reference.hpp"

// Checks for any method and oracle. Each returns a line for every fault, so "" is a pass.
namespace circuitlp::testing {

/// What a method promises beyond feasible, improving and maximal steps.
struct Claims {
  bool steepest = true;        ///< the slope never gets steeper, and no direction repeats
  bool direction_lp = true;    ///< no direction at the point is steeper; needs integer data
  bool circuits = true;        ///< needs moderate numbers
  bool ends_at_result = true;  ///< nothing but steps moves the point
};

inline constexpr double accuracy = 1e-7;

inline bool is_close(double a, double b) { return std::abs(a - b) <= accuracy * (1 + std::abs(b)); }

inline bool is_close(const Vector& a, const Vector& b) {
  double size = 1;
  for (const double value : b) size = std::max(size, std::abs(value));
  return std::ranges::equal(a, b,
                            [&](double p, double q) { return std::abs(p - q) <= accuracy * size; });
}

inline std::string unless(bool holds, std::string_view fault) {
  return holds ? "" : std::string(fault) + "\n";
}

/// Whether the result has the expected status and optimum, and a certificate for them.
inline std::string result_faults(const Model& model, const Result& result,
                                 const Reference& expected) {
  if (result.status != expected.status) {
    return fmt::format("the status is {}, not {}: {}\n", to_string(result.status),
                       to_string(expected.status),
                       result.warnings.empty() ? "" : result.warnings.back());
  }
  if (result.status == Status::infeasible) {
    return unless(proves_infeasible(model, result.farkas), "the Farkas proof fails") +
           unless(!result.feasible && result.x.empty(), "an infeasible model has a point");
  }
  if (!result.feasible || std::ssize(result.x) != model.columns()) return "there is no point\n";
  const std::string faults =
      unless(Polyhedron(model).contains(result.x, accuracy), "x is infeasible") +
      unless(is_close(result.objective, dot(model.cost, result.x) + model.offset),
             "the objective is not that of x");
  if (result.status == Status::unbounded) {
    return faults + unless(proves_unbounded(model, result.ray), "the ray fails");
  }
  if (!proves_optimal(optimality_residuals(model, result.x, result.row_duals))) {
    return faults + "the duals fail\n";
  }
  return faults +
         unless(is_close(result.objective, expected.objective),
                fmt::format("the optimum is {}, not {}", result.objective, expected.objective)) +
         unless(is_close(result.reduced_costs, reduced_costs(model, result.row_duals)),
                "the reduced costs are not those of the duals");
}

/// For a model that is too large for result_faults().
inline bool has_same_answer(const Result& result, const Result& expected) {
  return result.status == expected.status && result.status != Status::numerical_failure &&
         (result.status != Status::optimal || is_close(result.objective, expected.objective));
}

/// Follows a walk from its start, and holds each step to the paper's definitions.
class WalkChecker {
 public:
  WalkChecker(const Model& model, const Claims& claims, Vector start)
      : model_(model),
        claims_(claims),
        polyhedron_(model),
        cost_(model.cost),
        x_(std::move(start)) {
    if (model.sense == Sense::maximize) std::ranges::transform(cost_, cost_.begin(), std::negate());
  }

  std::string next(const RecordedStep& step) {
    const Vector change = polyhedron_.change(step.direction);
    const double slope = dot(cost_, step.direction);
    std::string faults = description_faults(step, change) + blocker_faults(step, change) +
                         unless(slope < 0 && step.length > 0, "does not improve") +
                         unless(polyhedron_.contains(step.x, accuracy), "leaves the polyhedron");
    if (claims_.circuits)
      faults += unless(polyhedron_.is_circuit(step.direction), "is not a circuit");
    if (claims_.direction_lp) {
      const Reference best = solve_exactly(polyhedron_.direction_lp(cost_, x_, accuracy));
      faults += unless(best.status == Status::optimal && slope <= best.objective * (1 - accuracy),
                       fmt::format("has slope {}, but {} is possible", slope, best.objective));
    }
    if (claims_.steepest) {
      const auto is_same = [&](const Vector& earlier) {
        return std::ranges::equal(earlier, change,
                                  [](double a, double b) { return std::abs(a - b) <= 1e-12; });
      };
      faults += unless(slope >= slope_ * (1 + accuracy),
                       fmt::format("has slope {} after {}", slope, slope_)) +
                unless(std::ranges::none_of(changes_, is_same), "repeats a circuit");
    }
    x_ = step.x;
    slope_ = slope;
    changes_.push_back(change);
    return faults;
  }

 private:
  [[nodiscard]] std::string description_faults(const RecordedStep& step,
                                               const Vector& change) const {
    double norm = 0;
    for (const double value : change) norm += std::abs(value);
    Vector reached = x_;
    for (int j = 0; j < model_.columns(); ++j) reached[j] += step.length * step.direction[j];
    return unless(step.number == std::ssize(changes_) + 1, "is misnumbered") +
           unless(std::ranges::is_sorted(step.columns), "has its columns out of order") +
           unless(is_close(norm, 1), fmt::format("has norm {}", norm)) +
           unless(is_close(step.steepness, dot(model_.cost, step.direction)),
                  "misstates its steepness") +
           unless(is_close(step.objective, dot(model_.cost, step.x) + model_.offset),
                  "misstates its objective") +
           unless(is_close(reached, step.x), "ends away from its direction");
  }

  /// A step is maximal when it has run into a bound, and each that it names must be one.
  [[nodiscard]] std::string blocker_faults(const RecordedStep& step, const Vector& change) const {
    std::vector<Bound> reached;
    for (int i = 0; i < std::ssize(change); ++i) {
      const Polyhedron::Constraint& row = polyhedron_.inequalities()[i];
      if (change[i] > 0 && row.slack(step.x) <= accuracy) reached.push_back(row.bound);
    }
    const auto is_reached = [&](Bound bound) { return std::ranges::count(reached, bound) > 0; };
    return unless(!reached.empty(), "is not maximal") +
           unless(!step.blocked_by.empty() && std::ranges::all_of(step.blocked_by, is_reached),
                  "misnames what blocked it");
  }

  const Model& model_;
  Claims claims_;
  Polyhedron polyhedron_;
  Vector cost_;  ///< to minimise
  Vector x_;
  double slope_ = -infinity;
  std::vector<Vector> changes_;  ///< Bg of each step so far
};

inline std::string walk_faults(const Model& model, const Walk& walk, const Result& result,
                               const Claims& claims = {}) {
  if (!result.feasible)
    return unless(walk.starts == 0 && walk.steps.empty(), "walked with no point");
  if (walk.starts != 1) return fmt::format("started {} times\n", walk.starts);
  std::string faults =
      unless(Polyhedron(model).contains(walk.start, accuracy), "the start is infeasible") +
      unless(is_close(walk.start_objective, dot(model.cost, walk.start) + model.offset),
             "the start's objective is misstated") +
      unless(result.steps == std::ssize(walk.steps), "the steps are miscounted") +
      unless(!claims.ends_at_result || is_close(walk.end(), result.x),
             "the walk does not end at the result");
  WalkChecker checker(model, claims, walk.start);
  for (const RecordedStep& step : walk.steps) {
    if (const std::string found = checker.next(step); !found.empty()) {
      faults += fmt::format("step {}:\n{}", step.number, found);
    }
  }
  return faults;
}

/// Solves a small model, and checks the answer, the walk and the use of options.start.
inline std::string solve_faults(const Model& model, const Reference& expected,
                                const Options& options = {}, const Claims& claims = {}) {
  constexpr int endless = 10'000;
  Recorder recorder(endless);
  const Result result = solve(model, options, &recorder);
  return result_faults(model, result, expected) +
         walk_faults(model, recorder.walk(), result, claims) +
         unless(!options.start || recorder.walk().start == *options.start,
                "the start was not used as it is");
}

}  // namespace circuitlp::testing
