#include "circuitlp/solve.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "binding.hpp"
#include "circuitlp/circuits.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "unlocked.hpp"

namespace circuitlp::python {
namespace {

using namespace nb::literals;

constexpr std::array method_names = {"steepest", "hybrid", "simplex"};
constexpr std::array oracle_names = {"parametric", "dual", "primal", "interior", "cold"};
constexpr std::array directions_names = {"circuit", "face"};

void construct_options(Options* place, nb::handle method, nb::handle oracle, nb::handle directions,
                       const Array<double>& start, double time_limit, std::int64_t max_steps,
                       double steepness) {
  new (place) Options{.method = choose<Method>("method", method, method_names),
                      .oracle = choose<Oracle>("oracle", oracle, oracle_names),
                      .directions = choose<Directions>("directions", directions, directions_names),
                      .start = start.is_valid() ? std::optional(to_vector(start)) : std::nullopt,
                      .time_limit = time_limit,
                      .max_steps = max_steps,
                      .steepness = steepness};
}

nb::dict to_dict(const Step& step) {
  nb::list blocked_by;
  for (const Bound& bound : step.blocked_by) {
    blocked_by.append(nb::make_tuple(bound.is_row ? "row" : "column", bound.index,
                                     bound.is_upper ? "upper" : "lower"));
  }
  nb::dict fields;
  fields["number"] = step.number;
  fields["x"] = to_array(std::vector(step.x.begin(), step.x.end()));
  fields["objective"] = step.objective;
  fields["columns"] = to_array(std::vector(step.columns.begin(), step.columns.end()));
  fields["direction"] = to_array(std::vector(step.direction.begin(), step.direction.end()));
  fields["length"] = step.length;
  fields["steepness"] = step.steepness;
  fields["blocked_by"] = blocked_by;
  fields["pivots"] = step.pivots;
  fields["seconds"] = step.seconds;
  fields["circuit"] = to_strs(step.circuit);
  fields["steepest_possible"] =
      step.steepest_possible != 0 ? nb::cast(step.steepest_possible) : nb::none();
  return fields;
}

nb::dict to_dict(Result result) {
  const auto array_if = [](bool present, std::vector<double>& values) {
    return present ? to_array(std::move(values)) : nb::none();
  };
  const bool optimal = result.status == Status::optimal;
  nb::list phases;
  for (const Phase& phase : result.phases) {
    phases.append(nb::make_tuple(to_str(phase.name), phase.pivots, phase.seconds, phase.objective));
  }
  nb::dict fields;
  fields["status"] = to_str(to_string(result.status));
  fields["objective"] = result.feasible ? nb::cast(result.objective) : nb::none();
  fields["x"] = array_if(result.feasible, result.x);
  fields["row_duals"] = array_if(optimal, result.row_duals);
  fields["reduced_costs"] = array_if(optimal, result.reduced_costs);
  fields["ray"] = array_if(!result.ray.empty(), result.ray);
  fields["farkas"] = array_if(!result.farkas.empty(), result.farkas);
  fields["residuals"] =
      nb::make_tuple(result.residuals.primal, result.residuals.dual, result.residuals.gap);
  fields["steps"] = result.steps;
  fields["pivots"] = result.pivots;
  fields["seconds"] =
      nb::make_tuple(result.seconds.start, result.seconds.descent, result.seconds.first_direction);
  fields["phases"] = phases;
  fields["warnings"] = to_strs(result.warnings);
  fields["exact_objective"] = to_str(result.exact_objective);
  fields["steepness_share"] = result.steepness_share;
  return fields;
}

/// Shows each step to `callback`, unless that is None. It returns true to stop.
class Reporter final : public Unlocked {
 public:
  Reporter(nb::handle callback, nb::handle poll)
      : Unlocked(poll), callback_(callback), calls_(!callback.is_none()) {}

  Control on_step(const Step& step) override {
    if (!calls_) return poll();
    return with_python([&] { return nb::cast<bool>(callback_(to_dict(step))); });
  }

 private:
  nb::handle callback_;
  bool calls_;
};

class StopAtStart final : public Unlocked {
 public:
  using Unlocked::Unlocked;

  Control on_start(std::span<const double> /*x*/, double /*objective*/) override {
    return Control::stop;
  }
};

/// A Solver that refuses to be used while it is working. The GIL protects its flag.
class GuardedSolver {
 public:
  GuardedSolver(const Model& model, const Options& options) : solver_(model, options) {}

  /// Needs no guard, since the model changes only with the GIL held.
  [[nodiscard]] Model model() const { return solver_.model(); }

