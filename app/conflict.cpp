#include "circuitlp/conflict.hpp"

#include "circuitlp/io.hpp"
#include "commands.hpp"
#include "monitor.hpp"
#include "outputs.hpp"
#include "report/conflict_text.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"

namespace circuitlp::app {

Exit run(const ConflictArguments& arguments) {
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  OutputFile* json = outputs.open(arguments.json, "--json");
  outputs.open(arguments.output, "--output");
  OutputFile* report = outputs.open(arguments.report, "--report");

  const Stopwatch reading;
  const ModelFile file = load_model(arguments.model);
  const double read_seconds = reading.seconds();
  defer_interrupts();
  Result result = [&] {
    Monitor monitor(nullptr, nullptr, outputs, !arguments.quiet);
    return conflict(file.model, arguments.options, &monitor);
  }();
  result.seconds.read = read_seconds;
  if (!result.conflict && !arguments.output.empty()) {
    result.warnings.push_back("there is no conflict, so " + arguments.output + " was not written");
  }
  outputs.write_result(file, result, {json}, "");

  std::string text = result.feasible ? "The model is feasible, so it has no conflict.\n"
                                     : summary(file.model, result);
  if (result.conflict) {
    Model system = conflict_model(file.model, *result.conflict);
    system.integer.clear();  // the conflict is of the relaxation, which has been warned of
    text = conflict_text(system, result.conflict->irreducible) +
           "circuitlp relax MODEL finds the least loosening that mends this conflict and all "
           "others.\n";
    outputs.attempt([&] {
      if (arguments.output.empty()) return;
      for (const std::string& warning : write_model(arguments.output, system))
        print_warning(warning);
    });
  }
  if (!arguments.quiet) outputs.print(text);
  outputs.write(report,
                [&] { return conflict_report(file.model, result, file_title(arguments.model)); });
  if (!outputs.finish()) return Exit::bad_input;
  if (result.conflict && !result.conflict->irreducible) return Exit::stopped;
  return result.feasible ? Exit::success : exit_for(result.status);
}

}  // namespace circuitlp::app
