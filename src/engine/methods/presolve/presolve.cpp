#include "engine/methods/presolve/presolve.hpp"

#include <utility>

#include "engine/methods/presolve/rules.hpp"

namespace circuitlp {
namespace {

using presolve::Problem;

/// Looks at each line that is listed now, and returns whether there was any.
template <class Reduce>
bool visit(std::vector<int>& listed, std::vector<Problem::Line>& lines, Reduce reduce) {
  const std::vector<int> due = std::exchange(listed, {});
  for (const int k : due) {
    lines[k].listed = false;
    if (lines[k].alive) reduce(k);
  }
  return !due.empty();
}

}  // namespace

Presolved presolved(const Model& model, bool with_cost, Watch& watch) {
  Problem problem(model, with_cost);
  Postsolve records(model.columns(), model.rows());
  // A long row may be looked at again for each of its columns. This keeps the time linear.
  const std::int64_t budget = 10'000 + 100 * std::ssize(problem.entries);
  const auto goes_on = [&] { return problem.work < budget && !watch.should_stop(); };
  const auto reduce_listed = [&] {
    for (bool any = true; any && goes_on();) {
      any = visit(problem.listed_rows, problem.rows, [&](int i) {
        if (problem.work < budget) presolve::reduce_row(problem, records, i);
      });
      any |= visit(problem.listed_columns, problem.columns, [&](int j) {
        if (problem.work < budget) presolve::reduce_column(problem, records, j);
      });
    }
  };
  reduce_listed();
  for (int round = 0; round < 3 && goes_on(); ++round) {
    const std::size_t before = records.size();
    if (with_cost) presolve::fix_dominated_columns(problem, records);
    presolve::merge_parallel_rows(problem, records);
    presolve::merge_parallel_columns(problem, records);
    // A row's changes may have freed its columns, which are not listed for that.
    problem.list_all_columns();
    reduce_listed();
    if (50 * (records.size() - before) <= problem.rows.size()) break;
  }
  Model rest = problem.remainder(records.origin);
  return {std::move(rest), std::move(records)};
}

}  // namespace circuitlp
