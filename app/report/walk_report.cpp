#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/model/rule_names.hpp"
#include "report/chart.hpp"
#include "report/choices.hpp"
#include "report/drawing.hpp"
#include "report/explanation.hpp"
#include "report/outcome.hpp"
#include "report/report.hpp"
#include "report/step_list.hpp"
#include "report/summary.hpp"

namespace circuitlp::app {
namespace {

constexpr Pen simplex_pen = {colour::orange, 2};
constexpr Pen limit_pen = {colour::orange, 1};
constexpr int most_ranges_listed = 200;

/// The primal simplex method from the start of a recorded walk.
class Baseline final : public Recording {
 public:
  Baseline(const Model& model, const Recording& walk, double time_limit, bool (*should_stop)())
      : Recording(model), should_stop_(should_stop) {
    Options options;
    options.method = Method::simplex;
    options.start = walk.start;
    options.time_limit = time_limit;
    try {
      result = solve(model, options, this);
    } catch (const InputError&) {
      return;  // it refused the start, and the result says that it failed
    }
    finish(result);
  }

  Control on_progress(const Progress& progress) override {
    Recording::on_progress(progress);
    return should_stop_() ? Control::stop : Control::proceed;
  }

  [[nodiscard]] bool has_finished() const {
    return result.status == Status::optimal || result.status == Status::unbounded;
  }

  Result result;

 private:
  bool (*should_stop_)();
};

struct TimeUnit {
  explicit TimeUnit(double longest)
      : name(longest < 1 ? "ms" : "s"), per_second(longest < 1 ? 1000 : 1) {}

  [[nodiscard]] Axis axis(bool is_logarithmic = false) const {
    return {.label = fmt::format("Time ({}{})", name, is_logarithmic ? ", log scale" : ""),
            .is_logarithmic = is_logarithmic};
  }

