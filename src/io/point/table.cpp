#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "io/point/builder.hpp"
#include "io/point/grid.hpp"
#include "io/point/headings.hpp"
#include "io/point/later_tables.hpp"
#include "io/point/layout.hpp"
#include "io/point/notation.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

bool has_digit(const Row& row) {
  return std::ranges::any_of(
      row.cells, [](const Cell& cell) { return std::ranges::any_of(cell.text, is_digit); });
}

/// Takes the values of the rows with the model's names, and then accounts for every other row: as
/// a title, a heading, a note or a total, or else as a name that the model lacks.
class TableReader {
 public:
  TableReader(const Grid& grid, PointBuilder& point)
      : grid_(grid), rows_(grid.rows), point_(point), layout_(find_layout(grid, point)) {}

  void read() {
    check_later_tables(grid_, layout_, point_);
    std::vector<const Row*> entries;
    std::vector<std::size_t> others;
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      if (r == layout_.heading && layout_.is_heading_sure) continue;
      if (!rows_[r][layout_.names].is_name || (r < layout_.first && rows_[r].width == 1)) {
        others.push_back(r);
      } else if (has_value(rows_[r])) {
        entries.push_back(&rows_[r]);
      }
    }
    take(entries);
    for (const std::size_t r : others) account_for(r);
    for (const Row* row : entries) check_for_a_second_entry(*row);
    if (!entries.empty() || has_rejected_) return;
    const Row& first = rows_[layout_.first];
    if (!first[layout_.names].is_name) refuse(first, ": no line has a name and a value");
    point_.fail(first.line(), "the table has names, but no values for them");
  }

 private:
  [[nodiscard]] bool is_list() const { return grid_.separator == ' '; }

  [[noreturn]] void refuse(const Row& row, std::string_view advice = {}) const {
    point_.fail(row.line(), fmt::format("expected a column's name and one number, not {}{}",
                                        row.shown(), advice));
  }

  bool has_value(const Row& row) {
    if (row.width <= layout_.values) refuse(row);
    const Cell& value = row[layout_.values];
    if (is_dash(value.text)) {
      point_.doubt(value.line, "the value of " + quote(row[layout_.names].text) +
                                   " is a dash, and is left out: write 0");
      return false;
    }
    if (value.text.empty() && layout_.headings[layout_.values + 1].text.empty() &&
        row[layout_.values + 1].is_number && layout_.values + 1 != layout_.names) {
      refuse(row, ": the number is not in line with the others");
    }
    check_what_follows(row);
    return !value.text.empty();
  }

  /// A number may have been cut in two by the separator, as 1,5 or 1 000 can be.
  void check_what_follows(const Row& row) {
    const std::size_t next = layout_.values + 1;
    if (grid_.is_turned || next == layout_.names || row[next].text.empty()) return;
    const bool is_headed = !layout_.headings[next].text.empty();
    const bool is_too_wide = row.cells.size() > layout_.headings.width;
    if (is_headed && !is_too_wide) return;
    const bool may_be_cut = grid_.separator == ',' && !contains(row[layout_.values].text, '.');
    if (row[next].is_number && (is_list() || may_be_cut)) {
      refuse(row, is_list() ? "" : ": write a decimal point, and no commas, in a number");
    }
    if (is_list() && !is_headed && !row[next].text.starts_with('(')) {
      point_.doubt(row.line(), "the text after the number is ignored in " + row.shown() +
                                   ": put # before a note");
    }
  }

  void check_for_a_second_entry(const Row& row) {
    for (std::size_t k = 0; k < row.cells.size(); ++k) {
      if (k != layout_.names && k + 1 != layout_.values && row[k].is_word_name() &&
          row[k + 1].is_number && point_.is_left_out(row[k].text)) {
        point_.doubt(row[k].line, quote(row[k].text) + " is not in line with the other names, " +
                                      "and is left out: move it under them");
      }
    }
  }

  void take(const std::vector<const Row*>& entries) {
    std::vector<const Cell*> values;
    values.reserve(entries.size());
    for (const Row* row : entries) values.push_back(&(*row)[layout_.values]);
    mark_ = decimal_mark(values, grid_.separator, point_);
    const std::string& heading = layout_.headings[layout_.values].text;
    bool may_be_percent = contains(heading, '%');
    for (const Row* row : entries) {
      const Cell& value = (*row)[layout_.values];
      const std::string decimal = decimal_of(value, mark_, grid_.separator);
      has_fractions_ = has_fractions_ || is_fraction(value.text);
      point_.set((*row)[layout_.names].text, decimal, value.line);
      sum_ += parse_number(decimal).value_or(Number()).value;
      if (!contains(value.text, '%') && std::exchange(may_be_percent, false)) {
        point_.warn(value.line, fmt::format("{} under {} is not divided by 100: for that, write %",
                                            quote(value.text), quote(heading)));
      }
    }
  }

  struct Stranger {
    std::string name;
    const Cell* value;
  };

  /// Parted by spaces, a name that the model lacks may fill several cells.
  [[nodiscard]] Stranger stranger_in(const Row& row) const {
    Stranger stranger = {row[layout_.names].text, &row[layout_.values]};
    if (!is_list() || grid_.is_turned || layout_.values < layout_.names) return stranger;
    const std::size_t usual = rows_[layout_.first].cells.size();
    const bool ends_in_number = row.cells.back().is_number && row.cells.size() > usual;
    const std::size_t more = ends_in_number ? row.cells.size() - usual : 0;
    for (std::size_t k = 1; k <= more; ++k) stranger.name += ' ' + row[layout_.names + k].text;
    stranger.value = &row[layout_.values + more];
    return stranger;
  }

  /// Each search visits every name, so only the first few rows have one.
  bool is_misspelt(std::string_view name) {
    constexpr int most_searches = 100;
    if (point_.is_complete() || name.empty() || ++searches_ > most_searches) return false;
    return point_.resembled_by(name).has_value();
  }

  void skip(const Row& row, std::string_view as) {
    point_.doubt(row.line(), fmt::format("{} is skipped as {}: correct its name, or delete it",
                                         row.shown(), as));
  }

  void account_for(std::size_t r) {
    const Row& row = rows_[r];
    const auto [name, value] = stranger_in(row);
    const auto is_left_out = [&](const Cell& cell) {
      return cell.is_word_name() && point_.is_left_out(cell.text);
    };
    if ((row.has_number() || row.width == 1) && std::ranges::any_of(row.cells, is_left_out)) {
      refuse(row, row.width == 1 ? "" : ": the name is not in line with the others");
    }
    const bool may_have_fraction =
        has_fractions_ || (layout_.heading && *layout_.heading < r && r < layout_.first);
    if (!value->is_number && !(may_have_fraction && is_fraction(value->text))) {
      return account_for_text(r, name, *value);
    }
    const bool is_above_heading = layout_.heading && r < *layout_.heading;
    if (is_misspelt(name)) {
      if (!is_above_heading || !layout_.is_heading_sure) return reject(row, name);
      return skip(row, "a title");
    }
    const auto is_total = [](const Cell& cell) { return heading_of(cell.text) == Heading::total; };
    if (heading_of(name) == Heading::total || is_total(row[0]) || (is_list() && name == "obj"))
      return;
    if (r > layout_.first && heading_of(first_word(name)) == Heading::total) {
      if (!is_sum(*value)) skip(row, "a total");
    } else if (is_above_heading) {
      if (!layout_.is_heading_sure && !point_.is_complete()) skip(row, "a title");
    } else if (r < layout_.first) {
      account_for_top(row, name, *value);
    } else if (is_sum(*value) && r + 1 == rows_.size() && r > layout_.first + 1 &&
               !(name.empty() && grid_.is_turned)) {
      if (!name.empty()) skip(row, "a total");
    } else {
      reject(row, name);
    }
  }

  [[nodiscard]] bool is_sum(const Cell& cell) const {
    constexpr double rounding = 1e-9;
    const std::optional<Number> number = parse_number(decimal_of(cell, mark_, grid_.separator));
    return number && sum_ != 0 && std::abs(number->value - sum_) <= rounding * std::abs(sum_);
  }

  void reject(const Row& row, const std::string& name) {
    if (name.empty() && !point_.options().lenient) refuse(row, ": the name is missing");
    point_.reject(name, row.line());
    has_rejected_ = true;
  }

  /// A row with no number where the values are: a title or a note, unless it is a spoilt entry.
  void account_for_text(std::size_t r, const std::string& name, const Cell& value) {
    const Row& row = rows_[r];
    if (point_.is_complete()) return;
    const std::string_view start = std::string_view(name).substr(0, name.find_first_of(" ,;=:\t"));
    const bool is_title = r < layout_.first && row.width == 1 && !has_digit(row);
    const bool may_be_cut = has_digit(row) && start != name;
    if (!is_title && (is_misspelt(name) || (may_be_cut && is_misspelt(start)))) {
      if (value.text.empty() || is_list() || !has_digit(row)) return skip(row, "a note");
      return reject(row, name);
    }
    if (r > layout_.first && has_digit(row)) skip(row, "a note");
  }

  /// A row with a number, above the data and below any heading: a heading that is a number, such
  /// as a year, or a name that the model lacks. If no column is left out, no value can be lost.
  void account_for_top(const Row& row, const std::string& name, const Cell& value) {
    const bool is_corner = name.empty() || heading_of(name) != Heading::unknown;
    const bool is_likely = is_year(value.text) || value.text == "0";  // 0 heads a Series of pandas
    const bool is_first = !layout_.heading && !std::exchange(has_numeric_heading_, true);
    if (is_corner && (is_likely || grid_.is_turned)) return;
    if (is_likely && is_first && point_.is_complete()) return;
    const bool may_head = is_likely || is_corner || (point_.is_complete() && !layout_.heading);
    const bool has_room = !layout_.is_heading_sure || (is_likely && point_.is_complete());
    if (may_head && has_room && !point_.options().lenient) {
      return skip(row, "a heading");
    }
    reject(row, name);
  }

  const Grid& grid_;
  const std::vector<Row>& rows_;
  PointBuilder& point_;
  Layout layout_;
  char mark_ = '.';
  double sum_ = 0;  ///< of the values
  int searches_ = 0;
  bool has_fractions_ = false;
  bool has_rejected_ = false;
  bool has_numeric_heading_ = false;
};

}  // namespace

void read_names(Grid grid, PointBuilder& point) {
  stand_upright(grid, point);
  if (grid.rows.empty()) return;
  const Row& only = grid.rows[0];
  const std::string_view last = only.cells.back().text;
  if (grid.rows.size() == 1 && !only.has_number() &&
      heading_of(last.substr(last.find_last_of(",;") + 1)) == Heading::value) {
    return point.warn(only.line(), "the table has a heading and no rows");
  }
  TableReader(grid, point).read();
}

}  // namespace circuitlp::io
