#include "report/outcome.hpp"

#include <fmt/core.h>

#include "report/explanation.hpp"
#include "report/summary.hpp"

namespace circuitlp::app {

std::string title_of(const Model& model, const std::string& file) {
  if (!file.empty()) return file;
  return model.name.empty() ? "Linear program" : model.name;
}

std::string chart_title(const Model& model, std::string_view what) {
  return model.name.empty() ? std::string(what) : fmt::format("{}: {}", what, model.name);
}

std::string size_of(const Model& model) {
  return fmt::format("{}, {} and {}", counted(model.columns(), "column"),
                     counted(model.rows(), "row"),
                     counted(std::ssize(model.matrix.value), "nonzero"));
}

std::string in_full(double value) { return fmt::format("{:.13g}", value + 0.0); }

void add_values(Page& page, const std::string& title, std::span<const double> values,
                const Model& model, std::string (Model::*name)(int) const) {
  Table table{title, {{name == &Model::row_name ? "Row" : "Column", "Value"}}, {}};
  std::size_t nonzeros = 0;
  for (int k = 0; k < std::ssize(values); ++k) {
    if (values[k] == 0 || ++nonzeros > most_listed) continue;
    table.rows.push_back({(model.*name)(k), fmt::format("{:.10g}", values[k])});
  }
  if (nonzeros == 0) return;
  if (nonzeros > most_listed) {
    table.notes.push_back(
        fmt::format("The first {} of {} nonzeros. --json writes them all.", most_listed, nonzeros));
  } else if (nonzeros < values.size()) {
    table.notes.emplace_back("All others are 0.");
  }
  page.add_table(table);
}

void add_verdict(Page& page, const Model& model, const Result& result) {
  const bool is_good = result.status == Status::optimal || result.status == Status::within_gap;
  const Page::Tone tone = is_good                                      ? Page::Tone::good
                          : result.status == Status::numerical_failure ? Page::Tone::bad
                                                                       : Page::Tone::neutral;
  page.add_verdict(tone, to_string(result.status), meaning(result));
  if (const std::string names = leading_names(model, result); !result.ray.empty()) {
    page.add_note("The objective improves for ever as these columns move: " + names + ".");
  } else if (result.status == Status::infeasible && !result.conflict) {
    page.add_note((names.empty() ? "" : "The leading rows of the proof are " + names + ". ") +
                  (result.held || result.relaxation ? ""
                                                    : "The command circuitlp conflict finds a few "
                                                      "constraints that cannot hold together."));
  }
  for (const std::string& outcome : next_objectives(model, result))
    page.add_note("Then " + outcome + ".");
}

void add_accuracy_and_times(Page& page, const Result& result) {
  std::vector<Page::Fact> facts;
  std::vector<Page::Fact> times = {{"Search for a start", duration(result.seconds.start)}};
  if (result.feasible) {
    facts = {{result.ray.empty() ? "Objective" : "Objective where the ray begins",
              in_full(result.objective)},
             {"Primal residual", fmt::format("{:.2g}", result.residuals.primal)}};
    times.insert(times.end(), {{"Time from there", duration(result.seconds.descent)},
                               {"Steps", std::to_string(result.steps)},
                               {"Pivots", std::to_string(result.pivots)}});
  }
  if (result.bound && result.status != Status::optimal) {
    facts.emplace_back("Proved bound", in_full(*result.bound));
  }
  if (result.gap && result.status != Status::optimal)
    facts.emplace_back("Gap", fmt::format("{:.3g}%", 100 * *result.gap));
  if (result.status == Status::optimal) {
    facts.emplace_back("Dual residual", fmt::format("{:.2g}", result.residuals.dual));
    facts.emplace_back("Duality gap", fmt::format("{:.2g}", result.residuals.gap));
  }
  if (!facts.empty()) page.add_facts(facts);
  if (!result.exact_objective.empty())
    page.add_facts({{"Exact objective", result.exact_objective}});
  page.add_facts(times);
}

}  // namespace circuitlp::app
