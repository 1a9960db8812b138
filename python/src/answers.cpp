#include <algorithm>
#include <array>
#include <optional>

#include "circuitlp/conflict.hpp"
#include "circuitlp/frontier.hpp"
#include "circuitlp/relax.hpp"
#include "jobs/conflict/groups.hpp"
#include "reporter.hpp"

namespace circuitlp::python {
namespace {

using namespace nb::literals;

constexpr std::array weights_names = {"columns", "paper"};

nb::dict trace_frontier(const Model& model, const Array<double>& plan, nb::handle weights,
                        const Array<double>& weights_up, const Array<double>& weights_down,
                        double budget, double time_limit, std::int64_t max_steps,
                        bool hold_integers, double gap, nb::handle against, nb::handle callback,
                        nb::handle poll) {
  FrontierOptions options{.weights = choose<Weights>("weights", weights, weights_names),
                          .budget = budget,
                          .time_limit = time_limit,
                          .max_steps = max_steps,
                          .hold_integers = hold_integers,
                          .gap = gap};
  if (!against.is_none()) options.against = to_text(against);
  if (weights_up.is_valid()) {
    const std::vector<double> up = to_vector(weights_up);
    const auto rows = up.begin() + std::min<std::ptrdiff_t>(model.columns(), std::ssize(up));
    options.column_weights.emplace(up.begin(), rows);
    options.row_weights.emplace(rows, up.end());
  }
  if (weights_down.is_valid()) options.weights_down = to_vector(weights_down);
  const std::vector<double> from = to_vector(plan);
  Reporter reporter(callback, poll);
  return to_dict(model, reporter.run([&] { return frontier(model, from, options, &reporter); }));
}

nb::dict find_relaxation(const Model& model, const Array<double>& weights, double time_limit,
                         nb::handle poll) {
  RelaxOptions options{.time_limit = time_limit};
  if (weights.is_valid()) options.weights = to_vector(weights);
  Unlocked unlocked(poll);
  Result result = unlocked.run([&] { return relax(model, options, &unlocked); });
  const nb::object loosened =
      result.feasible ? nb::cast(relaxed_model(model, *result.relaxation)) : nb::none();
  nb::dict fields = to_dict(model, std::move(result));
  fields["model"] = loosened;
  return fields;
}

nb::list groups_of(const Model& system, bool of_rows) {
  nb::list groups;
  for (NameGroup& group : name_groups(system, of_rows)) {
    groups.append(nb::make_tuple(to_str(group.pattern), to_array(std::move(group.members))));
  }
  return groups;
}

}  // namespace

void bind_answers(nb::module_& core) {
  core.def("frontier", trace_frontier, "model"_a, "plan"_a, "weights"_a, "weights_up"_a.none(),
           "weights_down"_a.none(), "budget"_a, "time_limit"_a, "max_steps"_a, "hold_integers"_a,
           "gap"_a, "against"_a.none(), "callback"_a.none(), "poll"_a.none());
  core.def(
      "conflict",
      [](const Model& model, double time_limit, nb::handle poll) {
        Unlocked unlocked(poll);
        return to_dict(model,
                       unlocked.run([&] { return conflict(model, {time_limit}, &unlocked); }));
      },
      "model"_a, "time_limit"_a, "poll"_a.none());
  core.def("relax", find_relaxation, "model"_a, "weights"_a.none(), "time_limit"_a,
           "poll"_a.none());
  core.def("frontier_at",
           [](nb::handle record, double change) { return to_array(to_curve(record).at(change)); });
  core.def("name_groups", groups_of);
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
