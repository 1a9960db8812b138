#include <algorithm>
#include <array>
#include <optional>

#include "circuitlp/conflict.hpp"
#include "circuitlp/frontier.hpp"
#include "jobs/conflict/groups.hpp"
#include "reporter.hpp"

namespace circuitlp::python {
namespace {

using namespace nb::literals;

constexpr std::array weights_names = {"columns", "paper"};

nb::dict trace_frontier(const Model& model, const Array<double>& plan, nb::handle weights,
                        const Array<double>& weights_up, const Array<double>& weights_down,
                        double budget, double time_limit, std::int64_t max_steps,
                        nb::handle callback, nb::handle poll) {
  FrontierOptions options{.weights = choose<Weights>("weights", weights, weights_names),
                          .budget = budget,
                          .time_limit = time_limit,
                          .max_steps = max_steps};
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

/// Frontier::at(), for a frontier in the arrays that Python keeps.
nb::object frontier_at(const Array<double>& changes, const Array<std::int64_t>& ends,
                       const Array<int>& columns, const Array<double>& moves, std::size_t size,
                       double change) {
  Frontier curve;
  curve.plan.resize(size);
  for (const double corner : to_vector(changes)) curve.corners.push_back({.change = corner});
  const auto count = static_cast<std::int64_t>(std::min(columns.size(), moves.size()));
  std::int64_t begin = 0;
  for (const std::int64_t end : to_vector(ends)) {
    if (end < begin || end > count) throw InputError("the frontier's segments are damaged");
    curve.segments.push_back({{columns.data() + begin, columns.data() + end},
                              {moves.data() + begin, moves.data() + end}});
    begin = end;
  }
  return to_array(curve.at(change));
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
           "weights_down"_a.none(), "budget"_a, "time_limit"_a, "max_steps"_a, "callback"_a.none(),
           "poll"_a.none());
  core.def(
      "conflict",
      [](const Model& model, double time_limit, nb::handle poll) {
        Unlocked unlocked(poll);
        return to_dict(model,
                       unlocked.run([&] { return conflict(model, {time_limit}, &unlocked); }));
      },
      "model"_a, "time_limit"_a, "poll"_a.none());
  core.def("frontier_at", frontier_at);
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
