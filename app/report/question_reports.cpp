#include <cmath>

#include "base/model/certificate.hpp"
#include "base/model/tolerances.hpp"
#include "circuitlp/conflict.hpp"
#include "report/chart.hpp"
#include "report/conflict_text.hpp"
#include "report/frontier_tables.hpp"
#include "report/outcome.hpp"
#include "report/relaxation_tables.hpp"
#include "report/report.hpp"
#include "report/step_list.hpp"

namespace circuitlp::app {
namespace {

Figure frontier_figure(const Model& model, const Result& result) {
  const Frontier& frontier = *result.frontier;
  Curve curve;
  Curve whole;
  for (std::size_t k = 0; k < frontier.corners.size(); ++k) {
    const Point corner = {frontier.corners[k].change, frontier.corners[k].objective};
    curve.add(corner);
    if (!frontier.whole.empty() && frontier.whole[k]) whole.add(corner);
  }
  std::vector<Series> series = {
      {.key = {"best plans", walk_pen}, .points = curve.points(), .marks_end = true}};
  if (!whole.points().empty()) {
    series.push_back(
        {.key = {"whole", {colour::green, 2}}, .points = whole.points(), .is_dots = true});
  }
  if (!frontier.against) {
    const bool is_feasible = worst_violation(model, frontier.plan).relative <= tolerance::primal;
    series.push_back(
        {.key = {is_feasible ? "old plan" : "old plan (not feasible)", {colour::orange, 2}},
         .points = {{0, objective_value(model, frontier.plan)}},
         .is_dots = true});
  }
  const std::string across = frontier.against ? model.row_name(*frontier.against) : "change";
  const std::string caption = headline(result);
  return {"frontier",
          line_chart(chart_title(model, "Objective against " + across),
                     {.label = frontier.against ? across : "Change from the plan"},
                     {.label = "Objective"}, series),
          caption.empty() ? "" : caption + "."};
}

void add_proofs(Page& page, const Model& model, const Result& result) {
  add_values(page, "The ray", result.ray, model, &Model::column_name);
  add_values(page, "Farkas multipliers", result.farkas, model, &Model::row_name);
}

}  // namespace

std::string frontier_report(const Model& model, const Result& result, const Recording& recording,
                            const FrontierLog& log, const std::string& file) {
  const Frontier& frontier = *result.frontier;
  Page page(title_of(model, file),
            "The best objective against " +
                (frontier.against ? "the row " + model.row_name(*frontier.against)
                                  : "change from a plan") +
                ", over " + size_of(model) + ".");
  add_verdict(page, model, result);
  page.add_warnings(result.warnings);
  if (!frontier.corners.empty()) {
    page.add_figures({frontier_figure(model, result)});
    if (!frontier.whole.empty()) {
      page.add_note("Whole plans are not searched for, but " + best_whole_corner(frontier) + ".");
    }
    for (const Table& table : frontier_tables(model, result, log, most_listed))
      page.add_table(table);
  }
  add_proofs(page, model, result);
  add_step_list(page, model, recording, /*is_frontier=*/true);
  page.add_heading("The run and its proof");
  if (!frontier.corners.empty()) {
    page.add_facts({{frontier.against ? "Least value of the row" : "Least feasible change",
                     in_full(frontier.corners.front().change)},
                    {frontier.against ? "Its value at the end" : "Change at the end",
                     in_full(frontier.corners.back().change)},
                    {"Gain from one more unit",
                     std::isnan(frontier.price) ? "not known" : in_full(frontier.price)}});
  }
  add_accuracy_and_times(page, result);
  return page.finish();
}

std::string conflict_report(const Model& model, const Result& result, const std::string& file) {
  Page page(title_of(model, file),
            "Constraints that cannot hold together, among " + size_of(model) + ".");
  add_verdict(page, model, result);
  page.add_warnings(result.warnings);
  if (result.feasible) page.add_note("The model is feasible, so it has no conflict.");
  if (result.conflict) {
    page.add_heading("The conflict");
    page.add_lines(
        conflict_text(conflict_model(model, *result.conflict), result.conflict->irreducible));
    page.add_note(
        "The command circuitlp relax finds the least loosening that mends this conflict and all "
        "others.");
  }
  add_proofs(page, model, result);
  return page.finish();
}

std::string relaxation_report(const Model& given, const Result& result, const std::string& file) {
  Page page(title_of(given, file),
            "The least loosening that makes a model of " + size_of(given) + " feasible.");
  page.add_note(relaxation_verdict(result));
  page.add_warnings(result.warnings);
  for (const Table& table : relaxation_tables(given, *result.relaxation, most_listed))
    page.add_table(table);
  page.add_heading(result.feasible ? "The loosened model" : "The bounds that hold");
  add_verdict(page, given, result);
  add_accuracy_and_times(page, result);
  add_values(page, "The point", result.x, given, &Model::column_name);
  add_proofs(page, given, result);
  return page.finish();
}

}  // namespace circuitlp::app
