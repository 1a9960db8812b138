#include "narrator.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/support/text.hpp"
#include "circuit_output.hpp"
#include "signals.hpp"

namespace circuitlp::app {
namespace {

constexpr int most_steps_listed = 20;
constexpr int most_columns_listed = 12;

std::string& append_key(std::string& out, std::string_view key) {
  json_text::append_separator(out);
  return out += key;
}

void append_point(std::string& out, std::span<const std::string> keys, std::span<const double> x) {
  out += '{';
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (x[j] != 0) json_text::append_number(append_key(out, keys[j]), x[j]);
  }
  out += '}';
}

void append_step(std::string& out, std::span<const std::string> keys,
                 const Decomposition::Term& term, double objective,
                 std::span<const std::string> exact_values) {
  out += R"({"direction": {)";
  for (std::size_t k = 0; k < term.columns.size(); ++k) {
    json_text::append_number(append_key(out, keys[term.columns[k]]), term.direction[k]);
  }
  out += '}';
  json_text::append_number(append_key(out, R"("length": )"), term.length);
  json_text::append_number(append_key(out, R"("steepness": )"), term.steepness);
  json_text::append_number(append_key(out, R"("objective": )"), objective);
  if (!term.circuit.empty()) {
    append_circuit(append_key(out, R"("circuit": )"), keys, term.columns, term.circuit);
    append_key(out, R"("multiple": )") += json_text::quote(term.multiple);
    append_key(out, R"("exact_length": )") += json_text::quote(term.exact_length);
    append_key(out, R"("exact_steepness": )") += json_text::quote(term.exact_steepness);
    append_key(out, R"("exact_values": {)");
    for (std::size_t k = 0; k < term.columns.size(); ++k) {
      append_key(out, keys[term.columns[k]]) += json_text::quote(exact_values[k]);
    }
    out += '}';
  }
  out += '}';
}

}  // namespace

Control Narrator::on_progress(const Progress& /*progress*/) {
  if (line_.is_due()) line_.show(fmt::format("{}  {:.1f} s", task_, line_.seconds()));
  return stop_requested() ? Control::stop : Control::proceed;
}

Control Narrator::on_start(std::span<const double> start, double objective) {
  line_.erase();
  for (Observer* listener : listeners) listener->on_start(start, objective);
  x_.assign(start.begin(), start.end());
  objectives_.push_back(objective);
  return Control::proceed;
}

Control Narrator::on_step(const Step& step) {
  for (Observer* listener : listeners) listener->on_step(step);
  if (step.number <= most_steps_listed) stories_.push_back(story(step));
  x_.assign(step.x.begin(), step.x.end());
  objectives_.push_back(step.objective);
  std::vector<std::string>& values = exact_values_.emplace_back();
  if (!step.exact_x.empty()) {
    for (const int j : step.columns) values.push_back(step.exact_x[j]);
  }
  return Control::proceed;
}

std::string Narrator::story(const Step& step) const {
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
    text += fmt::format("  {:<{}}  {:.10g} -> {:.10g}\n", labels[k], width, x_[j] + 0.0,
                        step.x[j] + 0.0);
  }
  if (shown == step.columns.size()) return text;
  return text + fmt::format("  and {} more\n", step.columns.size() - shown);
}

std::string Narrator::course() const {
  return fmt::format("from objective {:.13g} to {:.13g}", objectives_.front() + 0.0,
                     objectives_.back() + 0.0);
}

std::string Narrator::listing(const Decomposition& walk) const {
  std::string text;
  for (std::size_t k = 0; k < stories_.size(); ++k) {
    const Decomposition::Term& term = walk.terms[k];
    text +=
        fmt::format("Step {}: {}steepness {:.6g}, objective {:.10g}\n{}", k + 1,
                    term.multiple.empty() ? "" : abridged(term.multiple) + " times the circuit, ",
                    term.steepness + 0.0, objectives_[k + 1] + 0.0, stories_[k]);
  }
  if (walk.terms.size() == stories_.size()) return text;
  return text + fmt::format("and {} more (see --json)\n", walk.terms.size() - stories_.size());
}

std::string Narrator::json_members(const Decomposition& walk) const {
  const std::vector<std::string> keys = json_keys(model_);
  std::string out = "\n  \"from\": ";
  append_point(out, keys, walk.from);
  if (!walk.exact_from.empty()) {
    append_exact_point(out += ",\n  \"exact_from\": ", keys, walk.exact_from);
  }
  append_point(out += ",\n  \"to\": ", keys, x_);
  out += ",\n  \"steps\": [";
  for (std::size_t k = 0; k < walk.terms.size(); ++k) {
    out += k == 0 ? "\n    " : ",\n    ";
    append_step(out, keys, walk.terms[k], objectives_[k + 1], exact_values_[k]);
  }
  return out + "\n  ],";
}

}  // namespace circuitlp::app
