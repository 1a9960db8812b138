#include "report/step_list.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/model/stacked.hpp"

namespace circuitlp::app {
namespace {

constexpr std::size_t most_bytes = 3'000'000;
constexpr std::size_t items_in_view = 6;  // of a cell; the others unfold
constexpr int steps_in_group = 100;

using Steps = std::vector<const KeptStep*>;

/// The first `shown` of `all` items.
template <typename Item>
std::string cell(std::size_t shown, std::size_t all, Item item) {
  const bool folds = shown > items_in_view + 1;
  std::string html = "<td>";
  for (std::size_t k = 0; k < shown; ++k) {
    if (folds && k == items_in_view)
      html += fmt::format("<details><summary>{} more</summary>", all - k);
    html += "<span>" + item(k) + "</span> ";
  }
  if (shown < all) html += fmt::format("<i>{} not listed</i>", all - shown);
  return html + (folds ? "</details></td>" : "</td>");
}

std::string row(const Model& model, const KeptStep& step, std::size_t most_items) {
  const auto term = [&](std::size_t k) {
    const auto& [column, value, integer] = step.terms[k];
    return name_html(model.column_name(column)) + (value > 0 ? " +" : " ") +
           (integer.empty() ? fmt::format("{:.4g}", value) : escaped(integer));
  };
  const auto blocker = [&](std::size_t k) {
    const Bound bound = step.blockers[k];
    const Stacked stacked(model);
    const int j = stacked.index(bound);
    return fmt::format(
        "{}{} {} {:.7g}", bound.is_row ? "row " : "",
        name_html(bound.is_row ? model.row_name(bound.index) : model.column_name(bound.index)),
        bound.is_upper ? "≤" : "≥", (bound.is_upper ? stacked.upper(j) : stacked.lower(j)) + 0.0);
  };
  return fmt::format("<tr><td>{}</td><td>{:.10g}</td><td>{:.4g}</td><td>{:.4g}</td>{}{}</tr>\n",
                     step.number, step.objective + 0.0, step.steepness + 0.0, step.length,
                     cell(std::min(step.terms.size(), most_items), step.all_terms, term),
                     cell(std::min(step.blockers.size(), most_items), step.all_blockers, blocker));
}

/// Gives up, with text that is too long, as soon as it passes most_bytes.
std::string groups(const Model& model, const Steps& steps, std::size_t most_items) {
  std::string html;
  for (std::size_t begin = 0, end = 0; begin < steps.size() && html.size() <= most_bytes;
       begin = end) {
    std::string rows;
    do {
      rows += row(model, *steps[end++], most_items);
    } while (end < steps.size() && steps[end]->number == steps[end - 1]->number + 1 &&
             steps[end - 1]->number % steps_in_group != 0);
    html += fmt::format(
        "<details class=\"steps\"{}><summary>{} {}</summary><table>\n<thead><tr><th>Step</th>"
        "<th>Objective</th><th>Steepness</th><th>Length</th><th>Direction</th><th>Blocked by</th>"
        "</tr></thead>\n<tbody>\n{}</tbody></table></details>\n",
        steps.size() <= steps_in_group ? " open" : "",
        end - begin == 1 ? "Step" : fmt::format("Steps {} to", steps[begin]->number),
        steps[end - 1]->number, rows);
  }
  return html;
}

/// Empty if the list is complete.
std::string omissions(const Steps& steps, std::size_t most_items) {
  std::string text;
  const auto gap = std::ranges::adjacent_find(
      steps,
      [](const KeptStep* step, const KeptStep* next) { return next->number > step->number + 1; });
  if (gap != steps.end())
    text = fmt::format("steps {} to {}", gap[0]->number + 1, gap[1]->number - 1);
  if (std::ranges::any_of(steps, [&](const KeptStep* step) {
        return std::max(step->all_terms, step->all_blockers) > most_items;
      })) {
    text += fmt::format("{0}all but {1} columns and {1} bounds of a step",
                        text.empty() ? "" : ", and ", most_items);
  }
  return text;
}

}  // namespace

void add_step_list(Page& page, const Model& model, const Recording& recording, bool is_frontier) {
  if (recording.steps == 0) return;
  Steps steps;
  for (const KeptStep& step : recording.first_steps) steps.push_back(&step);
  for (const KeptStep& step : recording.last_steps) steps.push_back(&step);
  std::size_t most_items = Recording::most_terms;
  std::string html;
  while ((html = groups(model, steps, most_items)).size() > most_bytes) {
    if (most_items > 4) {
      most_items = most_items * 3 / 4;
    } else {
      // This takes in any gap that there is already, so there is never a second one.
      steps.erase(steps.begin() + std::ssize(steps) * 7 / 10, steps.end() - std::ssize(steps) / 20);
    }
  }

  page.add_heading("Steps");
  std::string legend =
      "Each step follows a direction g, which is listed by column with its largest entries first. ";
  legend += is_frontier ? "Length is the change that it adds, and steepness is what a unit of that "
                          "does to the objective."
                        : "Steepness is c′g and length is the multiple of g, for ‖Bg‖₁ = 1.";
  if (std::ranges::any_of(steps, [](const KeptStep* step) {
        return !step->terms.empty() && !step->terms.front().integer.empty();
      })) {
    legend += " Circuits are listed in coprime integers where those are short.";
  }
  page.add_note(legend);
  if (const std::string omitted = omissions(steps, most_items); !omitted.empty()) {
    page.add_note("Left out to keep this page small: " + omitted + ". --trace writes everything.");
  }
  page.add_html(html);
}

}  // namespace circuitlp::app