  std::string_view name;
  double per_second;
};

Figure steepness_figure(const Model& model, const Recording& recording) {
  const std::vector<Point>& limits = recording.limit_by_step.points();
  std::vector<Series> series = {{.key = {limits.empty() ? "" : "the step", walk_pen},
                                 .points = recording.steepness_by_step.points()}};
  if (!limits.empty()) series.push_back({.key = {"proved limit", limit_pen}, .points = limits});
  const auto [least, most] = std::ranges::minmax(series.front().points, {}, &Point::y);
  const double spread = std::max(least.y / most.y, most.y / least.y);
  const bool is_logarithmic = least.y * most.y > 0 && spread > 30;
  if (is_logarithmic) {
    for (Series& one : series) {
      for (Point& point : one.points) point.y = std::abs(point.y);
    }
  }
  const Axis up = {.label = is_logarithmic ? "|Steepness| (log scale)" : "Steepness",
                   .is_logarithmic = is_logarithmic};
  return {"steepness",
          line_chart(chart_title(model, "Steepness by step"), {.label = "Step", .is_whole = true},
                     up, series),
          "The change in the objective along each direction g, for ‖Bg‖₁ = 1."};
}

/// The objective against time, and its distance from the optimum if that is known.
std::vector<Figure> time_figures(const Model& model, const Options& options, const Result& result,
                                 const Recording& recording, const Baseline* baseline) {
  std::vector<Series> series;
  std::vector<double> totals;
  const auto add = [&](const Recording& run, Method method) {
    if (!run.start) return;
    const LegendEntry key = method == Method::simplex  ? LegendEntry{"primal simplex", simplex_pen}
                            : method == Method::hybrid ? LegendEntry{"hybrid", walk_pen}
                            : result.rule == Rule::steepest
                                ? LegendEntry{"steepest descent", walk_pen}
                                : LegendEntry{std::string(name_of(result.rule)), walk_pen};
    series.push_back({key, run.objective_by_time.points(), true, true});
    totals.push_back(series.back().points.back().x);
  };
  add(recording, options.method);
  if (baseline != nullptr) add(*baseline, Method::simplex);
  const auto [shortest, longest] = std::ranges::minmax(totals);
  const TimeUnit unit(longest);
  const Axis time = unit.axis(longest > 10 * shortest);
  for (Series& one : series) {
    for (Point& point : one.points) point.x *= unit.per_second;
  }
  std::vector<Figure> figures = {
      {"objective",
       line_chart(chart_title(model, "Objective against time"), time, {.label = "Objective"},
                  series),
       "Time runs from the feasible start, and a dot marks the end of a run."}};

  const double first_gap = std::abs(series.front().points.front().y - result.objective);
  if (result.status != Status::optimal || first_gap == 0) return figures;
  const double noise = 1e-10 * std::min(first_gap, 1 + std::abs(result.objective));
  for (Series& one : series) {
    for (Point& point : one.points) {
      point.y = std::abs(point.y - result.objective);
      if (point.y < noise) point.y = 0;
    }
  }
  figures.push_back(
      {"gap",
       line_chart(chart_title(model, "Distance from the optimum"), time,
                  {.label = "|Objective − optimum| (log scale)", .is_logarithmic = true}, series),
       "The same, with the late progress in view. The bottom edge stands for 0."});
  return figures;
}

Figure direction_figure(const Model& model, const Result& result, const Recording& recording,
                        const Baseline* baseline) {
  const Seconds& seconds = result.seconds;
  std::vector<Bar> bars = {{"First direction: " + duration(seconds.first_direction),
                            seconds.first_direction, colour::blue, seconds.first_phase_one}};
  if (seconds.first_phase_one > 0)
    bars[0].label += " (Phase I, pale: " + duration(seconds.first_phase_one) + ")";
  if (recording.steps > 1) {
    const double average = recording.later_steps_seconds / static_cast<double>(recording.steps - 1);
    bars.push_back({"Average later direction: " + duration(average), average, colour::blue});
  }
  if (baseline != nullptr) {
    const double whole = baseline->result.seconds.descent;
    bars.push_back(
        {(baseline->has_finished() ? "Whole simplex solve: " : "Simplex, unfinished after ") +
             duration(whole),
         whole, colour::orange});
  }
  const TimeUnit unit(std::ranges::max(bars, {}, &Bar::value).value);
  for (Bar& bar : bars) {
    bar.value *= unit.per_second;
    bar.pale_part *= unit.per_second;
  }
  return {"directions",
          bar_chart(chart_title(model, "Time for a direction"), unit.axis().label, bars),
          "The first direction includes all set-up, and each later one includes its step."};
}

void add_charts(Page& page, const Recording& recording, const std::vector<Figure>& figures) {
  page.add_heading("Progress");
  page.add_figures(figures);
  if (recording.objective_by_time.is_thinned()) {
    page.add_note(
        "After their first 2,000 points, the curves leave out some that lie too close to see.");
  }
}

void add_outcome(Page& page, const Model& model, const Result& result, const Baseline* baseline,
                 bool is_interrupted) {
  add_verdict(page, model, result);
  add_accuracy_and_times(page, result);
  if (baseline != nullptr) {
    const Result& simplex = baseline->result;
    page.add_note(fmt::format(
        "From the same start, the primal simplex method ended as {}{} after {} and {}.",
        to_string(simplex.status), simplex.feasible ? " at " + in_full(simplex.objective) : "",
        counted(simplex.pivots, "pivot"), duration(simplex.seconds.descent)));
  } else if (result.feasible && is_interrupted) {
    page.add_note("The run was interrupted, so there is no simplex solve to compare it with.");
  }
  page.add_warnings(result.warnings);
}

void add_phases(Page& page, const Result& result) {
  if (result.phases.empty()) return;
  Table table{"Phases", {{"Phase", "Pivots", "Time", "Objective"}}, {}};
  for (const Phase& phase : result.phases) {
    table.rows.push_back({phase_title(phase), std::to_string(phase.pivots), duration(phase.seconds),
                          phase.objective != 0 ? in_full(phase.objective) : ""});
  }
  page.add_table(table);
}

}  // namespace

std::string solve_report(const Model& model, const Options* known, const Result& result,
                         const Recording& recording, bool (*should_stop)()) {
  const bool options_are_known = known != nullptr;
  const Options options = options_are_known ? *known : Options();
  const bool walks = options.method != Method::simplex;
  std::optional<Baseline> run;
  if (walks && recording.start && !should_stop()) {
    const double patience = std::max(10.0, 10 * result.seconds.descent);
    run.emplace(model, recording, std::min(options.time_limit, patience), should_stop);
  }
  const Baseline* baseline = run ? &*run : nullptr;

  std::string subtitle = fmt::format(
      "{} over {}", model.sense == Sense::maximize ? "Maximise" : "Minimise", size_of(model));
  if (result.rule != Rule::steepest) {
    subtitle += fmt::format(". Rule: {}", name_of(result.rule));
  } else if (options_are_known) {
    subtitle += fmt::format(". Method: {}", word_for(options.method, methods));
  }
  if (walks && options_are_known && result.rule == Rule::steepest) {
    subtitle +=
        fmt::format(", with the {} oracle and {} directions", word_for(options.oracle, oracles),
                    word_for(options.directions, direction_kinds));
  }
  if (options.steepness < 1) {
    subtitle += fmt::format(" of at least {} of the best steepness", options.steepness);
  }
  if (walks && options.weights == WalkWeights::balanced) {
    subtitle += ". The norm ‖Bg‖₁ is balanced: its weights do not depend on the model's units";
  }
  if (walks && !options.own_weights.empty()) subtitle += ". The norm ‖Bg‖₁ has the given weights";
  if (walks && options.row_weight != 1) {
    subtitle += fmt::format(". In the norm ‖Bg‖₁, each row's weight is multiplied by {}",
                            options.row_weight);
  }
  Page page(title_of(model), subtitle + ".");
  add_outcome(page, model, result, baseline, should_stop());
  add_drawing(page, model, recording, &result);
  if (recording.start) {
    std::vector<Figure> figures = time_figures(model, options, result, recording, baseline);
    if (result.seconds.first_direction > 0 && result.rule == Rule::steepest)
      figures.push_back(direction_figure(model, result, recording, baseline));
    if (recording.steps > 0) figures.push_back(steepness_figure(model, recording));
    add_charts(page, recording, figures);
  }
  add_phases(page, result);
  for (const Table& table : ranging_tables(model, result, most_ranges_listed))
    page.add_table(table);
  add_step_list(page, model, recording);
  add_values(page, "The point", result.x, model, &Model::column_name);
  add_values(page, "The ray", result.ray, model, &Model::column_name);
  add_values(page, "Farkas multipliers", result.farkas, model, &Model::row_name);
  return page.finish();
}

std::string walk_report(const Model& model, const Recording& recording, std::string_view verdict,
                        const std::vector<std::string>& warnings) {
  Page page(title_of(model), "A walk between two points, over " + size_of(model) + ".");
  page.add_verdict(Page::Tone::neutral, counted(recording.steps, "step"), verdict);
  const std::vector<Point>& objectives = recording.objective_by_step.points();
  if (!objectives.empty()) {
    page.add_facts({{"Objective at the start", in_full(objectives.front().y)},
                    {"Objective at the end", in_full(objectives.back().y)}});
  }
  page.add_warnings(warnings);
  add_drawing(page, model, recording, nullptr);
  if (recording.steps > 0) {
    const std::string chart =
        line_chart(chart_title(model, "Objective by step"), {.label = "Step", .is_whole = true},
                   {.label = "Objective"}, {{.key = {"", walk_pen}, .points = objectives}});
    add_charts(page, recording,
               {{"objective", chart, "Step 0 is the start."}, steepness_figure(model, recording)});
  }
  add_step_list(page, model, recording);
  return page.finish();
}

}  // namespace circuitlp::app
