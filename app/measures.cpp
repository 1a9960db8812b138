#include "measures.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/support/text.hpp"
#include "base/support/watch.hpp"
#include "circuit_output.hpp"
#include "narrator.hpp"
#include "signals.hpp"

namespace circuitlp::app {
namespace {

/// What has been measured so far, for people and as members of a JSON object.
struct Findings {
  std::string text;
  std::string members;
  std::vector<std::string> warnings;
};

Exit report_failure(std::string_view what, Outcome outcome, const std::string& message) {
  print_error(fmt::format("no {} was found: {}{}", what, message, flag_for(message)));
  return exit_for(outcome);
}

void add_imbalance(const Model& model, const Imbalance& imbalance, Findings& findings) {
  findings.text += "The circuit imbalance is " + abridged(imbalance.ratio);
  for (std::size_t k = 0; k < imbalance.columns.size(); ++k) {
    findings.text += fmt::format("{}{} = {}", k == 0 ? ", as in the circuit " : ", ",
                                 printable(model.column_name(imbalance.columns[k])),
                                 abridged(imbalance.circuit[k]));
  }
  findings.text += '\n';
  findings.members +=
      fmt::format("\n  \"imbalance\": \"{}\",\n  \"imbalance_circuit\": ", imbalance.ratio);
  append_circuit(findings.members, json_keys(model), imbalance.columns, imbalance.circuit);
  findings.members += ',';
  findings.warnings = imbalance.warnings;
}

void add_diameter(const Model& model, const Diameter& diameter, const Narrator& narrator,
                  Findings& findings) {
  const Decomposition& walk = diameter.walk;
  const std::size_t count = diameter.vertices.size();
  findings.text += fmt::format("The circuit diameter is {}, over {} {}\n", walk.terms.size(), count,
                               count == 1 ? "vertex" : "vertices");
  std::string start;
  for (int j = 0; j < model.columns(); ++j) {
    if (walk.exact_from[j] == "0") continue;
    start += fmt::format("{}{} = {}", start.empty() ? "" : ", ", printable(model.column_name(j)),
                         abridged(walk.exact_from[j]));
  }
  if (!walk.terms.empty()) {
    findings.text +=
        fmt::format("No walk between the ends of this one is shorter. It starts at {}\n{}",
                    start.empty() ? "0" : start, narrator.listing(walk));
  }

  std::string& out = findings.members;
  out += fmt::format("\n  \"diameter\": {},{}\n  \"vertices\": [", walk.terms.size(),
                     narrator.json_members(walk));
  const std::vector<std::string> keys = json_keys(model);
  for (std::size_t k = 0; k < count; ++k) {
    append_exact_point(out += k == 0 ? "\n    " : ",\n    ", keys, diameter.vertices[k]);
  }
  out += "\n  ],";
  findings.warnings = walk.warnings;
}

}  // namespace

Exit measure(const CircuitsArguments& arguments, const ModelFile& file, Outputs& outputs,
             OutputFile* json) {
  const Model& model = file.model;
  const Stopwatch clock;
  const auto limits = [&] {
    return SearchOptions{arguments.options.max_circuits, arguments.max_points,
                         std::max(0.0, arguments.options.time_limit - clock.seconds())};
  };
  defer_interrupts();
  Narrator narrator(model, "searching", !arguments.quiet);
  Findings findings;
  if (arguments.imbalance) {
    const Imbalance imbalance = circuit_imbalance(model, limits(), &narrator);
    narrator.finish();
    if (imbalance.outcome != Outcome::complete)
      return report_failure("imbalance", imbalance.outcome, imbalance.message);
    add_imbalance(model, imbalance, findings);
  }
  if (arguments.diameter) {
    const Diameter diameter = circuit_diameter(model, limits(), &narrator);
    narrator.finish();
    if (diameter.walk.outcome != Outcome::complete) {
      if (!arguments.quiet) outputs.print(findings.text);
      return report_failure("diameter", diameter.walk.outcome, diameter.walk.message);
    }
    add_diameter(model, diameter, narrator, findings);
  }
  for (const std::string& warning : findings.warnings) print_warning(warning);
  outputs.write(json, [&] { return json_document(findings.members, file, findings.warnings); });
  if (!arguments.quiet) outputs.print(findings.text);
  return outputs.finish() ? Exit::success : Exit::bad_input;
}

}  // namespace circuitlp::app
