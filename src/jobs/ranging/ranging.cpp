#include "jobs/ranging/ranging.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "engine/engine.hpp"
#include "engine/methods/simplex/model_simplex.hpp"

namespace circuitlp {
namespace {

using Range = Ranging::Range;

/// Narrows the range of t to where `slack` + t `rate` stays at least 0.
void keep_nonnegative(Range& range, double slack, double rate) {
  const double limit = -std::max(slack, 0.0) / rate;
  if (rate > 0) range.lowest = std::max(range.lowest, limit);
  if (rate < 0) range.highest = std::min(range.highest, limit);
}

/// Reads the ranges off the tableau, as moves in its own units. A nonbasic variable may lie between
/// its bounds: it then allows its reduced cost neither sign.
class Ranger {
 public:
  explicit Ranger(BasicSolution& solution)
      : solution_(solution), variables_(solution.variables), d_(variables_.size()) {
    for (int j = 0; j < std::ssize(d_); ++j) {
      d_[j] = solution.basis.contains(j) ? 0 : solution.reduced_cost(j);
      solution.list(j);
    }
  }

  Range of_cost(int j) {
    Range range{-infinity, infinity};
    if (!solution_.basis.contains(j)) {
      keep_sign(range, j, 1);
      return range;
    }
    solution_.basis.solve_leaving(j, solution_.rho);
    solution_.compute_alpha();
    for (const auto [k, alpha] : solution_.alpha) {
      if (std::abs(alpha) > tolerance::noise) keep_sign(range, k, -alpha);
    }
    return range;
  }

  /// Of the bound that the variable is on.
  Range of_bound(int j, bool is_lower) {
    const Ranged& own = variables_[j];
    const bool is_equality = own.lower == own.upper;
    if (solution_.basis.contains(j)) {
      return {is_lower && !is_equality ? -infinity : 0, !is_lower && !is_equality ? infinity : 0};
    }
    Range range{-infinity, infinity};
    if (!is_equality) keep_nonnegative(range, own.upper - own.lower, is_lower ? -1 : 1);
    solution_.basis.solve_entering(j, solution_.column);
    for (const auto [k, alpha] : solution_.column) {
      if (std::abs(alpha) <= tolerance::noise) continue;
      keep_nonnegative(range, variables_[k].value - variables_[k].lower, -alpha);
      keep_nonnegative(range, variables_[k].upper - variables_[k].value, alpha);
    }
    return range;
  }

 private:
  void keep_sign(Range& range, int j, double rate) const {
    if (variables_[j].may_rise()) keep_nonnegative(range, d_[j], rate);
    if (variables_[j].may_fall()) keep_nonnegative(range, -d_[j], -rate);
  }

  BasicSolution& solution_;
  const std::vector<Ranged>& variables_;
  std::vector<double> d_;
};

Range around(double value, Range moves, double unit) {
  const auto [lowest, highest] =
      std::minmax({value + unit * moves.lowest, value + unit * moves.highest});
  return {lowest, highest};
}

std::optional<Ranging> ranges_of(const Model& model, ModelSimplex& simplex, Watch& watch) {
  const Stacked stacked(model);
  Ranger ranger(simplex.solution());
  Ranging ranging;
  for (int j = 0; j < stacked.size(); ++j) {
    if (watch.should_stop()) return std::nullopt;
    const bool is_column = j < model.columns();
    if (is_column) {
      ranging.cost.push_back(
          around(model.cost[j], ranger.of_cost(j), sense_sign(model) * simplex.cost_unit(j)));
    }
    std::optional<Range>& range = (is_column ? ranging.columns : ranging.rows).emplace_back();
    const Ranged& variable = simplex.solution().variables[j];
    const bool is_lower = !variable.may_fall();
    if (!is_lower && variable.may_rise()) continue;
    range = around(is_lower ? stacked.lower(j) : stacked.upper(j), ranger.of_bound(j, is_lower),
                   simplex.unit(j));
  }
  return ranging;
}

}  // namespace

void add_ranging(const Model& model, Result& result, Watch& watch) {
  const Stopwatch clock;
  auto [basic, factors] = run_engine(model, {.guess = result, .to_vertex = false}, watch);
  if (basic.status == Status::optimal) {
    // The ranges are those of the engine's point, which as a rule only rounding parts from x.
    const bool stays = std::ranges::equal(basic.x, result.x, [](double a, double b) {
      return std::abs(a - b) <= tolerance::correction * (1 + std::abs(b));
    });
    std::vector<double> y = basic.row_duals;
    for (double& price : y) price *= sense_sign(model);
    if (!stays || !certify_optimal(model, result.x, y, result)) {
      (void)certify_vertex(model, basic.x, y, result);
      result.phases.push_back({"simplex", basic.pivots, 0, clock.seconds(), result.objective});
    }
    result.basis = basic.basis;
    if (!factors) {
      factors = std::make_unique<ModelSimplex>(model, nullptr, basic);
      factors->solution().solve_values();
      factors->solution().solve_prices();
    }
    result.ranging = ranges_of(model, *factors, watch);
  }
  if (!result.ranging) {
    result.warnings.emplace_back(watch.reason()
                                     ? "there are no ranges: the solve was stopped first"
                                     : "there are no ranges: no optimal basis was found");
  }
  result.seconds.descent += clock.seconds();
}

}  // namespace circuitlp
