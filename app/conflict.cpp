#include "circuitlp/conflict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/support/text.hpp"
#include "circuitlp/io.hpp"
#include "commands.hpp"
#include "monitor.hpp"
#include "outputs.hpp"
#include "summary.hpp"

namespace circuitlp::app {
namespace {

constexpr int most_terms_shown = 12;
constexpr std::size_t most_lines_shown = 60;

/// Each row as a sum, such as "3 x - y".
std::vector<std::string> sums_of(const Model& model) {
  std::vector<std::string> sums(model.rows());
  std::vector<int> terms(model.rows());
  for (int j = 0; j < model.columns(); ++j) {
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      const double value = model.matrix.value[k];
      std::string& sum = sums[model.matrix.index[k]];
      if (++terms[model.matrix.index[k]] > most_terms_shown) continue;
      sum += sum.empty() ? (value < 0 ? "-" : "") : (value < 0 ? " - " : " + ");
      if (std::abs(value) != 1) sum += fmt::format("{:.10g} ", std::abs(value));
      sum += printable(model.column_name(j));
    }
  }
  for (int i = 0; i < model.rows(); ++i) {
    if (terms[i] == 0) sums[i] = "0";
    if (terms[i] > most_terms_shown)
      sums[i] += fmt::format(" + ({} more)", terms[i] - most_terms_shown);
  }
  return sums;
}

void add_sides(std::vector<std::string>& lines, const std::string& what, double lower,
               double upper) {
  if (lower > -infinity) lines.push_back(fmt::format("  {} >= {:.10g}\n", what, lower + 0.0));
  if (upper < infinity) lines.push_back(fmt::format("  {} <= {:.10g}\n", what, upper + 0.0));
}

std::string section(std::string title, const std::vector<std::string>& lines) {
  if (lines.empty()) return "";
  for (std::size_t k = 0; k < std::min(lines.size(), most_lines_shown); ++k) title += lines[k];
  if (lines.size() <= most_lines_shown) return title;
  return title +
         fmt::format("  and {} more (see --output or --json)\n", lines.size() - most_lines_shown);
}

std::string listing(const Model& system, bool irreducible) {
  const std::vector<std::string> sums = sums_of(system);
  std::vector<std::string> rows;
  std::vector<std::string> bounds;
  for (int i = 0; i < system.rows(); ++i) {
    add_sides(rows, printable(system.row_name(i)) + ": " + sums[i], system.row_lower[i],
              system.row_upper[i]);
  }
  for (int j = 0; j < system.columns(); ++j) {
    add_sides(bounds, printable(system.column_name(j)), system.column_lower[j],
              system.column_upper[j]);
  }
  return fmt::format("The model is infeasible: {} and {} cannot hold together.\n{}\n",
                     counted(system.rows(), "row"), counted(std::ssize(bounds), "bound"),
                     irreducible
                         ? "Without any one of them, the others can."
                         : "This conflict is not irreducible: a smaller one may lie within it.") +
         section("Rows\n", rows) + section("Bounds\n", bounds);
}

}  // namespace

Exit run(const ConflictArguments& arguments) {
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  OutputFile* json = outputs.open(arguments.json, "--json");
  outputs.open(arguments.output, "--output");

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
    const Model system = conflict_model(file.model, *result.conflict);
    text = listing(system, result.conflict->irreducible);
    outputs.attempt([&] {
      if (arguments.output.empty()) return;
      for (const std::string& warning : write_model(arguments.output, system))
        print_warning(warning);
    });
  }
  if (!arguments.quiet) outputs.print(text);
  if (!outputs.finish()) return Exit::bad_input;
  if (result.conflict && !result.conflict->irreducible) return Exit::stopped;
  return result.feasible ? Exit::success : exit_for(result.status);
}

}  // namespace circuitlp::app
