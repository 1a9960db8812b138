#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/support/text.hpp"
#include "circuit_output.hpp"
#include "circuitlp/circuits.hpp"
#include "commands.hpp"
#include "outputs.hpp"
#include "report/report.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

constexpr int most_steps_listed = 20;
constexpr int most_columns_listed = 12;

/// Tells the walk in the model's names, passes it on to the files that want it, and shows progress.
class Narrator final : public Observer {
 public:
  Narrator(const Model& model, bool show_progress) : model_(model), line_(show_progress) {}

  std::vector<Observer*> listeners;
  std::vector<double> objectives;  ///< at each point
  std::vector<double> x;
  std::vector<std::string> stories;  ///< of the first few steps: how their columns move

  Control on_progress(const Progress& /*progress*/) override {
    if (line_.is_due()) line_.show(fmt::format("finding circuits  {:.1f} s", line_.seconds()));
    return stop_requested() ? Control::stop : Control::proceed;
  }
  Control on_start(std::span<const double> start, double objective) override {
    line_.erase();
    for (Observer* listener : listeners) listener->on_start(start, objective);
    x.assign(start.begin(), start.end());
    objectives.push_back(objective);
    return Control::proceed;
  }
  Control on_step(const Step& step) override {
    for (Observer* listener : listeners) listener->on_step(step);
    if (step.number <= most_steps_listed) stories.push_back(story(step));
    x.assign(step.x.begin(), step.x.end());
    objectives.push_back(step.objective);
    return Control::proceed;
  }
  void finish() { line_.erase(); }

 private:
  [[nodiscard]] std::string story(const Step& step) const {
    const auto shown = std::min<std::size_t>(step.columns.size(), most_columns_listed);
    std::vector<std::string> labels;
    std::size_t width = 0;
    for (std::size_t k = 0; k < shown; ++k) {
      labels.push_back(printable(model_.column_name(step.columns[k])));
      if (!step.circuit.empty()) labels.back() += " = " + abridged(step.circuit[k]);
      width = std::max(width, labels.back().size());
    }
    std::string text;
    for (std::size_t k = 0; k < shown; ++k) {
      const int j = step.columns[k];
      text += fmt::format("  {:<{}}  {:.10g} -> {:.10g}\n", labels[k], width, x[j] + 0.0,
                          step.x[j] + 0.0);
    }
    if (shown == step.columns.size()) return text;
    return text + fmt::format("  and {} more\n", step.columns.size() - shown);
  }

  const Model& model_;
  ProgressLine line_;
};

std::string verdict(const Decomposition& walk, const Narrator& narrator) {
  return fmt::format("{} from objective {:.13g} to {:.13g}",
                     counted(std::ssize(walk.terms), "sign-compatible circuit"),
                     narrator.objectives.front() + 0.0, narrator.objectives.back() + 0.0);
}

std::string listing(const Decomposition& walk, const Narrator& narrator) {
  std::string text = verdict(walk, narrator) + '\n';
  for (std::size_t k = 0; k < narrator.stories.size(); ++k) {
    const Decomposition::Term& term = walk.terms[k];
    text +=
        fmt::format("Step {}: {}steepness {:.6g}, objective {:.10g}\n{}", k + 1,
                    term.multiple.empty() ? "" : abridged(term.multiple) + " times the circuit, ",
                    term.steepness + 0.0, narrator.objectives[k + 1] + 0.0, narrator.stories[k]);
  }
  if (walk.terms.size() == narrator.stories.size()) return text;
  return text + fmt::format("and {} more (see --json or --report)\n",
                            walk.terms.size() - narrator.stories.size());
}

