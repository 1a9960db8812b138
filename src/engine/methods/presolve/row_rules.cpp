#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"
#include "engine/methods/presolve/rules.hpp"

namespace circuitlp::presolve {
namespace {

using Rule = Postsolve::Rule;

/// How far the end of a row's range is above a bound: 0 if that is rounding error.
double excess(const Problem::Extreme& end, double infinite, double bound) {
  if (end.infinite > 0) return infinite;
  const double difference = end.finite - bound;
  return std::abs(difference) <= tolerance::presolve_cancellation * end.size ? 0 : difference;
}

/// Gives the entry's column the bounds that lower <= entry x <= upper implies.
bool tighten(Problem& problem, Postsolve& records, Problem::Entry entry, double lower, double upper,
             std::span<const Term> other) {
  if (entry.value < 0) std::swap(lower, upper);
  Postsolve::Record record{.rule = Rule::tightened,
                           .row = entry.row,
                           .column = entry.column,
                           .entry = entry.value,
                           .lower = lower / entry.value,
                           .upper = upper / entry.value};
  if (!intersect(problem.columns[entry.column], record)) return false;
  if (!std::isfinite(record.lower) && !std::isfinite(record.upper)) return true;
  records.push(record, other);
  problem.set_column_bounds(entry.column, record.column_lower, record.column_upper);
  return true;
}

void reduce_singleton_row(Problem& problem, Postsolve& records, int i) {
  const Problem::Line& row = problem.rows[i];
  if (tighten(problem, records, problem.entries[problem.row(i)[0]], row.lower, row.upper, {})) {
    problem.remove_row(i);
  }
}

void reduce_doubleton(Problem& problem, Postsolve& records, int i) {
  Problem::Entry gone = problem.entries[problem.row(i)[0]];
  Problem::Entry kept = problem.entries[problem.row(i)[1]];
  if (problem.columns[kept.column].size < problem.columns[gone.column].size) std::swap(gone, kept);
  if (std::abs(gone.value) < tolerance::presolve_pivot * std::abs(kept.value))
    std::swap(gone, kept);
  if (std::abs(kept.value) * tolerance::merge_ratio < std::abs(gone.value)) return;
  const double value = problem.rows[i].lower;
  const Problem::Line& column = problem.columns[gone.column];
  const auto [least, most] = std::minmax({gone.value * column.lower, gone.value * column.upper});
  const Term other{gone.column, gone.value};
  if (tighten(problem, records, kept, sum_or_zero(value, -most), sum_or_zero(value, -least),
              {&other, 1})) {
    substitute(problem, records, gone, value);
  }
}

/// `side` is 1 if the row's least sum is its upper bound, and -1 if its greatest is its lower one.
void force(Problem& problem, Postsolve& records, int i, double side) {
  const std::span<const Term> terms = problem.row_terms(i);
  records.push({.rule = Rule::forcing, .row = i, .entry = side}, terms);
  problem.remove_row(i);
  for (const auto [j, value] : terms) {
    const Problem::Line& column = problem.columns[j];
    fix_column(problem, records, j, side * value > 0 ? column.lower : column.upper);
  }
}

}  // namespace

bool intersect(const Problem::Line& line, Postsolve::Record& record) {
  if (record.lower == infinity || record.upper == -infinity) return false;
  const auto is_above = [](double a, double b) { return a > b && sum_or_zero(a, -b) != 0; };
  if (is_above(record.lower, line.upper) || is_above(line.lower, record.upper)) return false;
  record.lower = is_above(record.lower, line.lower) ? record.lower : -infinity;
  record.upper = is_above(line.upper, record.upper) ? record.upper : infinity;
  record.column_lower = std::clamp(record.lower, line.lower, line.upper);
  record.column_upper = std::clamp(record.upper, record.column_lower, line.upper);
  if (!is_above(record.column_upper, record.column_lower)) {
    const bool keeps_upper = record.column_upper == line.upper;
    record.column_lower = record.column_upper =
        keeps_upper ? record.column_upper : record.column_lower;
  }
  return true;
}

void reduce_row(Problem& problem, Postsolve& records, int i) {
  const Problem::Line& row = problem.rows[i];
  if (row.size == 1) return reduce_singleton_row(problem, records, i);
  const Problem::Activity& activity = problem.activity(i);
  const bool lower_holds =
      row.lower == -infinity || excess(activity.least, -infinity, row.lower) >= 0;
  const bool upper_holds = row.upper == infinity || excess(activity.most, infinity, row.upper) <= 0;
  if (lower_holds && upper_holds) return problem.remove_row(i);
  if (excess(activity.least, -infinity, row.upper) == 0) return force(problem, records, i, 1);
  if (excess(activity.most, infinity, row.lower) == 0) return force(problem, records, i, -1);
  if (row.lower == row.upper) {
    if (row.size == 2) reduce_doubleton(problem, records, i);
  } else if (lower_holds && row.lower > -infinity) {
    problem.set_row_bounds(i, -infinity, row.upper);
  } else if (upper_holds && row.upper < infinity) {
    problem.set_row_bounds(i, row.lower, infinity);
  }
}

}  // namespace circuitlp::presolve
