#include "io/mps/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/text/words.hpp"

namespace circuitlp::io {

int MpsRows::model_row(int row) const {
  const auto next = std::lower_bound(n_rows_.begin(), n_rows_.end(), row);
  if (next != n_rows_.end() && *next == row) return row == objective_row_ ? objective : dropped;
  return row - static_cast<int>(next - n_rows_.begin());
}

void MpsRows::read_row(const MpsRecord& record) {
  if (names_.find(record.name) != NameTable::absent) {
    lines_.fail("the row " + quote(record.name) + " is declared twice");
  }
  const int row = names_.add(record.name);
  sides_.emplace_back().type = to_lower(record.type.front());
  const bool is_objective =
      objective_name_.empty() ? n_rows_.empty() : objective_name_ == record.name;
  if (sides_.back().type != 'n' || (!is_objective && builder_.keeps_free_rows())) {
    builder_.add_row(record.name);
    return;
  }
  n_rows_.push_back(row);
  if (is_objective) {
    objective_row_ = row;
  } else if (objective_name_.empty()) {
    builder_.warn("N row", lines_.number(),
                  "the first N row is the objective, so " + quote(record.name) + " is ignored");
  }
}

void MpsRows::read_sides(const MpsRecord& record, bool range) {
  for (std::size_t at = 0; at < record.count; ++at) {
    const MpsRecord::Item& item = record.items[at];
    Sides& sides = sides_[item.index];
    if (std::exchange(range ? sides.range_line : sides.side_line, lines_.number()) != 0) {
      lines_.fail(fmt::format("a duplicate {} entry for the row {}", range ? "RANGES" : "RHS",
                              quote(names_[item.index])));
    }
    if (!range) {
      sides.side = item.number;
      if (item.index == objective_row_) builder_.set_offset(-item.number);
    } else if (sides.type == 'n') {
      builder_.warn("range on N row", lines_.number(),
                    "the range of the N row " + quote(names_[item.index]) + " is ignored");
    } else {
      sides.long_range = count_digits(item.text) > rounded_range_digits;
      sides.range = builder_.as_bound(
          parse_number(item.text, builder_.exact() || sides.long_range).value_or(Number{}),
          lines_.number());
    }
  }
}

Number MpsRows::far_end(const Sides& sides, bool upwards) const {
  const Number step = (sides.range.value >= 0) == upwards ? sides.range : -sides.range;
  if (std::isinf(step.value)) return step;
  Number end{sides.side.value + step.value};
  if (sides.long_range) {
    end =
        parse_number(add_decimals(shortest_decimal(sides.side.value), step.exact())).value_or(end);
  }
  if (builder_.exact()) {
    end.decimal = unless_shortest(add_decimals(sides.side.exact(), step.exact()), end.value);
  }
  return end;
}

void MpsRows::finish(LineNumber rows_line) {
  if (objective_row_ == NameTable::absent && !objective_name_.empty()) {
    lines_.fail_at(rows_line, "OBJNAME names " + quote(objective_name_) + ", which is no N row");
  }
  if (objective_row_ == NameTable::absent) {
    builder_.warn("no objective", rows_line, "there is no N row, so the objective is zero");
  }
  for (int at = 0; at < names_.size(); ++at) {
    const int row = model_row(at);
    const Sides& sides = sides_[at];
    if (row < 0 || sides.type == 'n') continue;
    const bool ranged = sides.range_line != 0;
    if (ranged && std::abs(sides.side.value) >= file_infinity) {
      lines_.fail_at(sides.range_line, "the row " + quote(builder_.model().row_names[row]) +
                                           " has a range, but an infinite right-hand side");
    }
    const bool upwards = sides.type == 'g' || (sides.type == 'e' && sides.range.value >= 0);
    const Field near = upwards ? Field::row_lower : Field::row_upper;
    const Field far = upwards ? Field::row_upper : Field::row_lower;
    builder_.set_bound(near, row, sides.side, sides.side_line);
    if (ranged) {
      builder_.set_bound(far, row, far_end(sides, upwards), sides.range_line);
    } else if (sides.type == 'e') {
      builder_.set_bound(far, row, sides.side, sides.side_line);
    }
  }
}

}  // namespace circuitlp::io