class WalkJson {
 public:
  WalkJson(const ModelFile& file, const Decomposition& walk, const Narrator& narrator)
      : keys_(json_keys(file.model)) {
    out_ = "{\n  \"format\": 1,\n  \"from\": ";
    append_point(walk.from);
    if (!walk.exact_from.empty()) {
      out_ += ",\n  \"exact_from\": {";
      for (std::size_t j = 0; j < keys_.size(); ++j) {
        if (walk.exact_from[j] != "0") key(keys_[j]) += json_text::quote(walk.exact_from[j]);
      }
      out_ += '}';
    }
    out_ += ",\n  \"to\": ";
    append_point(narrator.x);
    out_ += ",\n  \"steps\": [";
    for (std::size_t k = 0; k < walk.terms.size(); ++k) {
      out_ += k == 0 ? "\n    " : ",\n    ";
      append_step(walk.terms[k], narrator.objectives[k + 1]);
    }
    out_ += "\n  ],\n  " + json_warnings(file.warnings, walk.warnings) + "\n}\n";
  }

  [[nodiscard]] std::string text() && { return std::move(out_); }

 private:
  std::string& key(std::string_view text) {
    json_text::append_separator(out_);
    return out_ += text;
  }

  void append_point(std::span<const double> x) {
    out_ += '{';
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (x[j] != 0) json_text::append_number(key(keys_[j]), x[j]);
    }
    out_ += '}';
  }

  void append_step(const Decomposition::Term& term, double objective) {
    out_ += R"({"direction": {)";
    for (std::size_t k = 0; k < term.columns.size(); ++k) {
      json_text::append_number(key(keys_[term.columns[k]]), term.direction[k]);
    }
    out_ += '}';
    json_text::append_number(key(R"("length": )"), term.length);
    json_text::append_number(key(R"("steepness": )"), term.steepness);
    json_text::append_number(key(R"("objective": )"), objective);
    if (!term.circuit.empty()) {
      key(R"("circuit": {)");
      for (std::size_t k = 0; k < term.columns.size(); ++k) {
        append_integer(key(keys_[term.columns[k]]), term.circuit[k]);
      }
      out_ += R"(}, "multiple": )" + json_text::quote(term.multiple);
    }
    out_ += '}';
  }

  std::vector<std::string> keys_;
  std::string out_;
};

}  // namespace

Exit run(const WalkArguments& arguments) {
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  outputs.protect(arguments.from, "the first point");
  outputs.protect(arguments.to, "the last point");
  OutputFile* json = outputs.open(arguments.json, "--json");
  OutputFile* trace = outputs.open(arguments.trace, "--trace");
  OutputFile* report = outputs.open(arguments.report, "--report");

  const bool exact = arguments.options.exact;
  ModelFile file = load_model(arguments.model, arguments.sense, {.exact = exact});
  const Model& model = file.model;
  const std::vector<double> from = load_point(arguments.from, file);
  const std::vector<double> to = load_point(arguments.to, file);

  Narrator narrator(model, !arguments.quiet);
  std::optional<TraceWriter> writer;
  if (trace != nullptr) {
    narrator.listeners.push_back(
        &writer.emplace(model, *trace, TraceOptions{.every_correction = exact}));
  }
  Recording recording(model);
  if (report != nullptr) narrator.listeners.push_back(&recording);
  defer_interrupts();
  const Decomposition result = walk(model, from, to, arguments.options, &narrator);
  narrator.finish();
  for (const std::string& warning : result.warnings) print_warning(warning);
  if (result.outcome != Outcome::complete) {
    const bool may_help = result.outcome == Outcome::numerical_failure && !exact;
    print_error(fmt::format("no walk was found: {}{}", result.message,
                            may_help ? "; --exact makes no rounding errors" : ""));
    return exit_for(result.outcome);
  }
  outputs.write(json, [&] { return WalkJson(file, result, narrator).text(); });
  if (!arguments.quiet) outputs.print(listing(result, narrator));
  outputs.write(report, [&] {
    return walk_report(model, recording, verdict(result, narrator) + '.', result.warnings);
  });
  return outputs.finish() ? Exit::success : Exit::bad_input;
}

}  // namespace circuitlp::app
