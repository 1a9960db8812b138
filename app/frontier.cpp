#include "circuitlp/frontier.hpp"

#include <filesystem>
#include <optional>

#include "base/model/held.hpp"
#include "circuitlp/io.hpp"
#include "circuitlp/output.hpp"
#include "commands.hpp"
#include "monitor.hpp"
#include "outputs.hpp"
#include "report/frontier_tables.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

constexpr int most_moves_listed = 8;

bool names_a_file(const std::string& weights) { return weights != "columns" && weights != "paper"; }

FrontierOptions options_of(const FrontierArguments& arguments, ModelFile& file) {
  FrontierOptions options = arguments.options;
  options.keep_segments = false;
  const PointOptions reading{
      .weights = true, .rows = true, .ignore_unknown = arguments.ignore_unknown};
  if (arguments.weights == "paper") options.weights = Weights::paper;
  if (names_a_file(arguments.weights)) {
    std::error_code error;
    if (arguments.weights != "-" && !std::filesystem::exists(arguments.weights, error)) {
      throw InputError("--weights: '" + arguments.weights + "' is not columns, paper or a file");
    }
    const std::vector<double> weights = load_point(arguments.weights, file, reading);
    const auto rows = weights.begin() + file.model.columns();
    options.column_weights.emplace(weights.begin(), rows);
    options.row_weights.emplace(rows, weights.end());
  }
  if (!arguments.weights_down.empty()) {
    options.weights_down = load_point(arguments.weights_down, file, reading);
  }
  return options;
}

void check_frontier_usage(const FrontierArguments& arguments) {
  const FrontierOptions& options = arguments.options;
  if (!options.against) {
    if (arguments.from.empty()) throw UsageError("--from is required, unless there is --against");
    if (options.budget < 0)
      throw UsageError("--budget: expected a number from 0 up, unless there is --against");
    return;
  }
  const char* flag = !arguments.from.empty()           ? "--from"
                     : arguments.weights != "columns"  ? "--weights"
                     : !arguments.weights_down.empty() ? "--weights-down"
                     : options.hold_integers           ? "--hold-integers"
                     : !arguments.moves.empty()        ? "--moves"
                                                       : nullptr;
  if (flag != nullptr) throw UsageError(std::string("--against takes no plan, and so no ") + flag);
}

}  // namespace

Exit run(const FrontierArguments& arguments) {
  check_frontier_usage(arguments);
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  outputs.protect(arguments.from, "the plan");
  if (names_a_file(arguments.weights)) outputs.protect(arguments.weights, "the weights");
  outputs.protect(arguments.weights_down, "the downward weights");
  const Outputs::ResultFiles files{outputs.open(arguments.json, "--json"),
                                   outputs.open(arguments.solution, "--solution"),
                                   outputs.open(arguments.trace, "--trace")};
  OutputFile* csv = outputs.open(arguments.csv, "--csv");
  OutputFile* moves = outputs.open(arguments.moves, "--moves");
  OutputFile* report = outputs.open(arguments.report, "--report");

  const Stopwatch reading;
  ModelFile file = load_model(arguments.model, arguments.sense,
                              {.keep_free_rows = arguments.options.against.has_value()},
                              arguments.options.hold_integers);
  const Model& model = file.model;
  std::vector<double> plan;
  if (!arguments.from.empty())
    plan = load_point(arguments.from, file, {.ignore_unknown = arguments.ignore_unknown});
  const FrontierOptions options = options_of(arguments, file);
  const double read_seconds = reading.seconds();

  std::optional<TraceWriter> writer;
  if (files.trace != nullptr) writer.emplace(model, *files.trace);
  Recording recording(model);
  FrontierLog log(options.hold_integers ? Held(model, plan, "the plan").rounded(plan) : plan,
                  report != nullptr ? &recording : nullptr);
  defer_interrupts();
  Result result = [&] {
    Monitor monitor(writer ? &*writer : nullptr, &log, outputs, !arguments.quiet);
    return frontier(model, plan, options, &monitor);
  }();
  result.seconds.read = read_seconds;

  outputs.write_result(file, result, files, arguments.solution);
  outputs.write(csv, [&] { return corners_csv(*result.frontier); });
  outputs.write_moves(moves, model, result.frontier->plan, result);
  if (!arguments.quiet) {
    std::string text = summary(model, result);
    if (!result.frontier->corners.empty()) {
      for (const Table& table : frontier_tables(model, result, log, most_moves_listed)) {
        text += '\n' + to_text(table);
      }
    }
    outputs.print(text);
  }
  outputs.write(report, [&] {
    return frontier_report(model, result, recording, log, file_title(arguments.model));
  });
  return outputs.finish() ? exit_for(result.status) : Exit::bad_input;
}

}  // namespace circuitlp::app
