#include "bench/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "terminal.hpp"

namespace circuitlp::app {
namespace {

using Line = Comparison::Line;
using Measure = double (*)(const Record&);

constexpr double same_optimum = 1e-6;  // relative to 1 + its size

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

std::string joined(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : ", ") + word;
  return text;
}

double total_seconds(const Record& run) { return run.seconds; }
double total_ms(const Record& run) { return 1000 * run.seconds; }
double step_ms(const Record& run) { return total_ms(run) / std::max<double>(run.steps, 1); }
double first_ms(const Record& run) { return 1000 * run.first_direction; }
double phase_one_ms(const Record& run) { return 1000 * run.first_phase_one; }
double phase_two_ms(const Record& run) { return first_ms(run) - phase_one_ms(run); }
double steps(const Record& run) { return static_cast<double>(run.steps); }
double pivots(const Record& run) { return static_cast<double>(run.pivots); }

/// Builds a table with a column for each of some variants, which are known by their indices.
class Columns {
 public:
  using Filter = std::function<bool(int)>;

  Columns(const Comparison& comparison, std::string title, const Filter& shown = {})
      : comparison_(comparison) {
    table.title = std::move(title);
    for (int v = 0; v < std::ssize(comparison.variants); ++v) {
      if (!shown || shown(v)) shown_.push_back(v);
    }
    add("", [&](int v) { return std::string(comparison.variants[v].name); });
    for (const Line& line : comparison.lines) {
      const auto is_solved = [](const Record* run) { return run != nullptr && run->is_solved(); };
      if (std::ranges::all_of(line.runs, is_solved)) {
        common.push_back(&line);
      } else {
        left_out_.push_back(line.label);
      }
    }
  }

  void add(const std::string& label, const std::function<std::string(int)>& cell) {
    auto& row = table.rows.emplace_back(1, label);
    for (const int v : shown_) row.push_back(cell(v));
  }

  /// A row of means and a row of medians.
  void add_averages(const std::string& label,
                    const std::function<std::vector<double>(int)>& sample) {
    for (const bool is_mean : {true, false}) {
      add((is_mean ? "Mean " : "Median ") + label, [&](int v) {
        const std::vector<double> values = sample(v);
        return values.empty() ? "-" : figure(is_mean ? mean(values) : median(values));
      });
    }
  }

  /// Likewise, over the models that every variant solved.
  void add_measure(const std::string& label, Measure measure, const Filter& applies = {}) {
    add_averages(label, [&](int v) {
      std::vector<double> values;
      if (applies && !applies(v)) return values;
      for (const Line* line : common) values.push_back(measure(*line->runs[v]));
      return values;
    });
  }

  void explain_sample() {
    std::string note = fmt::format("Over the {} of {} that every variant solved.", common.size(),
                                   counted(std::ssize(comparison_.lines), "model"));
    if (!left_out_.empty()) note += " Left out: " + joined(left_out_) + ".";
    table.notes.push_back(note);
  }

  Table table;
  std::vector<const Line*> common;  ///< the models that every variant solved

