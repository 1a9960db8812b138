#include "circuitlp/circuits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "base/support/text.hpp"
#include "circuit_output.hpp"
#include "commands.hpp"
#include "measures.hpp"
#include "outputs.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

constexpr std::int64_t most_circuits_listed = 100;

/// In pieces, since a million circuits make a large text.
void write_json(OutputFile& file, const ModelFile& read, const Circuits& circuits, bool at_point) {
  constexpr std::size_t piece = 1 << 18;
  const std::vector<std::string> keys = json_keys(read.model);
  std::string out = "{\n  \"format\": 1,\n  \"circuits\": [";
  for (std::int64_t i = 0; i < circuits.size(); ++i) {
    out += i == 0 ? "\n    {" : ",\n    {";
    for (std::int64_t k = circuits.start[i]; k < circuits.start[i + 1]; ++k) {
      json_text::append_separator(out);
      out += keys[circuits.column[k]];
      append_integer(out, circuits.text(k));
    }
    out += '}';
    if (out.size() < piece) continue;
    file.write(out);
    out.clear();
  }
  out += "\n  ],\n  ";
  if (at_point) {
    out += R"("steepness": [)";
    for (const double steepness : circuits.steepness) {
      json_text::append_separator(out);
      json_text::append_number(out, steepness);
    }
    const auto count = [](std::int64_t value) {
      return value < 0 ? "null" : std::to_string(value);
    };
    out += fmt::format(
        "],\n  \"dimension\": {},\n  \"steepness_values\": {},\n  \"step_bound\": {},\n  ",
        circuits.dimension, count(circuits.steepness_values), count(circuits.step_bound));
  }
  file.write(out + json_warnings(read.warnings, circuits.warnings) + "\n}\n");
  file.commit();
}

/// The circuits to list: the steepest at a point, and otherwise those that move fewest columns.
std::vector<std::int64_t> listed(const Circuits& circuits, bool at_point) {
  std::vector<std::int64_t> order(circuits.size());
  std::iota(order.begin(), order.end(), 0);
  const auto shown = std::min(circuits.size(), most_circuits_listed);
  const auto comes_first = [&](std::int64_t a, std::int64_t b) {
    const auto support = [&](std::int64_t i) {
      return std::span(circuits.column)
          .subspan(circuits.start[i], circuits.start[i + 1] - circuits.start[i]);
    };
    if (support(a).size() != support(b).size()) return support(a).size() < support(b).size();
    if (std::ranges::equal(support(a), support(b))) return a < b;
    return std::ranges::lexicographical_compare(support(a), support(b));
  };
  if (!at_point) std::ranges::partial_sort(order, order.begin() + shown, comes_first);
  order.resize(shown);
  return order;
}

std::string listing(const Model& model, const Circuits& circuits, bool at_point) {
  std::string text = counted(circuits.size(), "circuit");
  if (at_point) {
    text += fmt::format(" strictly feasible at the point{}\n",
                        circuits.size() > 0 ? ", by steepness" : "");
  } else {
    text += ", counting g and -g as one\n";
  }
  for (const std::int64_t i : listed(circuits, at_point)) {
    text += at_point ? fmt::format("{:>14.8g}  ", circuits.steepness[i]) : "  ";
    for (std::int64_t k = circuits.start[i]; k < circuits.start[i + 1]; ++k) {
      text +=
          fmt::format("{}{} = {}", k == circuits.start[i] ? "" : ", ",
                      printable(model.column_name(circuits.column[k])), abridged(circuits.text(k)));
    }
    text += '\n';
  }
  if (circuits.size() > most_circuits_listed) {
    text += fmt::format("  and {} more (see --json)\n", circuits.size() - most_circuits_listed);
  }
  if (!at_point || circuits.step_bound < 0) return text;
  return text +
         fmt::format("Steepest descent takes at most {}: dimension {} times {} of steepness\n",
                     counted(circuits.step_bound, "step"), circuits.dimension,
                     counted(circuits.steepness_values, "value"));
}

}  // namespace

Exit run(const CircuitsArguments& arguments) {
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  outputs.protect(arguments.at, "the point");
  OutputFile* json = outputs.open(arguments.json, "--json");
  ModelFile file = load_model(arguments.model, arguments.sense, {.exact = true});
  if (arguments.diameter || arguments.imbalance) return measure(arguments, file, outputs, json);
  EnumerationOptions options = arguments.options;
  const bool at_point = !arguments.at.empty();
  if (at_point) {
    PointFile point = load_point_file(arguments.at, file);
    if (point.exact_values.empty()) {
      options.at = std::move(point.values);
    } else {
      options.exact_at = std::move(point.exact_values);
    }
  }

  defer_interrupts();
  ProgressLine line(!arguments.quiet);
  options.on_progress = [&](const EnumerationProgress& progress) {
    if (line.is_due()) {
      line.show(fmt::format("stage {} of {}  {}  {:.1f} s", progress.stage, progress.stages,
                            counted(progress.circuits, "circuit"), line.seconds()));
    }
    return stop_requested() ? Control::stop : Control::proceed;
  };
  const Circuits circuits = enumerate_circuits(file.model, options);
  line.erase();
  if (circuits.outcome != Outcome::complete) {
    print_error(
        fmt::format("no circuits were listed: {}{}", circuits.message, flag_for(circuits.message)));
    return exit_for(circuits.outcome);
  }
  for (const std::string& warning : circuits.warnings) print_warning(warning);
  if (json != nullptr) outputs.attempt([&] { write_json(*json, file, circuits, at_point); });
  if (!arguments.quiet) outputs.print(listing(file.model, circuits, at_point));
  return outputs.finish() ? Exit::success : Exit::bad_input;
}

}  // namespace circuitlp::app
