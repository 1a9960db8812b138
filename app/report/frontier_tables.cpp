#include "report/frontier_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/model/certificate.hpp"
#include "base/model/change.hpp"
#include "base/model/describe.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/csv.hpp"
#include "base/support/text.hpp"

namespace circuitlp::app {
namespace {

using Corner = Frontier::Corner;

std::string percent(double share) { return fmt::format("{:.0f}%", 100 * share); }

/// The point of the curve at a share of the way from its first change to its last.
Corner at_share(const std::vector<Corner>& corners, double share) {
  const double change = std::lerp(corners.front().change, corners.back().change, share);
  const auto after =
      std::ranges::lower_bound(corners.begin() + 1, corners.end() - 1, change, {}, &Corner::change);
  const Corner& before = after[-1];
  const double along = (change - before.change) / (after->change - before.change);
  return {change, std::lerp(before.objective, after->objective, along)};
}

double share_of_gain(const std::vector<Corner>& corners, Corner point) {
  const double first = corners.front().objective;
  return std::abs(point.objective - first) / std::abs(corners.back().objective - first);
}

/// What the gain is limited to, unless the curve goes all the way to an optimum of the model.
std::string_view extent_of_gain(const Result& result) {
  const Frontier& frontier = *result.frontier;
  if (result.gap)
    return frontier.corners.back().change < frontier.budget ? "" : " within the budget";
  if (result.status != Status::optimal) return " so far";
  return frontier.price > 0 ? " within the budget" : "";
}

Table trade_off(const Result& result, const FrontierLog& log) {
  const std::vector<Corner>& corners = result.frontier->corners;
  const std::string_view extent = extent_of_gain(result);
  Table table{"Trade-off",
              {{"Share of change", "Change", "Columns moved", "Objective",
                fmt::format("Share of gain{}", extent)}},
              {}};
  if (!extent.empty()) {
    table.notes.push_back(fmt::format("100% is the gain{} alone: more change {} gain more.", extent,
                                      result.frontier->price > 0 ? "would" : "may"));
  }
  for (const double share : {0.0, 0.1, 0.25, 0.5, 0.75, 1.0}) {
    const Corner point = at_share(corners, share);
    table.rows.push_back(
        {percent(share), number(point.change),
         std::to_string(share == 1 ? moved_columns(result.frontier->plan, result.x).size()
                                   : log.columns_moved(point.objective)),
         number(point.objective), percent(share_of_gain(corners, point))});
  }
  return table;
}

/// All the corners if they are few, and otherwise points at even shares of the row's range.
Table against_row(const Model& model, const Frontier& frontier) {
  constexpr int most_points = 11;
  const std::vector<Corner>& corners = frontier.corners;
  std::vector<Corner> points;
  for (int k = 0; k < std::min<int>(most_points, std::ssize(corners)); ++k) {
    points.push_back(corners.size() <= most_points ? corners[k]
                                                   : at_share(corners, k / (most_points - 1.0)));
  }
  Table table{"Trade-off",
              {{printable(model.row_name(*frontier.against)), "Objective", "Gain for each unit"}},
              {"The last column is the average from the line above."}};
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Corner before = points[k == 0 ? 0 : k - 1];
    const double rate =
        std::abs(points[k].objective - before.objective) / (points[k].change - before.change);
    table.rows.push_back({number(points[k].change), number(points[k].objective),
                          k == 0 ? "" : fmt::format("{:.6g}", rate)});
  }
  return table;
}

/// The columns that have moved from the plan, and the rows too where that counts.
Table moves(std::string title, const Model& model, const Frontier& frontier,
            const std::vector<double>& x, int most) {
  const Change change(model, frontier);
  const std::vector<double> from = Stacked(model).values(frontier.plan).value;
  const Sums to = Stacked(model).values(x);
  std::vector<double> weights;
  weights.reserve(from.size());
  for (int j = 0; j < std::ssize(from); ++j)
    weights.push_back(change.weight_on(j, to.value[j] - from[j]));
  std::vector<int> moved = moved_columns(from, to.value, weights);
  std::erase_if(moved, [&](int j) {
    return j >= model.columns() && (change.weight[j] == 0 || std::abs(to.value[j] - from[j]) <=
                                                                 tolerance::tight * to.size[j]);
  });
  Table table{std::move(title), {{"Column", "Plan", "New", "Move"}}, {}};
  for (const int j : std::span(moved).first(std::min<std::size_t>(moved.size(), most))) {
    const bool is_row = j >= model.columns();
    if (is_row) table.rows[0][0] = "Column or row";
    table.rows.push_back(
        {printable(is_row ? "row " + model.row_name(j - model.columns()) : model.column_name(j)),
         number(from[j]), number(to.value[j]), fmt::format("{:+.8g}", to.value[j] - from[j])});
  }
  if (std::ssize(moved) > most)
    table.notes.push_back(fmt::format("And {} more.", moved.size() - most));
  return table;
}

}  // namespace

