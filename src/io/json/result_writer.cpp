#include <fmt/core.h>

#include <functional>

#include "base/model/basis_status.hpp"
#include "base/model/norm.hpp"
#include "base/model/rule_names.hpp"
#include "base/model/sizes.hpp"
#include "base/model/stacked.hpp"
#include "circuitlp/output.hpp"
#include "io/json/json_text.hpp"

namespace circuitlp {
namespace {

using json_text::append_number;
using json_text::quote;

std::string number(double value) {
  std::string out;
  append_number(out, value);
  return out;
}

/// The nonzeros of a vector, one on each line.
std::string named_values(std::span<const double> values, const Model& model,
                         std::string (Model::*name)(int) const) {
  std::string out = "{";
  for (int k = 0; k < std::ssize(values); ++k) {
    if (values[k] == 0) continue;
    out += out.size() == 1 ? "\n    " : ",\n    ";
    out += quote((model.*name)(k));
    out += ": ";
    append_number(out, values[k]);
  }
  out += out.size() == 1 ? "}" : "\n  }";
  return out;
}

template <typename Item, typename Format>
std::string list(const std::vector<Item>& items, Format format) {
  std::string out = "[";
  for (const Item& item : items) out += (out.size() == 1 ? "\n    " : ",\n    ") + format(item);
  return out + (items.empty() ? "]" : "\n  ]");
}

std::string phase_json(const Phase& phase) {
  return fmt::format(
      R"({{"name": {}, "pivots": {}, "work": {}, "seconds": {}, "objective": {}{}}})",
      quote(phase.name), phase.pivots, phase.work, number(phase.seconds), number(phase.objective),
      phase.route.empty() ? "" : R"(, "route": )" + quote(phase.route));
}

/// The names that have each status but the usual one.
std::string statuses_json(std::span<const BasisStatus> statuses, BasisStatus usual,
                          const Model& model, std::string (Model::*name)(int) const) {
  std::array<std::string, basis_status_names.size()> lists;
  for (int k = 0; k < std::ssize(statuses); ++k) {
    if (statuses[k] == usual) continue;
    std::string& names = lists.at(static_cast<std::size_t>(statuses[k]));
    names += (names.empty() ? "" : ", ") + quote((model.*name)(k));
  }
  std::string out = "{";
  for (std::size_t status = 0; status < lists.size(); ++status) {
    if (lists[status].empty()) continue;
    out += fmt::format("{}\n    \"{}\": [{}]", out.size() == 1 ? "" : ",",
                       basis_status_names[status], lists[status]);
  }
  return out + (out.size() == 1 ? "}" : "\n  }");
}

std::vector<std::string> corners_json(const Frontier& frontier) {
  std::vector<std::string> corners;
  for (const auto [change, objective] : frontier.corners) {
    const std::string whole =
        frontier.whole.empty()
            ? ""
            : fmt::format(R"(, "whole": {})", bool{frontier.whole[corners.size()]});
    corners.push_back(fmt::format(R"({{"change": {}, "objective": {}{}}})", number(change),
                                  number(objective), whole));
  }
  return corners;
}

std::string member_json(const Model& model, Bound member, std::string_view more = "") {
  return fmt::format(
      R"({{"kind": "{}", "name": {}, "side": "{}"{}}})", member.is_row ? "row" : "column",
      quote(member.is_row ? model.row_name(member.index) : model.column_name(member.index)),
      member.is_upper ? "upper" : "lower", more);
}

std::string next_objective_json(const Model& model, const NextObjective& next) {
  const bool has_ray = next.status == Status::unbounded;
  return fmt::format(R"({{"row": {}, "status": {}, "{}": {}}})", quote(model.row_name(next.row)),
                     quote(to_string(next.status)), has_ray ? "ray" : "row_duals",
                     has_ray ? named_values(next.ray, model, &Model::column_name)
                             : named_values(next.row_duals, model, &Model::row_name));
}

std::string ranges_json(std::span<const std::optional<Ranging::Range>> ranges, const Model& model,
                        std::string (Model::*name)(int) const) {
  std::string out = "{";
  for (int k = 0; k < std::ssize(ranges); ++k) {
    if (!ranges[k]) continue;
    out += fmt::format("{}\n    {}: [{}, {}]", out.size() == 1 ? "" : ",", quote((model.*name)(k)),
                       number(ranges[k]->lowest), number(ranges[k]->highest));
  }
  return out + (out.size() == 1 ? "}" : "\n  }");
}

std::string seconds_json(const Seconds& seconds) {
  std::string out = fmt::format(
      R"({{"read": {}, "start": {}, "descent": {}, "first_direction": {})", number(seconds.read),
      number(seconds.start), number(seconds.descent), number(seconds.first_direction));
  if (seconds.first_phase_one > 0)
    out += R"(, "first_phase_one": )" + number(seconds.first_phase_one);
  return out + "}";
}

}  // namespace

std::string result_json(const Model& model, const Result& result) {
  require_fit(model, result);
  std::string out = "{\n  \"format\": 1";
  const auto add = [&](std::string_view key, std::string_view value) {
    out += fmt::format(",\n  \"{}\": ", key);
    out += value;
  };
  add("status", quote(to_string(result.status)));
  add("sense", quote(model.sense == Sense::maximize ? "maximize" : "minimize"));
  add("feasible", result.feasible ? "true" : "false");
  if (result.feasible) add("objective", number(result.objective));
  if (result.bound) add("bound", number(*result.bound));
  if (result.gap) add("gap", number(*result.gap));
  if (!result.exact_objective.empty()) add("exact_objective", quote(result.exact_objective));
  add("residuals",
      fmt::format(R"({{"primal": {}, "dual": {}, "gap": {}}})", number(result.residuals.primal),
                  number(result.residuals.dual), number(result.residuals.gap)));
  if (!result.frontier && !result.conflict && !result.relaxation)
    add("rule", quote(name_of(result.rule)));
  add("steepness_share", number(result.steepness_share));
  add("row_weight", number(result.row_weight));
  add("steps", std::to_string(result.steps));
  add("pivots", std::to_string(result.pivots));
  add("seconds", seconds_json(result.seconds));
  if (!result.phases.empty()) add("phases", list(result.phases, phase_json));
  add("warnings", list(result.warnings, json_text::quote));
  if (result.feasible) {
    add("x", named_values(result.x, model, &Model::column_name));
    const std::vector<double> z = Stacked(model).values(result.x).value;
    add("row_activities",
        named_values(std::span(z).subspan(model.columns()), model, &Model::row_name));
  }
  if (result.status == Status::optimal) {
    add("row_duals", named_values(result.row_duals, model, &Model::row_name));
    add("reduced_costs", named_values(result.reduced_costs, model, &Model::column_name));
  }
  if (!result.basis.empty()) {
    const std::span<const BasisStatus> basis = result.basis;
    add("basis", fmt::format(R"({{"columns": {}, "rows": {}}})",
                             statuses_json(basis.first(model.columns()), BasisStatus::lower, model,
                                           &Model::column_name),
                             statuses_json(basis.subspan(model.columns()), BasisStatus::basic,
                                           model, &Model::row_name)));
  }
  if (result.bound && result.status != Status::optimal) {
    add("bound_duals", named_values(result.bound_duals, model, &Model::row_name));
  }
  if (!result.ray.empty()) add("ray", named_values(result.ray, model, &Model::column_name));
  if (!result.farkas.empty()) add("farkas", named_values(result.farkas, model, &Model::row_name));
  const auto add_weights = [&](std::span<const double> weights, std::string_view suffix) {
    add(fmt::format("column_weights{}", suffix),
        named_values(weights.first(model.columns()), model, &Model::column_name));
    add(fmt::format("row_weights{}", suffix),
        named_values(weights.subspan(model.columns()), model, &Model::row_name));
  };
  if (!result.weights.empty() && !result.frontier)
    add_weights(norm_of(model, result).weights(), "");
  if (const auto& frontier = result.frontier) {
    if (frontier->budget < infinity) add("budget", number(frontier->budget));
    add("price", number(frontier->price));
    if (frontier->against) add("against", quote(model.row_name(*frontier->against)));
    add("frontier", list(corners_json(*frontier), std::identity()));
    add("plan", named_values(frontier->plan, model, &Model::column_name));
    add_weights(frontier->weights, "");
    if (!frontier->weights_down.empty()) add_weights(frontier->weights_down, "_down");
    if (!frontier->least_duals.empty())
      add("least_duals", named_values(frontier->least_duals, model, &Model::row_name));
    if (!frontier->tangents.empty()) {
      add("tangents", list(frontier->tangents, [&](const Frontier::Tangent& tangent) {
            return fmt::format(R"({{"price": {}, "row_duals": {}}})", number(tangent.price),
                               named_values(tangent.row_duals, model, &Model::row_name));
          }));
    }
  }
  if (result.held) add("held", named_values(*result.held, model, &Model::column_name));
  if (!result.then.empty()) {
    add("then",
        list(result.then, [&](const auto& next) { return next_objective_json(model, next); }));
  }
  if (const auto& relaxation = result.relaxation) {
    add("relaxation", list(relaxation->moves, [&](const Relaxation::Move& move) {
          return member_json(
              model, move.bound,
              fmt::format(R"(, "amount": {}, "cause": {})", number(move.amount), move.cause));
        }));
    add("relaxation_total", number(relaxation->total));
    if (relaxation->is_least)
      add("relaxation_duals", named_values(relaxation->duals, model, &Model::row_name));
    add_weights(relaxation->weights, "_relaxation");
  }
  if (const auto& conflict = result.conflict) {
    add("irreducible", conflict->irreducible ? "true" : "false");
    add("conflict",
        list(conflict->members, [&](Bound member) { return member_json(model, member); }));
  }
  if (const auto& ranging = result.ranging) {
    const std::vector<std::optional<Ranging::Range>> cost(ranging->cost.begin(),
                                                          ranging->cost.end());
    add("ranging", fmt::format("{{\"cost\": {}, \"columns\": {}, \"rows\": {}}}",
                               ranges_json(cost, model, &Model::column_name),
                               ranges_json(ranging->columns, model, &Model::column_name),
                               ranges_json(ranging->rows, model, &Model::row_name)));
  }
  out += "\n}\n";
  return out;
}

std::string solution_text(const Model& model, std::span<const double> x) {
  if (!x.empty()) require_columns(model, x.size(), "the point");
  std::string out;
  for (int j = 0; j < std::ssize(x); ++j) {
    out += fmt::format("{} {}\n", model.column_name(j), x[j] + 0.0);  // + 0.0 turns -0 into 0
  }
  return out;
}

}  // namespace circuitlp
