#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "base/model/tolerances.hpp"
#include "engine/methods/presolve/rules.hpp"

namespace circuitlp::presolve {
namespace {

using Rule = Postsolve::Rule;
using Entry = Problem::Entry;
using Line = Problem::Line;

/// How many more entries a substitution may make than it removes.
constexpr int most_fill = 4;
/// Each slack's record is a copy of its row, so a row that is longer than this takes in only one.
constexpr int long_row = 100;

/// One end of the range of a row's sum without one term, or NaN if it is infinite.
double without(const Problem::Extreme& end, double term) {
  const bool is_finite = std::isfinite(term);
  if (end.infinite > (is_finite ? 0 : 1)) return NAN;
  return is_finite ? end.finite - term : end.finite;
}

/// Whether the rows and the other columns' bounds keep the column within its own.
bool is_in_effect_free(Problem& problem, int j) {
  const Line& column = problem.columns[j];
  bool has_lower = column.lower > -infinity;
  bool has_upper = column.upper < infinity;
  for (const int k : problem.column(j)) {
    if (!has_lower && !has_upper) break;
    const auto [i, _, value] = problem.entries[k];
    if (!problem.is_activity_at_hand(i)) continue;
    const Problem::Activity& activity = problem.activity(i);
    const auto [least, most] = std::minmax({value * column.lower, value * column.upper});
    const double noise = tolerance::sum_rounding;
    if (problem.rows[i].lower - without(activity.most, most) >= least - noise * std::abs(least)) {
      if (std::isfinite(least)) (value > 0 ? has_lower : has_upper) = false;
    }
    if (problem.rows[i].upper - without(activity.least, least) <= most + noise * std::abs(most)) {
      if (std::isfinite(most)) (value > 0 ? has_upper : has_lower) = false;
    }
  }
  return !has_lower && !has_upper;
}

/// The column may move this way for ever at no cost, which meets all its rows.
void absorb_rows(Problem& problem, Postsolve& records, int j) {
  for (const auto [i, value] : problem.column_terms(j)) {
    const Line& row = problem.rows[i];
    records.push({.rule = Rule::absorbed,
                  .row = i,
                  .column = j,
                  .entry = value,
                  .lower = row.lower,
                  .upper = row.upper},
                 problem.row_terms(i, j));
    problem.remove_row(i);
  }
}

/// Sends the column to the end that neither its cost nor any row objects to, if there is one.
bool move_to_best_end(Problem& problem, Postsolve& records, int j) {
  bool may_fall = problem.cost[j] >= 0;
  bool may_rise = problem.cost[j] <= 0;
  for (const int k : problem.column(j)) {
    const Entry& entry = problem.entries[k];
    const Line& row = problem.rows[entry.row];
    if (row.lower > -infinity) (entry.value > 0 ? may_fall : may_rise) = false;
    if (row.upper < infinity) (entry.value > 0 ? may_rise : may_fall) = false;
    if (!may_fall && !may_rise) return false;
  }
  const Line& column = problem.columns[j];
  const bool falls = may_fall && (!may_rise || -column.lower <= column.upper);
  if (const double end = falls ? column.lower : column.upper; std::isfinite(end)) {
    fix_column(problem, records, j, end);
    return true;
  }
  if (problem.cost[j] != 0) return false;
  absorb_rows(problem, records, j);
  const double other_end = falls ? column.upper : column.lower;
  fix_column(problem, records, j, std::isfinite(other_end) ? other_end : 0);
  return true;
}

void reduce_singleton_column(Problem& problem, Postsolve& records, int j) {
  const Entry entry = problem.entries[problem.column(j)[0]];
  const Line row = problem.rows[entry.row];
  const Line column = problem.columns[j];
  const double price = problem.cost[j] / entry.value;
  if (row.lower != row.upper && price != 0) {
    const double side = price > 0 ? row.lower : row.upper;
    if (std::isfinite(side) && is_in_effect_free(problem, j)) {
      substitute(problem, records, entry, side);
    }
    return;
  }
  if (row.lower == -infinity && row.upper == infinity) return;
  if (std::exchange(problem.rows[entry.row].has_slack, true) && row.size > long_row) return;
  const std::span<const Term> terms = problem.row_terms(entry.row, j);
  for (const Term& term : terms) {
    if (std::abs(term.value) > tolerance::presolve_slack_ratio * std::abs(entry.value)) return;
  }
  records.push({.rule = Rule::slack,
                .row = entry.row,
                .column = j,
                .entry = entry.value,
                .cost = problem.cost[j],
                .lower = row.lower,
                .upper = row.upper,
                .column_lower = column.lower,
                .column_upper = column.upper},
               terms);
  if (price != 0) {
    for (const auto [k, value] : terms) problem.add_to_cost(k, -price * value);
  }
  const auto [least, most] = std::minmax({entry.value * column.lower, entry.value * column.upper});
  problem.remove_column(j);
  problem.set_row_bounds(entry.row, sum_or_zero(row.lower, -most), sum_or_zero(row.upper, -least));
}

/// The column's entry in the shortest equation that makes a sound pivot and little fill.
std::optional<Entry> cheap_pivot(Problem& problem, int j) {
  std::optional<Entry> best;
  double largest = 0;
  for (const int k : problem.column(j))
    largest = std::max(largest, std::abs(problem.entries[k].value));
  const std::int64_t others = problem.columns[j].size - 1;
  for (const int k : problem.column(j)) {
    const Entry& entry = problem.entries[k];
    const Line& row = problem.rows[entry.row];
    if (row.lower != row.upper || (best && row.size >= problem.rows[best->row].size) ||
        others * (row.size - 1) > others + row.size + most_fill ||
        !problem.is_activity_at_hand(entry.row)) {
      continue;
    }
    const double rival = std::min(largest, problem.activity(entry.row).largest_entry);
    if (std::abs(entry.value) >= tolerance::presolve_pivot * rival) best = entry;
  }
  return best;
}

}  // namespace

void fix_column(Problem& problem, Postsolve& records, int j, double value) {
  const std::span<const Term> terms = problem.column_terms(j);
  records.push({.rule = Rule::fixed, .column = j, .cost = problem.cost[j], .lower = value}, terms);
  for (const auto [i, entry] : terms) problem.shift_row(i, -entry * value);
  problem.remove_column(j);
}

void substitute(Problem& problem, Postsolve& records, Entry pivot, double value) {
  const std::span<const Term> row = problem.row_terms(pivot.row, pivot.column);
  const std::span<const Term> column = problem.column_terms(pivot.column, pivot.row);
  const double cost = problem.cost[pivot.column];
  records.push({.rule = Rule::substituted,
                .row = pivot.row,
                .column = pivot.column,
                .entry = pivot.value,
                .cost = cost,
                .lower = value},
               row, column);
  problem.remove_row(pivot.row);
  problem.remove_column(pivot.column);
  for (const auto [i, entry] : column) {
    const double factor = -entry / pivot.value;
    problem.shift_row(i, factor * value);
    for (const auto [j, other] : row) problem.add_to_entry(i, j, factor * other);
  }
  for (const auto [j, other] : row) problem.add_to_cost(j, -cost / pivot.value * other);
}

void reduce_column(Problem& problem, Postsolve& records, int j) {
  const Line& column = problem.columns[j];
  if (column.lower == column.upper) return fix_column(problem, records, j, column.lower);
  if (move_to_best_end(problem, records, j) || column.size == 0) return;
  if (column.size == 1) return reduce_singleton_column(problem, records, j);
  if (const auto pivot = cheap_pivot(problem, j); pivot && is_in_effect_free(problem, j)) {
    substitute(problem, records, *pivot, problem.rows[pivot->row].lower);
  }
}

void fix_dominated_columns(Problem& problem, Postsolve& records) {
  struct Prices {
    double least;
    double most;
  };
  std::vector<Prices> prices;
  prices.reserve(problem.rows.size());
  for (const Line& row : problem.rows) {
    prices.push_back({row.upper < infinity ? -infinity : 0, row.lower > -infinity ? infinity : 0});
  }
  for (int j = 0; j < std::ssize(problem.columns); ++j) {
    const Line& column = problem.columns[j];
    if (!column.alive || column.size != 1) continue;
    const Entry& entry = problem.entries[problem.column(j)[0]];
    Prices& range = prices[entry.row];
    const double level = problem.cost[j] / entry.value;
    const double rising = entry.value > 0 ? column.upper : -column.lower;
    const double falling = entry.value > 0 ? -column.lower : column.upper;
    if (rising == infinity && level >= range.least) range.most = std::min(range.most, level);
    if (falling == infinity && level <= range.most) range.least = std::max(range.least, level);
  }
  for (int j = 0; j < std::ssize(problem.columns); ++j) {
    const Line& column = problem.columns[j];
    if (!column.alive) continue;
    double least = problem.cost[j];
    double most = least;
    for (const int k : problem.column(j)) {
      const auto [i, _, value] = problem.entries[k];
      least -= std::max(value * prices[i].least, value * prices[i].most);
      most -= std::min(value * prices[i].least, value * prices[i].most);
    }
    const double noise = tolerance::presolve_dominance * std::abs(problem.cost[j]);
    if (least > noise && column.lower > -infinity) {
      fix_column(problem, records, j, column.lower);
    } else if (most < -noise && column.upper < infinity) {
      fix_column(problem, records, j, column.upper);
    }
  }
}

}  // namespace circuitlp::presolve
