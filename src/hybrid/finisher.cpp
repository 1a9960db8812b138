#include "hybrid/finisher.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "hybrid/afresh.hpp"
#include "linalg/scaling.hpp"
#include "model/certificate.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "simplex/primal.hpp"
#include "walk/conclusion.hpp"
#include "walk/iterate.hpp"

namespace circuitlp {
namespace {

using Outcome = PrimalSimplex::Outcome;

/// The primal method keeps the walk's progress and improves a feasible point. The dual method, from
/// nothing, takes half as long on most large models and a tenth on networks. What tells them apart
/// is the work of a primal pivot, taken over this many.
constexpr int pivots_judged = 32;
constexpr std::int64_t dear_pivot = 15'000;

/// The primal method's variables are the moves from a point, so a further round from where the
/// last one ended has smaller numbers, and gains digits.
class Finisher {
 public:
  Finisher(const Model& model, const DirectionSpace& space, std::span<const double> x,
           std::vector<int>& basis, Watch& watch)
      : model_(model),
        stacked_(model),
        space_(space),
        watch_(watch),
        basis_(basis),
        earlier_pivots_(watch.progress.pivots) {
    iterate_.emplace(model, x);
  }

  Result run() && {
    std::optional<Status> ending = round(tolerance::simplex_zero.front(), while_cheap());
    if (!ending && is_halted_) ending = race();
    for (const double zero : tolerance::simplex_zero) {
      if (!ending) ending = round(zero, [] { return false; });
    }
    result_.status = ending.value_or(Status::numerical_failure);
    if (!result_.feasible) store_point(model_, iterate_->x(), result_);
    close_phase(result_.phases.empty() ? "vertex" : "simplex", result_.objective);
    return std::move(result_);
  }

 private:
  /// Halts the primal method once its pivots are dear, or far too many.
  ShouldStop while_cheap() {
    return [this, pivots = std::int64_t{0}, work = std::int64_t{0}]() mutable {
      if (result_.pivots == 0) work = work_;
      if (result_.pivots < pivots + pivots_judged) return false;
      const std::int64_t made = result_.pivots - std::exchange(pivots, result_.pivots);
      return work_ - std::exchange(work, work_) > dear_pivot * made ||
             pivots > 3 * space_.rows() + 1000;
    };
  }

  /// Runs the dual method. If that takes many pivots, as it does on a face of equal costs, the
  /// primal method gets turns of half its work, and may end the race.
  std::optional<Status> race() {
    if (result_.phases.empty()) close_phase("vertex", iterate_->objective());
    std::optional<Status> ending;
    Phase counted;
    std::int64_t next_turn = 3 * space_.rows() + 1000;
    std::int64_t work_at_turn = 0;
    const Referee referee = [&](std::int64_t pivots, std::int64_t work) {
      count(pivots, work, counted);
      if (pivots >= next_turn && !ending) {
        next_turn += next_turn / 2;
        const std::int64_t limit = work_ + (work - std::exchange(work_at_turn, work)) / 2;
        for (const double zero : tolerance::simplex_zero) {
          if (!ending && work_ <= limit) ending = round(zero, [&] { return work_ > limit; });
        }
        if (ending == Status::numerical_failure) ending.reset();
      }
      return ending || watch_.should_stop();
    };
    if (solve_afresh(model_, referee, watch_, result_, basis_)) return Status::optimal;
    return ending ? ending : watch_.reason();
  }

  /// Adds what a method has done since it was last counted.
  void count(std::int64_t pivots, std::int64_t work, Phase& counted) {
    result_.pivots += pivots - std::exchange(counted.pivots, pivots);
    work_ += work - std::exchange(counted.work, work);
    watch_.progress.pivots = earlier_pivots_ + result_.pivots;
  }

  /// The primal method, for which a reduced cost up to `share` of the typical cost counts as zero.
  std::optional<Status> round(double share, const ShouldStop& should_halt) {
    const double zero = share * space_.typical_cost();
    const double objective = iterate_->objective();
    std::vector<Ranged> variables = moves();
    std::vector<int> basic = space_.from_model(basis_);
    for (int k = 0; basis_.empty() && k < space_.variables(); ++k) {
      if (variables[k].lower < 0 && variables[k].upper > 0) basic.push_back(k);
    }
    BasicSolution solution(space_.columns(), std::move(variables), basic, &watch_);
    Phase counted;
    const auto report = [&] {
      count(solution.pivots, solution.work(), counted);
      if (!solution.objective) return;
      watch_.progress.objective = objective + sense_sign(model_) * *solution.objective;
    };
    PrimalSimplex simplex(solution, [&] {
      report();
      return watch_.should_stop() || should_halt();
    });

    Outcome outcome = simplex.move_to_vertex(zero);
    if (outcome == Outcome::reached && result_.phases.empty()) {
      report();
      close_phase("vertex", watch_.progress.objective);
    }
    if (outcome == Outcome::reached) outcome = simplex.minimize(zero);
    report();
    basis_ = space_.to_model(solution.basic());
    const std::vector<Blocked> blocked = take_point(solution.variables);

    if (outcome == Outcome::unbounded && certify_unbounded(model_, space_, solution.ray, result_)) {
      return Status::unbounded;
    }
    if (outcome == Outcome::reached &&
        certify_optimal(model_, iterate_->x(), space_.row_duals(solution.y, blocked), result_)) {
      return Status::optimal;
    }
    is_halted_ = outcome == Outcome::stopped;
    if (watch_.reason()) return watch_.reason();
    return outcome == Outcome::failed ? std::optional(Status::numerical_failure) : std::nullopt;
  }