 private:
  const Comparison& comparison_;
  std::vector<int> shown_;
  std::vector<std::string> left_out_;
};

enum class Outcome { solved, time_out, failure, not_run };

Outcome outcome_of(const Record* run) {
  if (run == nullptr) return Outcome::not_run;
  if (run->is_solved()) return Outcome::solved;
  return run->status == "time_limit" ? Outcome::time_out : Outcome::failure;
}

Table outcomes(const Comparison& comparison) {
  Columns columns(comparison, "Outcomes on " + counted(std::ssize(comparison.lines), "model"));
  std::vector<std::string>& notes = columns.table.notes;
  const double limit = comparison.time_limit;
  notes.push_back(
      std::isfinite(limit)
          ? fmt::format("Here a time-out or a failure counts as the time limit, {} s.", limit)
          : "There was no time limit. Here a failure counts as the time that it took.");
  for (const auto& [outcome, label] : {std::pair(Outcome::solved, "Solved"),
                                       {Outcome::time_out, "Time-outs"},
                                       {Outcome::failure, "Failures"},
                                       {Outcome::not_run, "Not run"}}) {
    const bool is_named = outcome == Outcome::time_out || outcome == Outcome::failure;
    columns.add(label, [&, wanted = outcome, kind = label](int v) {
      std::vector<std::string> models;
      for (const Line& line : comparison.lines) {
        if (outcome_of(line.runs[v]) == wanted) models.push_back(line.label);
      }
      if (is_named && !models.empty()) {
        notes.push_back(
            fmt::format("{} of {}: {}.", kind, comparison.variants[v].name, joined(models)));
      }
      return std::to_string(models.size());
    });
  }
  columns.add_averages("time of all runs (s)", [&](int v) {
    std::vector<double> values;
    for (const Line& line : comparison.lines) {
      const Record* run = line.runs[v];
      if (run == nullptr) continue;
      values.push_back(run->is_solved() || !std::isfinite(limit) ? run->seconds : limit);
    }
    return values;
  });
  if (!comparison.infeasible.empty()) {
    notes.push_back("Infeasible, so with no walk to time: " + joined(comparison.infeasible) + ".");
  }
  for (const std::string& message : comparison.unreadable)
    notes.push_back("Unreadable: " + message);
  return columns.table;
}

Table table_one(const Comparison& comparison, const Columns::Filter& descends) {
  Columns columns(comparison, "Table 1. The variants that walk", descends);
  columns.add_measure("total time (s)", total_seconds);
  columns.add_measure("step time (ms)", step_ms);
  columns.add_measure("first step time (ms)", first_ms);
  columns.add_measure("steps", steps);
  columns.explain_sample();
  return columns.table;
}

Table table_two(const Comparison& comparison, int simplex, const Columns::Filter& descends) {
  Columns columns(comparison, "Table 2. Against the primal simplex method from the same start");
  const auto takes_steps = [&](int v) { return v != simplex; };
  const auto has_phases = [&](int v) {
    return std::ranges::any_of(comparison.lines, [v](const Line& line) {
      return line.runs[v] != nullptr && line.runs[v]->first_phase_one > 0;
    });
  };
  columns.add_measure("total time (ms)", total_ms);
  columns.add_measure("steps", steps, takes_steps);
  columns.add_measure("pivots", pivots);
  columns.add_measure("first step time (ms)", first_ms, takes_steps);
  columns.add_measure("first step, Phase I (ms)", phase_one_ms, has_phases);
  columns.add_measure("first step, Phase II (ms)", phase_two_ms, has_phases);
  columns.add_measure("step time (ms)", step_ms, descends);
  for (const auto& [label, measure] :
       {std::pair<const char*, Measure>("Total time", total_ms), {"First step time", first_ms}}) {
    columns.add(fmt::format("{} / simplex", label), [&, time = measure](int v) {
      std::vector<double> logarithms;
      for (const Line* line : columns.common) {
        logarithms.push_back(std::log(time(*line->runs[v]) / total_ms(*line->runs[simplex])));
      }
      const bool is_known = v != simplex && std::isfinite(mean(logarithms));
      return is_known ? figure(std::exp(mean(logarithms))) : "-";
    });
  }
  columns.explain_sample();
  columns.table.notes.emplace_back("The last two rows are geometric means of each model's ratio.");
  return columns.table;
}

bool contradict(const Record& one, const Record& other) {
  if (!one.is_solved() || !other.is_solved()) return false;
  if (one.status != other.status) return true;
  const double optimum = one.objective.value_or(0);
  return one.status == "optimal" &&
         std::abs(optimum - other.objective.value_or(0)) > same_optimum * (1 + std::abs(optimum));
}

}  // namespace

Comparison::Comparison(const std::vector<ModelEntry>& models, std::vector<Variant> chosen,
                       const Journal& journal, double limit)
    : variants(std::move(chosen)), time_limit(limit) {
  for (const ModelEntry& model : models) {
    Line line{model.label, {}};
    const Record* any = nullptr;
    for (const Variant& variant : variants) {
      line.runs.push_back(journal.find(model, variant.name));
      if (line.runs.back() != nullptr) any = line.runs.back();
    }
    if (any != nullptr && any->status == "unreadable") {
      unreadable.push_back(any->note);
    } else if (any != nullptr && any->status == "infeasible") {
      infeasible.push_back(model.label);
    } else {
      lines.push_back(std::move(line));
    }
  }
}

std::vector<Table> Comparison::tables() const {
  std::vector<Table> tables = {outcomes(*this)};
  const auto descends = [&](int v) { return variants[v].method() == Method::steepest; };
  if (std::ranges::count(variants, Method::steepest, &Variant::method) > 0) {
    tables.push_back(table_one(*this, descends));
  }
  const auto simplex = std::ranges::find(variants, Method::simplex, &Variant::method);
  if (simplex != variants.end()) {
    tables.push_back(table_two(*this, static_cast<int>(simplex - variants.begin()), descends));
  }
  return tables;
}

std::vector<std::string> Comparison::disagreements() const {
  std::vector<std::string> sentences;
  for (const Line& line : lines) {
    std::vector<std::string> claims;
    bool disagree = false;
    for (const Record* run : line.runs) {
      if (run == nullptr || !run->is_solved()) continue;
      claims.push_back(run->status == "optimal"
                           ? fmt::format("{} {:.12g}", run->variant, run->objective.value_or(0))
                           : run->variant + " " + run->status);
      for (const Record* other : line.runs)
        disagree |= other != nullptr && contradict(*run, *other);
    }
    if (!disagree) continue;
    sentences.push_back(fmt::format("The answers DISAGREE on {}: {}.", line.label, joined(claims)));
  }
  return sentences;
}

}  // namespace circuitlp::app
