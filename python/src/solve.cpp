#include "circuitlp/solve.hpp"

#include <nanobind/stl/optional.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numeric>
#include <optional>

#include "base/model/norm.hpp"
#include "base/model/rule_names.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "binding.hpp"
#include "circuitlp/circuits.hpp"
#include "reporter.hpp"

namespace circuitlp::python {
namespace {

using namespace nb::literals;

constexpr std::array method_names = {"steepest", "hybrid", "simplex"};
constexpr std::array oracle_names = {"parametric", "dual", "primal", "interior", "cold"};
constexpr std::array directions_names = {"circuit", "face"};
constexpr std::array walk_weights_names = {"paper", "balanced"};

/// Takes values by name out of a dictionary, which may lack any of them.
class ByName {
 public:
  explicit ByName(const nb::dict& given) { left_.update(given); }

  template <class Value, class Convert>
  void take(const char* name, Value& field, Convert convert) {
    if (left_.contains(name)) field = convert(left_.attr("pop")(name));
  }
  /// A number or a flag.
  template <class Value>
  void take(const char* name, Value& field) {
    take(name, field, [](nb::handle value) { return nb::cast<Value>(value); });
  }
  template <class Enum>
  void take_choice(const char* name, Enum& field, std::span<const char* const> words) {
    take(name, field, [&](nb::handle value) { return choose<Enum>(name, value, words); });
  }
  void require_none_left() const {
    if (left_.size() == 0) return;
    throw InputError("the extension has no option " + to_text(nb::repr(left_.keys()[0])));
  }

 private:
  nb::dict left_;
};

/// Options are copied and dropped without the GIL, so the function is held by a count of its own.
decltype(Options::own_rule) to_rule(nb::handle function) {
  const std::shared_ptr<PyObject> kept(function.inc_ref().ptr(), [](PyObject* object) {
    const nb::gil_scoped_acquire lock;
    nb::handle(object).dec_ref();
  });
  return [kept](std::span<const double> x) -> std::optional<std::vector<double>> {
    const nb::gil_scoped_acquire lock;
    const nb::object direction = nb::handle(kept.get())(to_array(std::vector(x.begin(), x.end())));
    return direction.is_none() ? std::nullopt : std::optional(to_floats(direction));
  };
}

void construct_options(Options* place, const nb::dict& values) {
  Options options;
  ByName given(values);
  given.take_choice("method", options.method, method_names);
  given.take_choice("oracle", options.oracle, oracle_names);
  given.take_choice("directions", options.directions, directions_names);
  given.take("start", options.start, to_floats);
  given.take("exact_start", options.exact_start, to_texts);
  given.take("guess", options.guess, to_guess);
  given.take("time_limit", options.time_limit);
  given.take("max_steps", options.max_steps);
  given.take("steepness", options.steepness);
  given.take("repair", options.repair);
  given.take("ranging", options.ranging);
  given.take("threads", options.threads);
  given.take("row_weight", options.row_weight);
  given.take_choice("weights", options.weights, walk_weights_names);
  given.take("own_weights", options.own_weights, to_floats);
  given.take("gap", options.gap);
  given.take("hold_integers", options.hold_integers);
  given.take("then", options.then, to_texts);
  given.take_choice("rule", options.rule, std::span(rule_names).first(rule_names.size() - 1));
  given.take("own_rule", options.own_rule, to_rule);
  given.require_none_left();
  new (place) Options(std::move(options));
}

/// Shows the point after each of the baseline's pivots to `on_pivot`, which returns true to stop.
class PivotReporter final : public Unlocked, public PivotListener {
 public:
  PivotReporter(nb::handle on_pivot, nb::handle poll) : Unlocked(poll), on_pivot_(on_pivot) {}

  Control on_pivot(std::vector<double> x) override {
    return with_python([&] { return nb::cast<bool>(on_pivot_(to_array(std::move(x)))); });
  }

 private:
  nb::handle on_pivot_;
};

/// The ray of norm 1, by these weights or the paper's, and its steepness. A line has no such
/// multiple, so it gets the largest entry 1 and an infinite steepness.
nb::tuple normalize_ray(const Model& model, const Array<double>& ray,
                        const Array<double>& weights) {
  std::vector<double> g = to_vector(ray);
  if (std::ssize(g) != model.columns()) throw InputError("the ray is not of this model");
  Result walk;
  if (weights.is_valid()) walk.weights = to_vector(weights);
  const Norm measure = norm_of(model, walk);
  const Sums change = Stacked(model).values(g);
  double norm = measure.of(change.value);
  const bool is_line = norm <= tolerance::proof_leak * measure.of(change.size);
  if (is_line) {
    for (const double entry : g) norm = std::max(norm, std::abs(entry));
  }
  for (double& entry : g) entry /= norm;
  const double slope = std::inner_product(g.begin(), g.end(), model.cost.begin(), 0.0);
  return nb::make_tuple(to_array(std::move(g)), is_line ? std::copysign(infinity, slope) : slope);
}

}  // namespace

void bind_solve(nb::module_& core) {
  nb::class_<Options>(core, "Options").def("__init__", construct_options);
  core.def(
      "solve",
      [](const Model& model, const Options& options, bool exact, nb::handle callback,
         nb::handle poll) {
        Reporter reporter(callback, poll);
        const bool prove_steps = !callback.is_none();
        return to_dict(model, reporter.run([&] {
          return exact ? solve_exact(model, options, &reporter, prove_steps)
                       : solve(model, options, &reporter);
        }));
      },
      "model"_a, "options"_a, "exact"_a, "callback"_a.none(), "poll"_a.none());
  core.def(
      "solve_by_pivots",
      [](const Model& model, const Options& options, nb::handle on_pivot, nb::handle poll) {
        PivotReporter reporter(on_pivot, poll);
        return to_dict(model, reporter.run([&] { return solve(model, options, &reporter); }));
      },
      "model"_a, "options"_a, "on_pivot"_a, "poll"_a.none());
  core.def("normalize_ray", normalize_ray, "model"_a, "ray"_a, "weights"_a.none());
}

}  // namespace circuitlp::python
