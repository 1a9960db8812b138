#include "report/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "base/model/change.hpp"
#include "base/model/guess.hpp"
#include "base/model/rule_names.hpp"
#include "base/model/status.hpp"
#include "base/support/text.hpp"
#include "report/explanation.hpp"
#include "report/frontier_tables.hpp"
#include "report/table.hpp"

namespace circuitlp::app {
namespace {

constexpr int most_values_listed = 12;

std::string line(std::string_view label, std::string_view text) {
  return fmt::format("{:<11}{}\n", label, text);
}

/// The nonzeros of a vector by name if they are few, and otherwise where to find them.
std::string listing(std::string_view label, std::span<const double> values, const Model& model,
                    std::string (Model::*name)(int) const, std::string_view flags) {
  const auto nonzeros = std::ranges::count_if(values, [](double value) { return value != 0; });
  if (nonzeros == 0) return line(label, "all zero");
  if (nonzeros > most_values_listed) {
    return line(label, fmt::format("{} nonzeros (see {})", nonzeros, flags));
  }
  std::string text;
  for (int k = 0; k < std::ssize(values); ++k) {
    if (values[k] == 0) continue;
    text += line(text.empty() ? label : "",
                 fmt::format("{} = {:.10g}", printable((model.*name)(k)), values[k]));
  }
  return text;
}

std::string frontier_lines(const Model& model, const Result& result) {
  const Frontier& frontier = *result.frontier;
  if (frontier.corners.empty()) return "";
  const std::string corners = counted(std::ssize(frontier.corners), "corner");
  const double end = frontier.corners.back().change + 0.0;
  const std::string unit =
      frontier.against ? printable(model.row_name(*frontier.against)) : "change";
  std::string text =
      frontier.against
          ? line("Row", fmt::format("{} from {:.10g} to {:.10g}, over {}", unit,
                                    frontier.corners[0].change + 0.0, end, corners))
          : line("Change", fmt::format("{:.10g}, over {}; {} moved", end, corners,
                                       counted(std::ssize(moved_columns(frontier.plan, result.x)),
                                               "column")));
  if (result.gap)
    text += line("Gap", fmt::format("{:.3g}% at most, all along the curve", 100 * *result.gap));
  if (frontier.price > 0) {
    text +=
        line("Price", fmt::format("one more unit of {} would gain {:.6g}", unit, frontier.price));
  }
  if (frontier.corners.size() > 1) text += line("In short", headline(result));
  if (frontier.whole.empty()) return text;
  text += line("Whole", best_whole_corner(frontier));
  if (frontier.whole.back()) return text;
  return text +
         line("", frontier.against
                      ? "whole plans are not searched for"
                      : "whole plans are not searched for; --hold-integers keeps the plan's");
}

/// The route that gave the proof, if routes took turns.
std::string_view winner_of(const Result& result) {
  if (row_of(result.status).kind != StatusKind::proved) return {};
  const auto last = std::find_if(result.phases.rbegin(), result.phases.rend(),
                                 [](const Phase& phase) { return phase.route != "then"; });
  return last == result.phases.rend() ? std::string_view() : last->route;
}

std::string phase_lines(const Result& result) {
  std::string text;
  for (const Phase& phase : result.phases) {
    text += line(
        "", fmt::format("{}: {}, {}{}", phase_title(phase), counted(phase.pivots, "pivot"),
                        duration(phase.seconds),
                        phase.objective != 0 ? fmt::format(", to {:.13g}", phase.objective) : ""));
  }
  const std::string_view winner = winner_of(result);
  return winner.empty() ? text : text + line("Route", fmt::format("{} gave the proof", winner));
}

std::string use_of_guess(const Model& model, const Result& result, const Options& options) {
  if (!options.guess || promise_of(model, within_reach(model, *options.guess)) == 0)
    return "set aside, as it is no nearer than a start from nothing";
  std::int64_t pivots = 0;
  bool was_followed = false;
  for (const Phase& phase : result.phases) {
    if (phase.route != "guess") continue;
    pivots += phase.pivots;
    was_followed = true;
  }
  if (!was_followed) return "led the search for a feasible start";
  const std::string_view winner = winner_of(result);
  return fmt::format("{} {}{}", winner == "guess" ? "led to the proof in" : "was followed for",
                     counted(pivots, "pivot"),
                     winner == "guess" || winner.empty() ? "" : ", but another route was sooner");
}

}  // namespace

std::string_view meaning(const Result& result) {
  switch (result.status) {
    case Status::optimal:
      return result.frontier && result.frontier->price > 0 ? "proved the best within the budget"
                                                           : "proved by the row duals";
    case Status::infeasible:
      return result.farkas.empty() ? "a lower bound is above its upper bound"
                                   : "proved by Farkas multipliers";
    case Status::unbounded:
      return "proved by an improving ray";
    case Status::within_gap:
      if (result.frontier) return "the curve is proved to be as near to the true one as was asked";
      return "the point is feasible, and as near to a proved bound as was asked";
    default:
      return result.feasible ? "the point is feasible, but not proved optimal"
                             : "no feasible point was found";
  }
}

std::string phase_title(const Phase& phase) {
  const bool is_plain =
      phase.route.empty() || phase.route == phase.name || phase.name == "steepest";
  return is_plain ? phase.name : fmt::format("{} (route {})", phase.name, phase.route);
}

std::string summary(const Model& model, const Result& result, const Options& options) {
  std::string text =
      line("Model", fmt::format("{}{} over {}, {}, {}",
                                model.name.empty() ? "" : printable(model.name) + ": ",
                                model.sense == Sense::maximize ? "maximise" : "minimise",
                                counted(model.columns(), "column"), counted(model.rows(), "row"),
                                counted(std::ssize(model.matrix.value), "nonzero")));
  text += line("Status", fmt::format("{} ({})", to_string(result.status), meaning(result)));
  if (result.feasible) {
    const bool unbounded = result.status == Status::unbounded;
    text += line("Objective", fmt::format("{:.13g}{}", result.objective + 0.0,
                                          unbounded ? " where the ray begins" : ""));
    if (!result.exact_objective.empty()) text += line("Exactly", result.exact_objective);
  }
  for (const std::string& outcome : next_objectives(model, result)) text += line("Then", outcome);
  if (result.bound && result.status != Status::optimal) {
    text += line("Bound", fmt::format("{:.13g} (proved: no point is better)", *result.bound));
    if (result.gap) text += line("Gap", fmt::format("{:.3g}%", 100 * *result.gap));
  }
  if (result.feasible) {
    const Residuals& residuals = result.residuals;
    std::string figures = fmt::format("primal {:.2g}", residuals.primal);
    if (result.status == Status::optimal) {
      figures += fmt::format(", dual {:.2g}, gap {:.2g}", residuals.dual, residuals.gap);
    }
    text += line("Residuals", figures);
    std::string rule =
        result.steepness_share < 1 ? fmt::format(", at steepness {}", result.steepness_share) : "";
    if (result.rule != Rule::steepest)
      rule += fmt::format(", by the rule {}", name_of(result.rule));
    if (options.weights == WalkWeights::balanced) rule += ", in the balanced norm";
    if (!options.own_weights.empty()) rule += ", with the given weights";
    if (result.row_weight != 1) rule += fmt::format(", with row weight {}", result.row_weight);
    if (!result.relaxation)
      text += line("Walk",
                   counted(result.steps, "step") + ", " + counted(result.pivots, "pivot") + rule);
  }
  if (!result.relaxation) text += phase_lines(result);
  if (options.guess) text += line("Guess", use_of_guess(model, result, options));
  text +=
      line("Time", fmt::format("read {}, start {}, descent {}", duration(result.seconds.read),
                               duration(result.seconds.start), duration(result.seconds.descent)));
  if (result.frontier) {
    text += frontier_lines(model, result);
  } else if (result.feasible) {
    if (options.start) {
      const auto moved = std::ssize(moved_columns(*options.start, result.x));
      text += line("Moved", counted(moved, "column") + ", from the start");
    }
    text += listing("Point", result.x, model, &Model::column_name, "--solution or --json");
  }
  if (!result.ray.empty()) text += listing("Ray", result.ray, model, &Model::column_name, "--json");
  if (!result.farkas.empty()) {
    text += listing("Farkas", result.farkas, model, &Model::row_name, "--json");
  }
  if (!result.ray.empty()) text += line("Growing", leading_names(model, result));
  if (!result.farkas.empty()) text += line("Led by", leading_names(model, result));
  if (result.status == Status::infeasible && result.held) {
    text += line("Why", "no point has the plan's values in its integer columns");
  } else if (result.status == Status::infeasible && !result.relaxation) {
    text +=
        line("Why", "circuitlp conflict MODEL finds a few constraints that cannot hold together");
    text +=
        line("To mend", "circuitlp relax MODEL finds the least loosening that makes it feasible");
  }
  for (const Table& table : ranging_tables(model, result, most_values_listed))
    text += '\n' + to_text(table);
  return text;
}

std::string advice(const Options& options) {
  if (options.method != Method::steepest || options.steepness < 1 || options.rule != Rule::steepest)
    return "";
  const bool plain =
      options.oracle == Oracle::parametric && options.directions == Directions::circuit;
  return line("Faster", fmt::format("--steepness 0.5{} still walks along circuits",
                                    plain ? "" : ", with the default oracle and directions,")) +
         line("", "--method hybrid goes for the optimum alone");
}

}  // namespace circuitlp::app
