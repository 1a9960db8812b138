#pragma once

#include "engine/methods/presolve/postsolve.hpp"
#include "engine/methods/presolve/problem.hpp"

// The reductions. Each changes the problem and leaves a record from which it can be undone.
namespace circuitlp::presolve {

/// Empty, redundant, forcing and singleton rows, and equations of two terms.
void reduce_row(Problem& problem, Postsolve& records, int i);
/// Fixed columns, those that have a best end, singletons, and those that are in effect free.
void reduce_column(Problem& problem, Postsolve& records, int j);
/// Columns whose reduced cost has one sign for all the prices that singleton columns allow.
void fix_dominated_columns(Problem& problem, Postsolve& records);
void merge_parallel_rows(Problem& problem, Postsolve& records);
void merge_parallel_columns(Problem& problem, Postsolve& records);

void fix_column(Problem& problem, Postsolve& records, int j, double value);
/// Solves the entry's row, which equals `value`, for its column, whose bounds must not matter.
void substitute(Problem& problem, Postsolve& records, Problem::Entry pivot, double value);

/// Narrows a line's bounds to those of the record, which is left with the ones that were news, and
/// with the result. Returns false, and changes nothing, if they would cross.
[[nodiscard]] bool intersect(const Problem::Line& line, Postsolve::Record& record);

}  // namespace circuitlp::presolve
