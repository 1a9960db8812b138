#include "io/mps/columns.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "io/text/words.hpp"

namespace circuitlp::io {

void MpsColumns::read_entries(const MpsRecord& record) {
  if (record.kind != MpsRecord::Kind::data) {
    among_integers_ = record.kind == MpsRecord::Kind::integers_begin;
    return;
  }
  if (record.name.empty()) {
    if (column_ < 0) lines_.fail("the column's name is missing");
  } else if (column_ < 0 || builder_.columns()[column_] != record.name) {
    begin_column(record.name);
  }
  in_run_.resize(rows_.names().size());
  for (std::size_t at = 0; at < record.count; ++at) {
    const MpsRecord::Item& item = record.items[at];
    const int row = rows_.model_row(item.index);
    if (row == MpsRows::dropped) continue;
    if (in_run_[item.index] || (resumed_ && !remember(row))) {
      lines_.fail(fmt::format("a duplicate entry for the column {} in the row {}",
                              quote(builder_.columns()[column_]),
                              quote(rows_.names()[item.index])));
    }
    in_run_[item.index] = true;
    run_rows_.push_back(item.index);
    if (row == MpsRows::objective) {
      builder_.set_cost(column_, item.number);
    } else {
      builder_.add_entry(row, column_, item.number);
    }
  }
}

int MpsColumns::end_run() {
  for (const int row : run_rows_) in_run_[row] = false;
  run_rows_.clear();
  const int entries = static_cast<int>(builder_.model().matrix.index.size());
  if (column_ >= 0 && !resumed_) first_runs_.back().end = entries;
  return entries;
}

void MpsColumns::begin_column(std::string_view name) {
  const int entries = end_run();
  column_ = builder_.columns().find(name);
  resumed_ = column_ != NameTable::absent;
  if (resumed_) {
    resume_column();
  } else {
    column_ = builder_.add_column(name);
    first_runs_.push_back({entries, entries});
  }
  if (among_integers_) {
    builder_.mark_integer(column_, lines_.number());
    marked_columns_.emplace_back(column_, lines_.number());
  }
}

/// in_run_ finds duplicates only while the entries of a column stand together.
void MpsColumns::resume_column() {
  builder_.warn("split column", lines_.number(),
                "the entries of the column " + quote(builder_.columns()[column_]) +
                    " are not together; they are read as one column");
  const Model& model = builder_.model();
  if (model.cost[column_] != 0) remember(MpsRows::objective);
  for (Run& run = first_runs_[column_]; run.begin < run.end; ++run.begin) {
    remember(model.matrix.index[run.begin]);
  }
}

bool MpsColumns::remember(int row) {
  return resumed_entries_.insert((std::int64_t{column_} << 32) + row).second;
}

/// lp_solve and SoPlex leave a column with no entries out of COLUMNS.
int MpsColumns::add_empty_column(std::string_view name) {
  builder_.warn("unused column", lines_.number(),
                "the column " + quote(name) +
                    " is not declared in COLUMNS, and is read as a new one with no entries");
  end_run();
  column_ = -1;
  first_runs_.emplace_back();
  return builder_.add_column(name);
}

void MpsColumns::read_bound(const MpsRecord& record) {
  const int column =
      record.new_column.empty() ? record.items[0].index : add_empty_column(record.new_column);
  Number number = record.items[0].number;
  constexpr double no_integer_bound = 1e20;  // Pyomo writes 10E20 for an integer with no bound
  if (is_one_of(record.type, {"LI", "UI"}) && std::abs(number.value) >= no_integer_bound) {
    number = {std::copysign(infinity, number.value)};
  }
  const auto is = [&](std::initializer_list<std::string_view> types) {
    return is_one_of(record.type, types);
  };
  const auto set = [&](Field field, const Number& bound) {
    builder_.set_bound(field, column, bound, lines_.number());
  };
  if (is({"LO", "LI", "FX"})) set(Field::column_lower, number);
  if (is({"UP", "UI", "FX"})) set(Field::column_upper, number);
  if (is({"MI", "FR"})) set(Field::column_lower, {-infinity});
  if (is({"PL", "FR"})) set(Field::column_upper, {infinity});
  if (is({"BV"})) {
    set(Field::column_lower, {0});
    set(Field::column_upper, {1});
  }
  if (is({"BV", "LI", "UI"})) builder_.mark_integer(column, lines_.number());
  if (is({"UP", "UI"}) && number.value < 0) negative_uppers_.emplace_back(column, lines_.number());
}

void MpsColumns::finish() {
  for (const auto& [column, line] : negative_uppers_) {
    if (builder_.has_bound(Field::column_lower, column)) continue;
    if (builder_.model().column_upper[column] >= 0) continue;
    builder_.replace_bound(Field::column_lower, column, -infinity);
    builder_.warn("negative upper", line,
                  "the column " + quote(builder_.columns()[column]) +
                      " has a negative upper bound and no lower bound, so its lower bound is "
                      "minus infinity, not 0");
  }
  for (const auto& [column, line] : marked_columns_) {
    if (builder_.has_bound(Field::column_lower, column)) continue;
    if (builder_.has_bound(Field::column_upper, column)) continue;
    builder_.replace_bound(Field::column_upper, column, 1);
    builder_.warn("marked binary", line,
                  "the integer column " + quote(builder_.columns()[column]) +
                      " has no bounds, so it lies between 0 and 1");
  }
}

}  // namespace circuitlp::io
