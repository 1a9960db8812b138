#include "circuitlp/generate.hpp"

#include "circuitlp/io.hpp"
#include "circuitlp/output.hpp"
#include "commands.hpp"
#include "terminal.hpp"

namespace circuitlp::app {

Exit run(const GenerateArguments& arguments) {
  const OutputFile writable(arguments.output);  // throws before the work is done
  Model model;
  try {
    model = generate(arguments.family, arguments.options);
  } catch (const InputError& error) {
    throw UsageError(error.what());
  }
  for (const std::string& warning : write_model(arguments.output, model)) print_warning(warning);
  return Exit::success;
}

}  // namespace circuitlp::app