  nb::object next_step(nb::handle poll) {
    const Turn turn(busy_);
    halted_.reset();
    Unlocked unlocked(poll);
    const Step* step = unlocked.run([&] {
      const Step* next = solver_.next_step(&unlocked);
      under_way_ = true;
      if (unlocked.has_raised()) end(solver_.stop(), unlocked);
      return next;
    });
    return step == nullptr ? nb::none() : nb::object(to_dict(*step));
  }

  nb::dict solve(nb::handle callback, nb::handle poll) {
    const Turn turn(busy_);
    halted_.reset();
    Reporter reporter(callback, poll);
    return to_dict(reporter.run([&] { return end(solver_.solve(&reporter), reporter); }));
  }

  nb::dict stop(nb::handle poll) {
    const Turn turn(busy_);
    if (halted_) return to_dict(*std::exchange(halted_, std::nullopt));
    // Solver::stop() would search for a start with no observer, and so be deaf to Ctrl-C.
    StopAtStart observer(poll);
    return to_dict(observer.run(
        [&] { return end(under_way_ ? solver_.stop() : solver_.solve(&observer), observer); }));
  }

  template <class Change>
  void change(Change apply) {
    const Turn turn(busy_);
    apply(solver_);
    under_way_ = false;
    halted_.reset();
  }

 private:
  class Turn {
   public:
    explicit Turn(bool& busy) : busy_(busy) {
      if (std::exchange(busy_, true)) {
        throw std::runtime_error(
            "this Solver is already working: it cannot be used from its own callback, or from two "
            "threads at once");
      }
    }
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() { busy_ = false; }

   private:
    bool& busy_;
  };

  Result end(Result result, const Unlocked& observer) {
    under_way_ = false;
    if (observer.has_raised()) halted_ = result;
    return result;
  }

  Solver solver_;
  bool busy_ = false;
  bool under_way_ = false;
  std::optional<Result> halted_;  ///< of a solve that an exception ended, kept for stop()
};

/// The ray with ||Bg||_1 = 1, and its steepness. A line has no such multiple, so it gets the
/// largest entry 1 and an infinite steepness.
nb::tuple normalize_ray(const Model& model, const Array<double>& ray) {
  std::vector<double> g = to_vector(ray);
  if (std::ssize(g) != model.columns()) throw InputError("the ray is not of this model");
  const Stacked stacked(model);
  const Sums change = stacked.values(g);
  double norm = stacked.norm(change.value);
  const bool is_line = norm <= tolerance::proof_leak * stacked.norm(change.size);
  if (is_line) {
    for (const double entry : g) norm = std::max(norm, std::abs(entry));
  }
  for (double& entry : g) entry /= norm;
  const double slope = std::inner_product(g.begin(), g.end(), model.cost.begin(), 0.0);
  return nb::make_tuple(to_array(std::move(g)), is_line ? std::copysign(infinity, slope) : slope);
}

void bind_solver(nb::module_& core) {
  using Values = const Array<double>&;
  nb::class_<GuardedSolver>(core, "Solver")
      .def(nb::init<const Model&, const Options&>())
      .def("model", &GuardedSolver::model)
      .def("next_step", &GuardedSolver::next_step, "poll"_a.none())
      .def("solve", &GuardedSolver::solve, "callback"_a.none(), "poll"_a.none())
      .def("stop", &GuardedSolver::stop, "poll"_a.none())
      .def("set_cost",
           [](GuardedSolver& guarded, Values cost) {
             guarded.change([&](Solver& solver) { solver.set_cost(to_vector(cost)); });
           })
      .def("set_bounds",
           [](GuardedSolver& guarded, bool of_rows, Values lower, Values upper) {
             const auto set = of_rows ? &Solver::set_row_bounds : &Solver::set_column_bounds;
             guarded.change(
                 [&](Solver& solver) { (solver.*set)(to_vector(lower), to_vector(upper)); });
           })
      .def("set_options", [](GuardedSolver& guarded, const Options& options) {
        guarded.change([&](Solver& solver) { solver.set_options(options); });
      });
}

}  // namespace

void bind_solve(nb::module_& core) {
  nb::class_<Options>(core, "Options")
      .def("__init__", construct_options, "method"_a.none(), "oracle"_a.none(),
           "directions"_a.none(), "start"_a.none(), "time_limit"_a, "max_steps"_a, "steepness"_a);
  core.def(
      "solve",
      [](const Model& model, const Options& options, bool exact, nb::handle callback,
         nb::handle poll) {
        Reporter reporter(callback, poll);
        const bool prove_steps = !callback.is_none();
        return to_dict(reporter.run([&] {
          return exact ? solve_exact(model, options, &reporter, prove_steps)
                       : solve(model, options, &reporter);
        }));
      },
      "model"_a, "options"_a, "exact"_a, "callback"_a.none(), "poll"_a.none());
  core.def("normalize_ray", normalize_ray);
  bind_solver(core);
}

}  // namespace circuitlp::python
