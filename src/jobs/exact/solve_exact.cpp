#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/huge_bounds.hpp"
#include "base/model/stacked.hpp"
#include "base/rational/simplex.hpp"
#include "base/rational/tolerances.hpp"
#include "circuitlp/circuits.hpp"
#include "jobs/circuits/circuit_finder.hpp"
#include "jobs/decomposition/decomposition.hpp"
#include "jobs/exact/exact_path.hpp"
#include "jobs/solver/job.hpp"
#include "walk/directions/chosen_norm.hpp"

namespace circuitlp::exact {
namespace {

/// Stands between a solve and its observer, and adds the circuit and the fractions to each step.
class StepProver final : public Observer {
 public:
  StepProver(const RationalModel& model, const Options& options, Observer& observer, Watch& watch)
      : model_(model),
        norm_(norm_for(model.rounded(), options)),
        observer_(observer),
        watch_(watch),
        finder_(model, watch),
        path_(model, options.exact_start, watch) {}

  Control on_start(std::span<const double> x, double objective) override {
    path_.begin(x);
    return obey(observer_.on_start(x, objective));
  }
  Control on_progress(const Progress& progress) override {
    watch_.progress = progress;
    return obey(observer_.on_progress(progress));
  }
  Control on_step(const Step& step) override {
    Step shown = step;
    try {
      if (step.number == 1) line_ = model_.line(watch_);
      if (!line_) add_circuit(shown);
    } catch (const Stopped&) {
      was_stopped_ = true;  // the step has been taken, so it is shown all the same
    }
    if (shown.circuit.empty() && unproved_++ == 0) first_unproved_ = step.number;
    if (shown.exact_x.empty()) path_.end();
    return obey(observer_.on_step(shown));
  }

  void add_warnings(const Options& options, std::vector<std::string>& warnings) const {
    if (const auto unproved = warning(options)) warnings.push_back(*unproved);
    if (path_.warning()) warnings.push_back(*path_.warning());
  }

 private:
  [[nodiscard]] std::optional<std::string> warning(const Options& options) const {
    if (unproved_ == 0) return {};
    if (line_) return "no step has a circuit, since " + *line_;
    std::string_view cause = "the direction is not within rounding of one";
    if (options.oracle == Oracle::interior || options.directions == Directions::face) {
      cause = "these options allow sums of circuits";
    } else if (was_stopped_ && unproved_ == 1) {
      cause = "the solve was stopped during the proof";
    }
    return fmt::format("no circuit was proved for step {}{}: {}", first_unproved_,
                       unproved_ > 1 ? fmt::format(" and {} more", unproved_ - 1) : "", cause);
  }

  Control obey(Control control) {
    watch_.obey(control);
    // The solver has its own clock, and reports the time limit itself.
    return watch_.reason() == Status::interrupted ? Control::stop : Control::proceed;
  }

  /// The direction becomes the circuit's own, correctly rounded, so that both have one support.
  void add_circuit(Step& step) {
    const std::optional<Sparse<Integer>> g = finder_.circuit_near(step.columns, step.direction);
    if (!g) return;
    const std::optional<Rational> multiple = path_.follow(step, *g);
    term_ = term_of(model_, *g, multiple.value_or(1), &norm_);
    step.columns = term_.columns;
    step.direction = term_.direction;
    step.steepness = term_.steepness;
    step.circuit = term_.circuit;
    if (!multiple) return;
    step.exact_x = path_.x();
    step.exact_length = term_.exact_length;
    step.exact_steepness = term_.exact_steepness;
  }

  const RationalModel& model_;
  Norm norm_;
  Observer& observer_;
  Watch& watch_;
  CircuitFinder finder_;
  ExactPath path_;
  std::optional<std::string> line_;
  Decomposition::Term term_;
  std::int64_t unproved_ = 0;
  std::int64_t first_unproved_ = 0;
  bool was_stopped_ = false;
};

/// Fills in the exact optimum, or returns why there is none.
std::string_view prove_optimum(const RationalModel& model, Result& result, Watch& watch) {
  const Model& rounded = model.rounded();
  Sums d = Stacked(rounded).multipliers(rounded.cost, result.row_duals);
  for (int j = 0; j < model.size(); ++j) {
    const bool is_level = std::abs(d.value[j]) <= guess::level * (1 + d.size[j]);
    d.value[j] = is_level ? 0 : sense_sign(rounded) * d.value[j];
  }
  std::vector<Rational> x;
  for (const double value : result.x) x.push_back(from_double(value));
  try {
    Simplex simplex(model, model.values(x), d.value, watch);
    if (!simplex.make_feasible()) {
      return "the model is feasible only to within rounding, and exactly it is infeasible";
    }
    if (!simplex.make_optimal()) {
      return "the model is bounded only to within rounding, and exactly it is unbounded";
    }
    result.exact_objective = model.objective(simplex.z()).get_str();
  } catch (const Stopped&) {
    return watch.reason() == Status::time_limit ? "the time limit came during its proof"
                                                : "its proof was interrupted";
  }
  return {};
}

}  // namespace
}  // namespace circuitlp::exact

namespace circuitlp {

Result solve_exact(const Model& given, const Options& options, Observer* observer,
                   bool prove_steps) {
  const Admitted admitted(given);
  const Model& model = admitted.model();
  if (options.hold_integers) {
    Options rest = options;
    const Held held = hold_integers(model, rest);
    return held.marked(solve_exact(held.model, rest, observer, prove_steps));
  }
  const exact::RationalModel rational(model);
  Watch watch(options.time_limit, observer);
  std::optional<exact::StepProver> prover;
  if (observer != nullptr && prove_steps) prover.emplace(rational, options, *observer, watch);
  Result result = solve(model, options, prover ? &*prover : observer);

  std::ranges::copy(rational.warnings(), std::back_inserter(result.warnings));
  if (prover) prover->add_warnings(options, result.warnings);
  if (result.status != Status::optimal) return result;
  const Stopwatch proof;
  watch.progress = {.feasible = true, .objective = result.objective, .pivots = result.pivots};
  const std::string_view failure = exact::prove_optimum(rational, result, watch);
  if (!failure.empty()) result.warnings.push_back(fmt::format("no exact objective: {}", failure));
  result.seconds.descent += proof.seconds();
  return result;
}

}  // namespace circuitlp
