#include "report/relaxation_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "base/model/elastic.hpp"
#include "base/model/part.hpp"
#include "base/model/stacked.hpp"
#include "base/support/text.hpp"
#include "jobs/conflict/groups.hpp"

namespace circuitlp::app {
namespace {

constexpr std::size_t most_groups_named = 6;

struct Cause {
  std::vector<Relaxation::Move> moves;
  double total = 0;
};

/// The rows of the cause's part of the proof, such as "cap(3), balance(*,3) (8 rows)".
std::string rows_behind(const Model& model, std::span<const int> part, int own) {
  std::vector<int> rows;
  for (int i = 0; own >= 0 && i < model.rows(); ++i) {
    if (part[model.columns() + i] == own) rows.push_back(i);
  }
  std::string text;
  if (rows.size() <= most_groups_named) {
    for (const int i : rows) text += (text.empty() ? "" : ", ") + printable(model.row_name(i));
    return text;
  }
  const std::vector<NameGroup> groups = name_groups(part_of(model, {}, rows), /*of_rows=*/true);
  for (std::size_t k = 0; k < groups.size(); ++k) {
    if (k == most_groups_named) return text + " and others";
    text += (k == 0 ? "" : ", ") + printable(groups[k].pattern);
    if (groups[k].members.size() > 1) text += fmt::format(" ({} rows)", groups[k].members.size());
  }
  return text;
}

Table table_of(const Model& model, Cause cause, int most) {
  const Stacked stacked(model);
  std::ranges::stable_sort(cause.moves, std::greater(), &Relaxation::Move::amount);
  Table table{"", {{"Loosen", "Bound", "From", "To", "By"}}, {}};
  for (const Relaxation::Move& move : cause.moves) {
    if (std::ssize(table.rows) > most) {
      table.notes.push_back(fmt::format("And {} more (see --json).", cause.moves.size() - most));
      break;
    }
    const Bound bound = move.bound;
    const int j = stacked.index(bound);
    const double from = bound.is_upper ? stacked.upper(j) : stacked.lower(j);
    table.rows.push_back({printable(bound.is_row ? model.row_name(bound.index)
                                                 : "column " + model.column_name(bound.index)),
                          bound.is_upper ? "upper" : "lower", number(from),
                          number(bound.is_upper ? from + move.amount : from - move.amount),
                          number(move.amount)});
  }
  return table;
}

}  // namespace

std::string relaxation_verdict(const Result& result) {
  const Relaxation& relaxation = *result.relaxation;
  if (result.status == Status::infeasible) {
    return "No loosening of the bounds that may give way makes the model feasible.";
  }
  if (!result.feasible) return "No loosening was found before the search ended.";
  if (relaxation.moves.empty()) return "The model is feasible, so nothing has to be loosened.";
  std::set<int> causes;
  for (const Relaxation::Move& move : relaxation.moves) causes.insert(move.cause);
  return fmt::format("Loosening {} by a weighted total of {} makes the model feasible. {}",
                     counted(std::ssize(relaxation.moves), "bound"), number(relaxation.total),
                     relaxation.is_least ? fmt::format("No less will do. The proof shows {}.",
                                                       counted(std::ssize(causes), "cause"))
                                         : "Less may do: this is not proved the least.");
}

std::vector<Table> relaxation_tables(const Model& given, const Relaxation& relaxation, int most) {
  const Stacked stacked(given);
  std::map<int, Cause> by_number;
  for (const Relaxation::Move& move : relaxation.moves) {
    Cause& cause = by_number[move.cause];
    cause.moves.push_back(move);
    cause.total += move.amount * relaxation.weights[stacked.index(move.bound)];
  }
  std::vector<Cause> causes;
  for (auto& entry : by_number) causes.push_back(std::move(entry.second));
  std::ranges::stable_sort(causes, std::greater(), &Cause::total);

  const std::vector<int> part =
      relaxation.is_least ? parts_of_proof(given, relaxation.duals) : std::vector<int>();
  std::vector<Table> tables;
  for (const Cause& cause : causes) {
    if (std::ssize(tables) == most) {
      tables.back().notes.push_back(fmt::format("And {}, none of them larger (see --json).",
                                                counted(std::ssize(causes) - most, "more cause")));
      break;
    }
    Table& table = tables.emplace_back(table_of(given, cause, most));
    table.title = "Bounds to loosen";
    if (part.empty()) continue;
    table.title = fmt::format("Cause {} of {}: a total of {}", tables.size(), causes.size(),
                              number(cause.total));
    const std::string rows = rows_behind(given, part, part[stacked.index(cause.moves[0].bound)]);
    table.notes.push_back(rows.empty() ? "Its bounds are crossed."
                                       : "The rows behind it: " + rows + ".");
  }
  return tables;
}

}  // namespace circuitlp::app
