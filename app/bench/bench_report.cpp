#include <fmt/core.h>

#include <algorithm>

#include "bench/comparison.hpp"
#include "report/chart.hpp"
#include "report/markup.hpp"
#include "report/report.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

/// The variants take them in turn. Dashes help to tell them apart without colour.
constexpr std::array<Pen, 8> pens = {{{colour::blue, 2.2},
                                      {colour::green, 2.2},
                                      {colour::purple, 2.2, "7 3"},
                                      {"#c2255c", 2.2, "2 2"},
                                      {colour::muted, 2.2, "9 3 2 3"},
                                      {colour::orange, 2.2},
                                      {"#0c98b0", 2.2, "4 2"},
                                      {colour::ink, 2.2}}};

bool is_unfinished(const Comparison::Line& line) {
  return std::ranges::count(line.runs, nullptr) > 0;
}

/// Dolan and Moré's profile of a measure in which less is better, over the models on which every
/// run was made. Empty if no run solved any.
std::string profile(const Comparison& comparison, std::string_view title, std::string_view label,
                    bool of_steepest_only, double (*measure)(const Record&)) {
  std::vector<std::size_t> shown;
  for (std::size_t v = 0; v < comparison.variants.size(); ++v) {
    if (!of_steepest_only || comparison.variants[v].method() == Method::steepest)
      shown.push_back(v);
  }
  std::vector<std::vector<double>> ratios(comparison.variants.size());
  double models = 0;
  double largest = 0;
  for (const Comparison::Line& line : comparison.lines) {
    if (is_unfinished(line)) continue;
    ++models;
    double best = infinity;
    for (const std::size_t v : shown) {
      if (line.runs[v]->is_solved()) best = std::min(best, measure(*line.runs[v]));
    }
    for (const std::size_t v : shown) {
      if (!line.runs[v]->is_solved()) continue;
      largest = std::max(largest, ratios[v].emplace_back(measure(*line.runs[v]) / best));
    }
  }
  if (largest == 0 || (of_steepest_only && shown.size() < 2)) return "";

  std::vector<Series> series;
  for (const std::size_t v : shown) {
    Pen pen = pens[v % pens.size()];
    if (v >= pens.size()) pen.dashes = "1 4";
    std::vector<Point> points = {{1, 0}};
    std::ranges::sort(ratios[v]);
    for (const double ratio : ratios[v]) points.push_back({ratio, points.back().y + 100 / models});
    points.push_back({std::max(2.0, 1.1 * largest), points.back().y});
    series.push_back({{comparison.variants[v].name, pen}, points, true});
  }
  series.push_back({{}, {{1, 100}}, true});  // draws nothing, and makes the axis reach 100
  return line_chart(title, {.label = std::string(label), .is_logarithmic = true},
                    {.label = "Models solved (%)"}, series);
}

void add_profiles(Page& page, const Comparison& comparison) {
  std::vector<Figure> figures = {
      {"profile",
       profile(comparison, "Performance profile of total time",
               "Multiple of the fastest time (log scale)", false,
               [](const Record& run) { return std::max(run.seconds, 1e-9); }),
       "The share of models that each variant solved within a multiple of the fastest one's time. "
       "Higher is better, and a time-out or a failure never counts as solved."},
      {"profile-steps",
       profile(comparison, "Performance profile of steps",
               "Multiple of the fewest steps (log scale)", true,
               [](const Record& run) { return std::max<double>(run.steps, 1); }),
       "The same for the number of steps, among the variants that only walk."}};
  std::erase_if(figures, [](const Figure& figure) { return figure.svg.empty(); });
  if (figures.empty()) return;
  page.add_heading("Performance profiles");
  page.add_figures(figures);
}

Table every_run(const Comparison& comparison) {
  Table table{"Every run", {{"Model"}}, {"Total time in milliseconds, and the steps in brackets."}};
  for (const Variant& variant : comparison.variants) table.rows[0].emplace_back(variant.name);
  for (const Comparison::Line& line : comparison.lines) {
    auto& row = table.rows.emplace_back(1, line.label);
    for (const Record* run : line.runs) {
      if (run == nullptr || !run->is_solved()) {
        row.push_back(run == nullptr ? "not run" : run->status);
      } else {
        row.push_back(figure(1000 * run->seconds) +
                      (run->steps > 0 ? fmt::format(" ({})", run->steps) : ""));
      }
    }
  }
  return table;
}

}  // namespace

std::string bench_report(const Comparison& comparison) {
  Page page(
      "Benchmark",
      fmt::format("{} on {}. Each time runs from one shared feasible start to a checked answer.",
                  counted(std::ssize(comparison.variants), "variant"),
                  counted(std::ssize(comparison.lines), "model")));
  std::vector<std::string> warnings = comparison.disagreements();
  if (const auto unfinished = std::ranges::count_if(comparison.lines, is_unfinished)) {
    warnings.push_back(
        fmt::format("The benchmark was stopped. The profiles leave out {} with runs still to make.",
                    counted(unfinished, "model")));
  }
  page.add_warnings(warnings);
  add_profiles(page, comparison);
  for (const Table& table : comparison.tables()) page.add_table(table);
  page.add_table(every_run(comparison));
  return page.finish();
}

}  // namespace circuitlp::app
