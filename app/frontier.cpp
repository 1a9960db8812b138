#include "circuitlp/frontier.hpp"

#include <filesystem>
#include <optional>

#include "circuitlp/io.hpp"
#include "circuitlp/output.hpp"
#include "commands.hpp"
#include "frontier_tables.hpp"
#include "monitor.hpp"
#include "outputs.hpp"
#include "report/report.hpp"
#include "summary.hpp"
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

}  // namespace

Exit run(const FrontierArguments& arguments) {
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  outputs.protect(arguments.from, "the plan");
  if (names_a_file(arguments.weights)) outputs.protect(arguments.weights, "the weights");
  outputs.protect(arguments.weights_down, "the downward weights");
  const Outputs::ResultFiles files{outputs.open(arguments.json, "--json"),
                                   outputs.open(arguments.solution, "--solution"),
                                   outputs.open(arguments.trace, "--trace")};
  OutputFile* csv = outputs.open(arguments.csv, "--csv");
  OutputFile* report = outputs.open(arguments.report, "--report");

  const Stopwatch reading;
  ModelFile file = load_model(arguments.model, arguments.sense);
  const Model& model = file.model;
  const std::vector<double> plan =
      load_point(arguments.from, file, {.ignore_unknown = arguments.ignore_unknown});
  const FrontierOptions options = options_of(arguments, file);
  const double read_seconds = reading.seconds();

  std::optional<TraceWriter> writer;
  if (files.trace != nullptr) writer.emplace(model, *files.trace);
  Recording recording(model);
  std::vector<double> first;
  defer_interrupts();
  Result result = [&] {
    Monitor monitor(writer ? &*writer : nullptr, report != nullptr ? &recording : nullptr, outputs,
                    !arguments.quiet);
    Result traced = frontier(model, plan, options, &monitor);
    first = monitor.start();
    return traced;
  }();
  result.seconds.read = read_seconds;

  outputs.write_result(file, result, files, arguments.solution);
  outputs.write(csv, [&] { return corners_csv(*result.frontier); });
  if (!arguments.quiet) {
    std::string text = summary(model, result);
    if (!result.frontier->corners.empty()) {
      for (const Table& table : frontier_tables(model, result, first, most_moves_listed)) {
        text += '\n' + to_text(table);
      }
    }
    outputs.print(text);
  }
  outputs.write(report, [&] { return frontier_report(model, result, recording); });
  return outputs.finish() ? exit_for(result.status) : Exit::bad_input;
}

}  // namespace circuitlp::app
