// The three styles in which Xpress writes a solution: .slx, .asc and the report, .prt.

#include <algorithm>
#include <optional>

#include "io/point/builder.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// A value of a column, or a slack, a dual or a reduced cost.
bool is_slx_type(std::string_view word) { return word.size() == 1 && contains("CSDR", word[0]); }

bool next_slx_line(LineReader& lines) {
  while (lines.next()) {
    if (!lines.line().starts_with('*')) return true;
  }
  return false;
}

/// Of several solutions, each of which begins with a NAME line, the first is read.
void read_slx(LineReader& lines, PointBuilder& point) {
  next_slx_line(lines);
  bool has_values = false;
  while (true) {
    if (!next_slx_line(lines)) lines.fail("the solution has no ENDATA; it may be truncated");
    std::string_view rest = lines.line();
    const std::string_view type = take_word(rest);
    if (is_one_of(type, {"ENDATA", "NAME"})) break;
    const auto [name, value] = split_last_word(rest);
    if (!is_slx_type(type) || name.empty())
      lines.fail("expected C, S, D or R, a name and a number");
    if (type != "C") continue;
    point.set(name, value, lines.number());
    has_values = true;
  }
  if (!has_values) lines.fail("this Xpress solution holds no values of columns");
}

void read_slx_or_table(LineReader& lines, PointBuilder& point) {
  const std::string text = lines.take_rest();
  LineReader again(open_memory(text), lines.name());
  (is_xpress_slx(text, point) ? read_slx : read_table)(again, point);
}

struct AscEntry {
  std::string_view name;
  bool is_column = false;
  std::string_view value;
};

/// Such as 3,"a  ","C","UL",4,3,0,4,1. A quote in a name is not doubled, so the line is read from
/// both ends.
std::optional<AscEntry> asc_entry(std::string_view line) {
  constexpr std::string_view shape = R"(","C","UL",)";
  line = trim(line);
  const std::size_t open = line.find_first_not_of("0123456789");
  const std::size_t close = line.rfind("\",");
  if (open == 0 || close == std::string_view::npos || close < open + shape.size() ||
      !line.substr(open).starts_with(",\"")) {
    return std::nullopt;
  }
  const std::size_t name_end = close + 2 - shape.size();
  const std::string_view tail = line.substr(name_end, shape.size());
  if (!tail.starts_with("\",\"") || tail.substr(4, 3) != "\",\"" || !contains("CNLGER", tail[3]) ||
      !is_one_of(tail.substr(7, 2), {"BS", "UL", "LL", "EQ", "SB", "**"})) {
    return std::nullopt;
  }
  const std::string_view numbers = line.substr(close + 2);
  return AscEntry{trim(line.substr(open + 2, name_end - open - 2)), tail[3] == 'C',
                  trim(numbers.substr(0, numbers.find(',')))};
}

void read_asc(LineReader& lines, PointBuilder& point) {
  bool has_values = false;
  while (lines.next()) {
    const std::optional<AscEntry> entry = asc_entry(lines.line());
    if (!entry)
      lines.fail("expected an index, a name, a type, a status and a value, as Xpress writes");
    if (entry->is_column) point.set(entry->name, entry->value, lines.number());
    has_values = has_values || entry->is_column;
  }
  if (!has_values) lines.fail("the solution ends before its columns; it may be truncated");
}

/// Each column has a line of C, an index, its name, a status, its value and two more numbers.
void read_report(LineReader& lines, PointBuilder& point) {
  do {
    if (!lines.next()) lines.fail("this solution has no Columns Section");
  } while (trim(lines.line()) != "Columns Section");
  lines.next();
  while (lines.next()) {
    std::string_view rest = lines.line();
    const bool is_column = take_word(rest) == "C";
    take_word(rest);
    const Assignment value = split_last_word(split_last_word(split_last_word(rest).name).name);
    const Assignment status = split_last_word(value.name);
    if (!is_column || status.name.empty() || parse_number(status.value)) {
      lines.fail("expected C, an index, a name, a status and three numbers");
    }
    point.set(status.name, value.value, lines.number());
  }
}

}  // namespace

bool is_xpress_slx(std::string_view text, const PointBuilder& point) {
  LineReader lines(open_memory(text), "");
  if (!next_slx_line(lines) || first_word(lines.line()) != "NAME" || !next_slx_line(lines)) {
    return false;
  }
  std::string_view rest = lines.line();
  const std::string_view type = take_word(rest);
  return is_slx_type(type) &&
         (!point.knows(type) || point.knows(split_last_word(rest).name) ||
          trim(text).ends_with("ENDATA")) &&
         !split_last_word(rest).name.empty();
}

SolutionReader find_xpress_reader(std::string_view line) {
  if (line.starts_with('*') || first_word(line) == "NAME") return read_slx_or_table;
  if (line == "Problem Statistics") return read_report;
  return asc_entry(line) ? read_asc : nullptr;
}

}  // namespace circuitlp::io