std::vector<Table> frontier_tables(const Model& model, const Result& result, const FrontierLog& log,
                                   int most_moves) {
  const Frontier& frontier = *result.frontier;
  if (frontier.against) return {against_row(model, frontier)};
  std::vector<Table> tables;
  if (frontier.corners.size() > 1) tables.push_back(trade_off(result, log));
  const bool was_infeasible =
      worst_violation(model, frontier.plan).relative > tolerance::start_exact;
  if (was_infeasible) {
    tables.push_back(moves("What had to change", model, frontier, log.first_point(), most_moves));
    tables.back().notes.push_back(
        fmt::format("The plan violates {}. The least change that mends it is {}.",
                    describe_violations(model, frontier.plan, tolerance::start_exact),
                    number(frontier.corners[0].change)));
  }
  if (frontier.corners.size() > 1 || !was_infeasible) {
    tables.push_back(moves("Largest moves", model, frontier, result.x, most_moves));
  }
  std::erase_if(tables,
                [](const Table& table) { return table.rows.size() + table.notes.size() == 1; });
  return tables;
}

std::string headline(const Result& result) {
  const std::vector<Corner>& corners = result.frontier->corners;
  if (corners.size() < 2) return "";
  double share = 0;
  double gain = 0;
  for (const double tried : {0.1, 0.25, 0.5}) {
    if (gain >= 0.5) break;
    gain = share_of_gain(corners, at_share(corners, share = tried));
  }
  return fmt::format("{} of the {} gives {} of the gain{}", percent(share),
                     result.frontier->against ? "row's range"
                     : corners[0].change > 0  ? "change beyond the least"
                                              : "change",
                     percent(gain), extent_of_gain(result));
}

std::string corners_csv(const Frontier& frontier) {
  std::string text = "change,objective\n";
  for (const Corner& corner : frontier.corners) {
    text += fmt::format("{},{}\n", corner.change, corner.objective + 0.0);
  }
  return text;
}

std::string moves_csv(const Model& model, std::span<const double> plan, std::span<const double> x) {
  std::string text = "name,plan,new,move\n";
  for (const int j : moved_columns(plan, x)) {
    text += fmt::format("{},{},{},{}\n", text_cell(printable(model.column_name(j))), plan[j] + 0.0,
                        x[j] + 0.0, x[j] - plan[j]);
  }
  return text;
}

std::string best_whole_corner(const Frontier& frontier) {
  if (frontier.whole.empty()) return "";
  const auto best = std::find(frontier.whole.rbegin(), frontier.whole.rend(), true);
  if (best == frontier.whole.rend()) return "no corner has every integer column whole";
  if (best == frontier.whole.rbegin()) return "every integer column is whole at the end";
  const Corner corner = frontier.corners[frontier.whole.rend() - best - 1];
  return fmt::format(
      "the best corner with whole integer columns has the objective {:.10g}, at "
      "--budget {}",
      corner.objective + 0.0, corner.change + 0.0);
}

}  // namespace circuitlp::app
