#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "choices.hpp"
#include "explanation.hpp"
#include "frontier_tables.hpp"
#include "report/chart.hpp"
#include "report/drawing.hpp"
#include "report/report.hpp"
#include "report/step_list.hpp"
#include "signals.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

constexpr Pen walk_pen = {colour::blue, 2};
constexpr Pen simplex_pen = {colour::orange, 2};
constexpr Pen limit_pen = {colour::orange, 1};
constexpr std::size_t most_values_listed = 50;
constexpr int most_ranges_listed = 200;

/// The primal simplex method from the start of a recorded walk.
class Baseline final : public Recording {
 public:
  Baseline(const Model& model, const Recording& walk, double time_limit) : Recording(model) {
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
    return stop_requested() ? Control::stop : Control::proceed;
  }

  [[nodiscard]] bool has_finished() const {
    return result.status == Status::optimal || result.status == Status::unbounded;
  }

  Result result;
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

std::string title_of(const Model& model) {
  return model.name.empty() ? "Linear program" : model.name;
}

/// For a chart, which may be saved and shown away from its page.
std::string chart_title(const Model& model, std::string_view what) {
  return model.name.empty() ? std::string(what) : fmt::format("{}: {}", what, model.name);
}

std::string size_of(const Model& model) {
  return fmt::format("{}, {} and {}", counted(model.columns(), "column"),
                     counted(model.rows(), "row"),
                     counted(std::ssize(model.matrix.value), "nonzero"));
}

std::string in_full(double value) { return fmt::format("{:.13g}", value + 0.0); }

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
                                                       : LegendEntry{"steepest descent", walk_pen};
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

void add_values(Page& page, const std::string& title, std::span<const double> values,
                const Model& model, std::string (Model::*name)(int) const) {
  Table table{title, {{name == &Model::row_name ? "Row" : "Column", "Value"}}, {}};
  std::size_t nonzeros = 0;
  for (int k = 0; k < std::ssize(values); ++k) {
    if (values[k] == 0 || ++nonzeros > most_values_listed) continue;
    table.rows.push_back({(model.*name)(k), fmt::format("{:.10g}", values[k])});
  }
  if (nonzeros == 0) return;
  if (nonzeros > most_values_listed) {
    table.notes.push_back(fmt::format("The first {} of {} nonzeros. --json writes them all.",
                                      most_values_listed, nonzeros));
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
  } else if (result.status == Status::infeasible) {
    page.add_note(
        (names.empty() ? "" : "The leading rows of the proof are " + names + ". ") +
        "The command circuitlp conflict finds a few constraints that cannot hold together.");
  }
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
    if (result.gap) facts.emplace_back("Gap", fmt::format("{:.3g}%", 100 * *result.gap));
  }
  if (result.status == Status::optimal) {
    facts.emplace_back("Dual residual", fmt::format("{:.2g}", result.residuals.dual));
    facts.emplace_back("Duality gap", fmt::format("{:.2g}", result.residuals.gap));
  }
  if (!facts.empty()) page.add_facts(facts);
  if (!result.exact_objective.empty())
    page.add_facts({{"Exact objective", result.exact_objective}});
  page.add_facts(times);
}

void add_outcome(Page& page, const Model& model, const Result& result, const Baseline* baseline) {
  add_verdict(page, model, result);
  add_accuracy_and_times(page, result);
  if (baseline != nullptr) {
    const Result& simplex = baseline->result;
    page.add_note(fmt::format(
        "From the same start, the primal simplex method ended as {}{} after {} and {}.",
        to_string(simplex.status), simplex.feasible ? " at " + in_full(simplex.objective) : "",
        counted(simplex.pivots, "pivot"), duration(simplex.seconds.descent)));
  } else if (result.feasible && stop_requested()) {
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

std::string solve_report(const Model& model, const Options& options, const Result& result,
                         const Recording& recording) {
  const bool walks = options.method != Method::simplex;
  std::optional<Baseline> run;
  if (walks && recording.start && !stop_requested()) {
    const double patience = std::max(10.0, 10 * result.seconds.descent);
    run.emplace(model, recording, std::min(options.time_limit, patience));
  }
  const Baseline* baseline = run ? &*run : nullptr;

  std::string subtitle = fmt::format("{} over {}. Method: {}",
                                     model.sense == Sense::maximize ? "Maximise" : "Minimise",
                                     size_of(model), word_for(options.method, methods));
  if (walks) {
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
  add_outcome(page, model, result, baseline);
  add_drawing(page, model, recording, &result);
  if (recording.start) {
    std::vector<Figure> figures = time_figures(model, options, result, recording, baseline);
    if (result.seconds.first_direction > 0)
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

std::string frontier_report(const Model& model, const Result& result, const Recording& recording) {
  const Frontier& frontier = *result.frontier;
  Page page(title_of(model),
            "The best objective against change from a plan, over " + size_of(model) + ".");
  add_verdict(page, model, result);
  page.add_warnings(result.warnings);
  if (recording.start) {
    Curve curve;
    for (const auto [change, objective] : frontier.corners) curve.add({change, objective});
    const Series series{.key = {"", walk_pen}, .points = curve.points(), .marks_end = true};
    const std::string chart =
        line_chart(chart_title(model, "Objective against change"),
                   {.label = "Change from the plan"}, {.label = "Objective"}, {series});
    const std::string caption = headline(result);
    page.add_figures({{"frontier", chart, caption.empty() ? "" : caption + "."}});
    for (const Table& table :
         frontier_tables(model, result, *recording.start, most_values_listed)) {
      page.add_table(table);
    }
  }
  add_values(page, "The ray", result.ray, model, &Model::column_name);
  add_values(page, "Farkas multipliers", result.farkas, model, &Model::row_name);
  add_step_list(page, model, recording, /*is_frontier=*/true);
  page.add_heading("The run and its proof");
  if (recording.start) {
    page.add_facts({{"Least feasible change", in_full(frontier.corners.front().change)},
                    {"Change at the end", in_full(frontier.corners.back().change)},
                    {"Gain from one more unit",
                     std::isnan(frontier.price) ? "not known" : in_full(frontier.price)}});
  }
  add_accuracy_and_times(page, result);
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