  /// Each variable of the space may move as far as all of its members can.
  [[nodiscard]] std::vector<Ranged> moves() const {
    std::vector<Ranged> variables(space_.variables());
    for (int k = 0; k < space_.variables(); ++k) {
      Ranged& move = variables[k];
      move.cost = space_.cost()[k];
      move.tolerance = tolerance::simplex_stray;
      if (space_.is_fixed(k)) move.lower = move.upper = 0;
      for (const auto [j, factor] : space_.members(k)) {
        const Blocked blocked = iterate_->blocked()[j];
        const double z = iterate_->z()[j];
        const double fall = (blocked & no_fall) != 0 ? 0 : (stacked_.lower(j) - z) / factor;
        const double rise = (blocked & no_rise) != 0 ? 0 : (stacked_.upper(j) - z) / factor;
        move.lower = std::max(move.lower, std::min(fall, rise));
        move.upper = std::min(move.upper, std::max(fall, rise));
        move.tolerance = std::min(move.tolerance, tolerance::drift / std::abs(factor));
      }
      move.tolerance = std::max(move.tolerance, tolerance::simplex_least_stray);
    }
    // The tolerances are absolute, so they shrink with a model whose slacks are all small.
    std::vector<double> slacks;
    for (const Ranged& move : variables) {
      const double room =
          std::min(move.lower < 0 ? -move.lower : infinity, move.upper > 0 ? move.upper : infinity);
      if (room < tolerance::far_bound_size) slacks.push_back(room);
    }
    const double zoom = std::min(1.0, tolerance::small_model * typical_magnitude(slacks));
    for (Ranged& move : variables) move.tolerance *= zoom;
    return variables;
  }

  /// Makes these moves, unless they lead out of the polyhedron. Returns the bounds that they reach.
  std::vector<Blocked> take_point(std::span<const Ranged> moves) {
    std::vector<double> x(iterate_->x().begin(), iterate_->x().end());
    std::vector<Blocked> blocked(iterate_->blocked().begin(), iterate_->blocked().end());
    for (int k = 0; k < space_.variables(); ++k) {
      if (moves[k].value == 0) continue;
      for (const auto [j, factor] : space_.members(k)) {
        const double move = factor * moves[k].value;
        double z = iterate_->z()[j] + move;
        const double rounding = tolerance::snap * (std::abs(z) + std::abs(move));
        const double near = rounding + std::abs(factor) * moves[k].tolerance;
        blocked[j] = (z - stacked_.lower(j) <= near ? no_fall : 0) |
                     (stacked_.upper(j) - z <= near ? no_rise : 0);
        if (std::abs(z - stacked_.lower(j)) <= rounding) z = stacked_.lower(j);
        if (std::abs(z - stacked_.upper(j)) <= rounding) z = stacked_.upper(j);
        if (j < model_.columns()) x[j] = z;
      }
    }
    const std::vector<double> before(iterate_->x().begin(), iterate_->x().end());
    iterate_.emplace(model_, x, &watch_);
    iterate_->polish();
    if (!(worst_violation(model_, iterate_->x()).relative <= tolerance::primal)) {
      iterate_.emplace(model_, before);
    }
    return blocked;
  }

  void close_phase(const char* name, double objective) {
    Phase phase{name, result_.pivots, work_, clock_.seconds(), objective};
    for (const Phase& earlier : result_.phases) {
      phase.pivots -= earlier.pivots;
      phase.work -= earlier.work;
      phase.seconds -= earlier.seconds;
    }
    result_.phases.push_back(std::move(phase));
  }

  const Model& model_;
  Stacked stacked_;
  const DirectionSpace& space_;
  Watch& watch_;
  Stopwatch clock_;
  std::vector<int>& basis_;
  std::optional<Iterate> iterate_;  ///< always feasible
  std::int64_t earlier_pivots_;
  std::int64_t work_ = 0;
  bool is_halted_ = false;  ///< the last round did not run to its end
  Result result_;
};

}  // namespace

Result finish_by_simplex(const Model& model, const DirectionSpace& space, std::span<const double> x,
                         std::vector<int>& basis, Watch& watch) {
  return Finisher(model, space, x, basis, watch).run();
}

}  // namespace circuitlp
