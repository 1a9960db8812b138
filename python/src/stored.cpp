// Results that Python holds, turned back for the code that writes and checks them.

#include <nanobind/stl/optional.h>

#include <cmath>
#include <optional>

#include "base/model/answered.hpp"
#include "base/model/change.hpp"
#include "base/model/rule_names.hpp"
#include "base/model/sizes.hpp"
#include "base/model/status.hpp"
#include "circuitlp/output.hpp"
#include "circuitlp/verify.hpp"
#include "records.hpp"
#include "report/report.hpp"
#include "unlocked.hpp"

namespace circuitlp::python {
namespace {

std::vector<double> floats_or_none(nb::handle array) {
  return array.is_none() ? std::vector<double>() : to_floats(array);
}

std::optional<double> number_or_none(nb::handle number) {
  return nb::cast<std::optional<double>>(number);
}

double number_at(nb::handle record, const char* name) {
  return nb::cast<double>(record.attr(name));
}

Status to_status(nb::handle name) {
  if (const std::optional<Status> status = status_named(to_text(name))) return *status;
  throw InputError("the result has the unknown status " + to_text(nb::repr(name)));
}

Bound to_bound(nb::handle bound) {
  return {to_text(bound.attr("kind")) == "row", nb::cast<int>(bound.attr("index")),
          to_text(bound.attr("side")) == "upper"};
}

std::vector<std::optional<Ranging::Range>> to_ranges(nb::handle pairs) {
  const std::vector<double> flat = to_floats(pairs.attr("ravel")());
  std::vector<std::optional<Ranging::Range>> ranges(flat.size() / 2);
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    if (!std::isnan(flat[2 * k])) ranges[k] = {flat[2 * k], flat[2 * k + 1]};
  }
  return ranges;
}

Frontier to_frontier(nb::handle record) {
  Frontier frontier = to_curve(record);
  const std::vector<double> objectives = to_floats(record.attr("objectives"));
  for (std::size_t k = 0; k < frontier.corners.size(); ++k)
    frontier.corners[k].objective = objectives.at(k);
  frontier.weights = floats_or_none(record.attr("_weights"));
  frontier.weights_down = floats_or_none(record.attr("_weights_down"));
  frontier.budget = number_at(record, "_budget");
  frontier.price = number_or_none(record.attr("price")).value_or(std::nan(""));
  if (const nb::object whole = record.attr("whole"); !whole.is_none()) {
    for (nb::handle mark : whole.attr("tolist")()) frontier.whole.push_back(nb::cast<bool>(mark));
  }
  frontier.against = nb::cast<std::optional<int>>(record.attr("_against"));
  frontier.least_duals = floats_or_none(record.attr("_least_duals"));
  for (nb::handle tangent : record.attr("_tangents"))
    frontier.tangents.push_back({nb::cast<double>(tangent[0]), to_floats(tangent[1])});
  return frontier;
}

Relaxation to_relaxation(nb::handle record) {
  Relaxation relaxation{{},
                        to_floats(record.attr("_weights")),
                        number_or_none(record.attr("total")).value_or(0),
                        !record.attr("duals").is_none(),
                        floats_or_none(record.attr("duals"))};
  for (nb::handle move : record.attr("_moves")) {
    relaxation.moves.push_back(
        {to_bound(move[0]), nb::cast<double>(move[1]), nb::cast<int>(move[2])});
  }
  return relaxation;
}

void take_statistics(nb::handle record, Result& result) {
  const nb::object residuals = record.attr("residuals");
  result.residuals = {number_at(residuals, "primal"), number_at(residuals, "dual"),
                      number_at(residuals, "gap")};
  const nb::object seconds = record.attr("seconds");
  result.seconds = {0, number_at(seconds, "start"), number_at(seconds, "descent"),
                    number_at(seconds, "first_direction")};
  result.steps = nb::cast<std::int64_t>(record.attr("steps"));
  result.pivots = nb::cast<std::int64_t>(record.attr("pivots"));
  for (nb::handle phase : record.attr("phases")) {
    result.phases.push_back(
        {to_text(phase.attr("name")), nb::cast<std::int64_t>(phase.attr("pivots")), 0,
         number_at(phase, "seconds"), number_at(phase, "objective"), to_text(phase.attr("route"))});
  }
  result.warnings = to_texts(record.attr("warnings"));
}

/// Throws InputError if it is not of this model.
Result to_result(const Model& model, nb::handle record, nb::handle exact_objective) {
  Result result;
  result.status = to_status(record.attr("status"));
  result.feasible = !record.attr("x").is_none();
  result.objective = number_or_none(record.attr("objective")).value_or(0);
  result.x = floats_or_none(record.attr("x"));
  result.row_duals = floats_or_none(record.attr("row_duals"));
  result.reduced_costs = floats_or_none(record.attr("reduced_costs"));
  result.ray = floats_or_none(record.attr("ray"));
  result.farkas = floats_or_none(record.attr("farkas"));
  result.bound = number_or_none(record.attr("bound"));
  result.bound_duals = floats_or_none(record.attr("bound_duals"));
  result.gap = number_or_none(record.attr("gap"));
  result.exact_objective = to_text(exact_objective);
  result.steepness_share = number_at(record, "steepness_share");
  result.row_weight = number_at(record, "row_weight");
  result.rule = choose<Rule>("rule", record.attr("rule"), rule_names);
  result.weights = floats_or_none(record.attr("column_weights"));
  for (const double weight : floats_or_none(record.attr("row_weights")))
    result.weights.push_back(weight);
  take_statistics(record, result);
  if (const nb::object basis = record.attr("basis"); !basis.is_none())
    result.basis = to_basis(nb::cast<Array<std::uint8_t>>(basis.attr("_codes")));
  if (const nb::object ranging = record.attr("ranging"); !ranging.is_none()) {
    result.ranging = {{}, to_ranges(ranging.attr("columns")), to_ranges(ranging.attr("rows"))};
    for (const auto& range : to_ranges(ranging.attr("cost")))
      result.ranging->cost.push_back(range.value_or(Ranging::Range()));
  }
  if (!record.attr("held").is_none()) result.held = to_floats(record.attr("held"));
  for (nb::handle next : record.attr("then")) {
    result.then.push_back({nb::cast<int>(next.attr("index")), to_status(next.attr("status")),
                           floats_or_none(next.attr("row_duals")),
                           floats_or_none(next.attr("ray"))});
  }
  if (nb::hasattr(record, "changes")) result.frontier = to_frontier(record);
  if (nb::hasattr(record, "total")) result.relaxation = to_relaxation(record);
  if (nb::hasattr(record, "members") && nb::len(nb::object(record.attr("members"))) > 0) {
    result.conflict = {{}, nb::cast<bool>(record.attr("irreducible"))};
    for (nb::handle member : record.attr("members"))
      result.conflict->members.push_back(to_bound(member));
  }
  require_fit(model, result);
  return result;
}

/// Shows the observer the segments again, as far as they were kept.
void replay(const Model& model, const Frontier& frontier, Observer& observer) {
  std::vector<double> x(model.columns());
  for (std::size_t k = 0; k < frontier.segments.size(); ++k) {
    const Frontier::Segment& segment = frontier.segments[k];
    const Frontier::Corner corner = frontier.corners[k];
    const Frontier::Corner before = frontier.corners[k == 0 ? 0 : k - 1];
    Step step;
    step.length = corner.change - before.change;
    std::vector<double> direction;
    for (std::size_t e = 0; e < segment.columns.size(); ++e) {
      x.at(segment.columns[e]) += segment.moves[e];
      direction.push_back(segment.moves[e] / step.length);
    }
    step.number = static_cast<std::int64_t>(k);
    step.columns = segment.columns;
    step.direction = direction;
    step.steepness = (corner.objective - before.objective) / step.length;
    step.objective = corner.objective;
    step.x = x;
    k == 0 ? observer.on_start(x, corner.objective) : observer.on_step(step);
  }
}

std::string report_of(const Model& model, const Result& result) {
  if (result.relaxation) return app::relaxation_report(model, result, "");
  if (result.conflict) return app::conflict_report(model, result, "");
  app::Recording recording(model);
  if (!result.frontier) {
    return app::solve_report(answered_model(model, result), nullptr, result, recording,
                             [] { return false; });
  }
  app::FrontierLog log(result.frontier->plan, &recording);
  replay(model, *result.frontier, log);
  return app::frontier_report(model, result, recording, log, "");
}

}  // namespace

void bind_stored(nb::module_& core) {
  core.def("write_result", [](const nb::bytes& path, const Model& model, nb::handle record,
                              nb::handle exact_objective, bool as_report) {
    const Result result = to_result(model, record, exact_objective);
    OutputFile file({path.c_str(), path.size()});
    Unlocked().run([&] {
      file.write(as_report ? report_of(model, result) : result_json(model, result));
      file.commit();
      return true;
    });
  });
  core.def("verify", [](const Model& model, nb::handle record) {
    const Result result = to_result(model, record, nb::str(""));
    return to_strs(Unlocked().run([&] { return verify_result(model, result); }).first);
  });
  core.def("verify_file", [](Model model, const nb::bytes& path) {
    const ResultFile file = read_result({path.c_str(), path.size()}, model);
    model.sense = file.sense;
    return to_strs(verify_result(model, file.result).first);
  });
  core.def("moved_columns", [](const Array<double>& from, const Array<double>& to) {
    if (from.size() != to.size()) throw InputError("the two points differ in size");
    return to_array(moved_columns(to_vector(from), to_vector(to)));
  });
}

}  // namespace circuitlp::python
