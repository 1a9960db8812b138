#include <fmt/core.h>

#include <optional>

#include "base/support/text.hpp"
#include "circuit_output.hpp"
#include "circuitlp/circuits.hpp"
#include "commands.hpp"
#include "narrator.hpp"
#include "outputs.hpp"
#include "report/report.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

std::vector<std::string> as_text(const PointFile& point) {
  if (!point.exact_values.empty()) return point.exact_values;
  std::vector<std::string> text;
  text.reserve(point.values.size());
  for (const double value : point.values) text.push_back(fmt::format("{}", value));
  return text;
}

template <class Point>
Decomposition find_walk(const Model& model, const Point& from, const Point& to,
                        const WalkArguments& arguments, Observer& observer) {
  if (!arguments.shortest) return walk(model, from, to, arguments.options, &observer);
  SearchOptions limits = arguments.search;
  limits.time_limit = arguments.options.time_limit;
  return shortest_walk(model, from, to, limits, &observer);
}

}  // namespace

Exit run(const WalkArguments& arguments) {
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  outputs.protect(arguments.from, "the first point");
  outputs.protect(arguments.to, "the last point");
  OutputFile* json = outputs.open(arguments.json, "--json");
  OutputFile* trace = outputs.open(arguments.trace, "--trace");
  OutputFile* report = outputs.open(arguments.report, "--report");

  const bool exact = arguments.options.exact || arguments.shortest;
  ModelFile file = load_model(arguments.model, arguments.sense, {.exact = exact});
  const Model& model = file.model;
  const PointFile from = load_point_file(arguments.from, file);
  const PointFile to = load_point_file(arguments.to, file);

  Narrator narrator(model, arguments.shortest ? "searching" : "finding circuits", !arguments.quiet);
  std::optional<TraceWriter> writer;
  if (trace != nullptr) {
    narrator.listeners.push_back(
        &writer.emplace(model, *trace, TraceOptions{.every_correction = exact}));
  }
  Recording recording(model);
  if (report != nullptr) narrator.listeners.push_back(&recording);
  defer_interrupts();
  const bool has_fractions = !from.exact_values.empty() || !to.exact_values.empty();
  const Decomposition result =
      exact && has_fractions ? find_walk(model, as_text(from), as_text(to), arguments, narrator)
                             : find_walk(model, from.values, to.values, arguments, narrator);
  narrator.finish();
  for (const std::string& warning : result.warnings) print_warning(warning);
  if (result.outcome != Outcome::complete) {
    const bool may_help = result.outcome == Outcome::numerical_failure && !exact;
    print_error(
        fmt::format("no walk was found: {}{}", result.message,
                    may_help ? "; --exact makes no rounding errors" : flag_for(result.message)));
    return exit_for(result.outcome);
  }
  const std::string verdict =
      arguments.shortest
          ? fmt::format("The shortest walk {} has {}", narrator.course(),
                        counted(std::ssize(result.terms), "maximal step"))
          : fmt::format("{} {}", counted(std::ssize(result.terms), "sign-compatible circuit"),
                        narrator.course());
  outputs.write(
      json, [&] { return json_document(narrator.json_members(result), file, result.warnings); });
  if (!arguments.quiet) outputs.print(verdict + '\n' + narrator.listing(result));
  outputs.write(report,
                [&] { return walk_report(model, recording, verdict + '.', result.warnings); });
  return outputs.finish() ? Exit::success : Exit::bad_input;
}

}  // namespace circuitlp::app
