#include "circuitlp/solve.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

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

/// From None, or from x, the duals and the basis, each of which may be None.
std::optional<Guess> to_guess(nb::handle parts) {
  if (parts.is_none()) return std::nullopt;
  Guess guess;
  if (!parts[0].is_none()) guess.x = to_vector(nb::cast<Array<double>>(parts[0]));
  if (!parts[1].is_none()) guess.row_duals = to_vector(nb::cast<Array<double>>(parts[1]));
  if (!parts[2].is_none()) guess.basis = to_basis(nb::cast<Array<std::uint8_t>>(parts[2]));
  return guess;
}

void construct_options(Options* place, nb::handle method, nb::handle oracle, nb::handle directions,
                       const Array<double>& start, double time_limit, std::int64_t max_steps,
                       double steepness, bool repair, bool ranging, double row_weight,
                       nb::handle guess, int threads) {
  new (place) Options{.method = choose<Method>("method", method, method_names),
                      .oracle = choose<Oracle>("oracle", oracle, oracle_names),
                      .directions = choose<Directions>("directions", directions, directions_names),
                      .start = start.is_valid() ? std::optional(to_vector(start)) : std::nullopt,
                      .time_limit = time_limit,
                      .max_steps = max_steps,
                      .steepness = steepness,
                      .repair = repair,
                      .ranging = ranging,
                      .guess = to_guess(guess),
                      .threads = threads,
                      .row_weight = row_weight};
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

}  // namespace

void bind_solve(nb::module_& core) {
  nb::class_<Options>(core, "Options")
      .def("__init__", construct_options, "method"_a.none(), "oracle"_a.none(),
           "directions"_a.none(), "start"_a.none(), "time_limit"_a, "max_steps"_a, "steepness"_a,
           "repair"_a, "ranging"_a, "row_weight"_a, "guess"_a.none(), "threads"_a);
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
  core.def("normalize_ray", normalize_ray);
}

}  // namespace circuitlp::python
