#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "io/point/builder.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "support/csv.hpp"

namespace circuitlp::io {
namespace {

using Cells = std::vector<std::string>;

/// A spreadsheet pads its rows with empty cells.
Cells cells_of(std::string_view line, char separator) {
  Cells cells = split_cells(line, separator);
  for (std::string& cell : cells) cell = std::string(trim(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// The first of these that parts the line, since a comma may be a decimal one beside the others.
std::optional<char> separator_of(std::string_view line) {
  for (const char separator : {';', '\t', ','}) {
    if (split_cells(line, separator).size() > 1) return separator;
  }
  return std::nullopt;
}

bool is_number(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return parse_number(cell).has_value();
}

bool heads_names(std::string_view cell) {
  return is_one_of(cell, {"name", "names", "variable", "var", "column", "col"});
}
bool heads_values(std::string_view cell) {
  return is_one_of(cell, {"value", "values", "level", "activity", "weight"});
}

class TableReader {
 public:
  TableReader(LineReader& lines, PointBuilder& point) : lines_(lines), point_(point) {}

  void read() {
    lines_.next();
    separator_ = separator_of(lines_.line()).value_or(',');
    const Cells first = cells_of(lines_.line(), separator_);
    const auto is_name = [&](const std::string& cell) { return point_.knows(cell); };
    const bool has_numbers = std::ranges::any_of(first, is_number);
    if (!has_numbers && std::ranges::count_if(first, is_name) > 1) return read_across(first);
    // pandas heads a Series without a name "0". Any other number is some column's value.
    const bool is_series =
        first.size() == 2 && first[1] == "0" && (first[0].empty() || heads_names(first[0]));
    const bool is_heading = first.size() > 1 && !is_name(first[first.size() - 2]) &&
                            (!is_number(first.back()) || first[0].empty());
    if (is_series || is_heading) {
      heading_ = first;
    } else {
      lines_.put_back();
    }
    read_down();
  }

 private:
  Cells next_row() {
    while (lines_.next()) {
      if (Cells cells = cells_of(lines_.line(), separator_); !cells.empty()) return cells;
    }
    return {};
  }

  /// A row of names over a row of values.
  void read_across(const Cells& names) {
    const Cells values = next_row();
    if (values.size() != names.size()) {
      lines_.fail(fmt::format("expected {} cells, one under each name", names.size()));
    }
    for (std::size_t k = names[0].empty() ? 1 : 0; k < names.size(); ++k) set(names[k], values[k]);
    if (!next_row().empty()) lines_.fail("a second row of values: keep the one that is the point");
  }

  void read_down() {
    Cells cells = next_row();
    if (cells.empty()) lines_.fail("the table has a heading and no rows");
    const auto [name, value] = layout(cells);
    const std::size_t width = std::max(cells.size(), heading_.size());
    for (; !cells.empty(); cells = next_row()) {
      if (cells.size() <= std::max(name, value) || cells.size() > width) {
        lines_.fail("expected a column's name and one number, not " + quote(lines_.line()));
      }
      set(cells[name], cells[value]);
    }
  }

  /// Which cells hold the name and the value. Two cells need no heading, even after an index.
  [[nodiscard]] std::pair<std::size_t, std::size_t> layout(const Cells& row) const {
    const std::size_t name = std::ranges::find_if(heading_, heads_names) - heading_.begin();
    const std::size_t value = std::ranges::find_if(heading_, heads_values) - heading_.begin();
    if (name < heading_.size() && value < heading_.size()) return {name, value};
    const bool has_index = row.size() > 2 && std::ranges::all_of(row[0], is_digit);
    const std::size_t first = has_index ? 1 : 0;
    if (value < heading_.size() && value > first) return {first, value};
    if (row.size() <= first + 2) return {first, first + 1};
    lines_.fail("expected a column's name and one number, or the headings name and value, not " +
                quote(lines_.line()));
  }

  void set(std::string_view name, std::string_view number) {
    point_.set(name, number, lines_.number(), /*may_have_decimal_comma=*/separator_ == ';');
  }

  LineReader& lines_;
  PointBuilder& point_;
  char separator_ = ',';
  Cells heading_;
};

}  // namespace

bool is_table_row(std::string_view line) { return separator_of(line).has_value(); }

void read_table(LineReader& lines, PointBuilder& point) { TableReader(lines, point).read(); }

}  // namespace circuitlp::io
