#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/linalg/scramble.hpp"
#include "engine/methods/presolve/rules.hpp"

namespace circuitlp::presolve {
namespace {

using Rule = Postsolve::Rule;
using Entry = Problem::Entry;
using Line = Problem::Line;

/// Calls merge(line, earlier, factor) for rows, or columns, of which the first is `factor` times
/// the second. It returns whether the earlier one is still the one to compare later ones with.
template <bool rows, class Merge>
void for_each_parallel_pair(Problem& problem, Merge merge) {
  const std::vector<Line>& lines = rows ? problem.rows : problem.columns;
  const auto list = [&](int k) { return rows ? problem.row(k) : problem.column(k); };
  const auto across = [](const Entry& entry) { return rows ? entry.column : entry.row; };
  std::vector<double> values((rows ? problem.columns : problem.rows).size());
  const auto factor_between = [&](int line, int earlier) {
    for (const int k : list(earlier)) values[across(problem.entries[k])] = problem.entries[k].value;
    const Entry& first = problem.entries[list(line)[0]];
    const double factor = first.value / values[across(first)];
    const bool is_parallel = std::isfinite(factor) && std::ranges::all_of(list(line), [&](int k) {
                               const Entry& entry = problem.entries[k];
                               return std::abs(entry.value - factor * values[across(entry)]) <=
                                      tolerance::sum_rounding * std::abs(entry.value);
                             });
    for (const int k : list(earlier)) values[across(problem.entries[k])] = 0;
    return is_parallel ? factor : 0;
  };

  struct Slot {
    std::uint32_t hash = 0;
    int line = -1;
  };
  const auto alive = static_cast<std::size_t>(std::ranges::count_if(lines, &Line::alive));
  std::vector<Slot> table(std::bit_ceil(2 * alive + 1));
  for (int line = 0; line < std::ssize(lines); ++line) {
    if (!lines[line].alive || lines[line].size == 0) continue;
    // Parallel lines agree in their pattern, and in a ratio of two sums of their entries.
    std::uint64_t pattern = 0;
    double size = 0;
    double mixed = 0;
    for (const int k : list(line)) {
      const std::uint64_t bits = scramble(across(problem.entries[k]) + 1);
      pattern += bits;
      size += std::abs(problem.entries[k].value);
      mixed += problem.entries[k].value * static_cast<double>(1 + (bits >> 54U));
    }
    const auto ratio = std::bit_cast<std::uint32_t>(static_cast<float>(std::abs(mixed) / size));
    const auto hash = static_cast<std::uint32_t>(scramble(pattern + ratio) >> 32U);
    std::size_t place = hash & (table.size() - 1);
    while (table[place].line >= 0 && table[place].hash != hash)
      place = (place + 1) & (table.size() - 1);
    const int earlier = table[place].line;
    const bool may_match = earlier >= 0 && lines[earlier].size == lines[line].size;
    const double factor = may_match ? factor_between(line, earlier) : 0;
    const double spread = std::max(std::abs(factor), 1 / std::abs(factor));
    if (!(spread <= tolerance::merge_ratio && merge(line, earlier, factor)))
      table[place] = {hash, line};
  }
}

/// If `worse` can hand all that it does to `better`, which has no limit that way, it is fixed.
/// Each unit of it is `factor` of the other.
bool hand_over(Problem& problem, Postsolve& records, int worse, int better, double factor) {
  const bool falls = problem.cost[worse] > factor * problem.cost[better];
  const double end = falls ? problem.columns[worse].lower : problem.columns[worse].upper;
  const Line& other = problem.columns[better];
  if (!std::isfinite(end) || std::isfinite(falls == (factor > 0) ? other.upper : other.lower)) {
    return false;
  }
  fix_column(problem, records, worse, end);
  return true;
}

}  // namespace

void merge_parallel_rows(Problem& problem, Postsolve& records) {
  for_each_parallel_pair<true>(problem, [&](int i, int kept, double factor) {
    const auto [lower, upper] =
        std::minmax({problem.rows[i].lower / factor, problem.rows[i].upper / factor});
    Postsolve::Record record{.rule = Rule::parallel,
                             .row = i,
                             .column = kept,
                             .entry = factor,
                             .lower = lower,
                             .upper = upper};
    if (!intersect(problem.rows[kept], record)) return false;
    records.push(record, problem.row_terms(kept));
    problem.remove_row(i);
    problem.set_row_bounds(kept, record.column_lower, record.column_upper);
    return true;
  });
}

void merge_parallel_columns(Problem& problem, Postsolve& records) {
  for_each_parallel_pair<false>(problem, [&](int j, int kept, double factor) {
    if (sum_or_zero(problem.cost[j], -factor * problem.cost[kept]) != 0) {
      if (hand_over(problem, records, j, kept, factor)) return true;
      return !hand_over(problem, records, kept, j, 1 / factor);
    }
    const Line twin = problem.columns[j];
    const Line own = problem.columns[kept];
    records.push({.rule = Rule::twin,
                  .row = kept,
                  .column = j,
                  .entry = factor,
                  .lower = own.lower,
                  .upper = own.upper,
                  .column_lower = twin.lower,
                  .column_upper = twin.upper});
    const auto [least, most] = std::minmax({factor * twin.lower, factor * twin.upper});
    problem.remove_column(j);
    problem.set_column_bounds(kept, own.lower + least, own.upper + most);
    return true;
  });
}

}  // namespace circuitlp::presolve
