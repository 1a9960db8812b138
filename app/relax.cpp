#include "circuitlp/relax.hpp"

#include "base/support/text.hpp"
#include "circuitlp/io.hpp"
#include "commands.hpp"
#include "monitor.hpp"
#include "outputs.hpp"
#include "report/relaxation_tables.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"

namespace circuitlp::app {

Exit run(const RelaxArguments& arguments) {
  constexpr int most_shown = 10;
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  outputs.protect(arguments.weights, "the weights");
  const Outputs::ResultFiles files{outputs.open(arguments.json, "--json"),
                                   outputs.open(arguments.solution, "--solution")};
  outputs.open(arguments.output, "--output");
  OutputFile* report = outputs.open(arguments.report, "--report");

  const Stopwatch reading;
  ModelFile file = load_model(arguments.model, arguments.sense);
  const Model& model = file.model;
  RelaxOptions options = arguments.options;
  if (!arguments.weights.empty()) options.weights = load_weights(arguments.weights, file);
  const double read_seconds = reading.seconds();
  defer_interrupts();
  Result result;
  try {
    Monitor monitor(nullptr, nullptr, outputs, !arguments.quiet);
    result = relax(model, options, &monitor);
  } catch (const InputError& error) {
    throw InputError(printable(arguments.weights) + ": " + error.what());
  }
  result.seconds.read = read_seconds;

  if (!result.feasible && !arguments.output.empty()) {
    result.warnings.push_back("there is no loosening, so " + arguments.output + " was not written");
  }
  outputs.write_result(file, result, files, arguments.solution);
  outputs.attempt([&] {
    if (arguments.output.empty() || !result.feasible) return;
    const Model loosened = relaxed_model(model, *result.relaxation);
    for (const std::string& warning :
         write_model(arguments.output, loosened, {.keep_integers = true}))
      print_warning(warning);
  });
  if (!arguments.quiet) {
    std::string text = relaxation_verdict(result) + "\n\n";
    for (const Table& table : relaxation_tables(model, *result.relaxation, most_shown))
      text += to_text(table) + '\n';
    if (!result.relaxation->moves.empty()) text += "With those bounds loosened:\n";
    outputs.print(text + summary(model, result));
  }
  outputs.write(report,
                [&] { return relaxation_report(model, result, file_title(arguments.model)); });
  return outputs.finish() ? exit_for(result.status) : Exit::bad_input;
}

}  // namespace circuitlp::app
