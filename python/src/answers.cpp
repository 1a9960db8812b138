#include <array>
#include <optional>

#include "circuitlp/conflict.hpp"
#include "circuitlp/frontier.hpp"
#include "reporter.hpp"

namespace circuitlp::python {
namespace {

using namespace nb::literals;

constexpr std::array weights_names = {"columns", "paper"};

nb::dict trace_frontier(const Model& model, const Array<double>& plan, nb::handle weights,
                        const Array<double>& column_weights, double budget, double time_limit,
                        std::int64_t max_steps, nb::handle callback, nb::handle poll) {
  FrontierOptions options{.weights = choose<Weights>("weights", weights, weights_names),
                          .budget = budget,
                          .time_limit = time_limit,
                          .max_steps = max_steps};
  if (column_weights.is_valid()) options.column_weights = to_vector(column_weights);
  const std::vector<double> from = to_vector(plan);
  Reporter reporter(callback, poll);
  return to_dict(reporter.run([&] { return frontier(model, from, options, &reporter); }));
}

}  // namespace

void bind_answers(nb::module_& core) {
  core.def("frontier", trace_frontier, "model"_a, "plan"_a, "weights"_a, "column_weights"_a.none(),
           "budget"_a, "time_limit"_a, "max_steps"_a, "callback"_a.none(), "poll"_a.none());
  core.def(
      "conflict",
      [](const Model& model, double time_limit, nb::handle poll) {
        Unlocked unlocked(poll);
        return to_dict(unlocked.run([&] { return conflict(model, {time_limit}, &unlocked); }));
      },
      "model"_a, "time_limit"_a, "poll"_a.none());
  core.def("conflict_model", [](const Model& model, nb::handle members) {
    Conflict found;
    for (nb::handle member : members) {
      found.members.push_back(
          {nb::cast<bool>(member[0]), nb::cast<int>(member[1]), nb::cast<bool>(member[2])});
    }
    return conflict_model(model, found);
  });
}

}  // namespace circuitlp::python
