#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "io/point/builder.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

int read_count(const LineReader& lines, std::string_view word) {
  int count = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), count);
  if (error != std::errc{} || end != word.end() || count < 0) {
    lines.fail("expected a whole number, not " + quote(word));
  }
  return count;
}

/// HiGHS's raw and sparse styles: "# Columns n" and then n lines, where n < 0 adds an index to
/// each.
void read_highs_raw(LineReader& lines, PointBuilder& point) {
  std::string_view header;
  do {
    header = lines.next() ? lines.line() : "# Dual";
    if (take_prefix(header, "# Dual")) lines.fail("this HiGHS solution holds no primal values");
  } while (!take_prefix(header, "# Columns"));
  const bool sparse = take_prefix(header, "-");
  const int count = read_count(lines, first_word(header));
  for (int done = 0; done < count; ++done) {
    if (!lines.next() || lines.line().starts_with("# Rows")) {
      lines.fail(fmt::format("the solution ends after {} of its {} columns", done, count));
    }
    const Assignment assignment =
        split_last_word(sparse ? split_last_word(lines.line()).name : lines.line());
    point.set(assignment.name, assignment.value, lines.number());
  }
}

/// HiGHS's pretty style: a table of Index, Status, Lower, Upper, Primal, Dual, Type and Name, in
/// which the status and the dual may be blank, so that a value is known by where it ends.
void read_highs_table(LineReader& lines, PointBuilder& point) {
  lines.next();
  const std::string header(lines.next() ? lines.line() : "");
  const std::size_t primal = header.find("Primal");
  const std::size_t name = header.find("Name");
  if (primal == std::string::npos || name == std::string::npos || name < primal) {
    lines.fail("expected the heading of a HiGHS solution, with Primal and Name");
  }
  while (lines.next()) {
    const std::string_view line = lines.line();
    if (is_keyword(trim(line), "Rows")) return;
    const std::size_t end = primal + std::string_view("Primal").size();
    if (line.size() <= name || is_space(line[end - 1]) || !is_space(line[end])) {
      lines.fail("expected a value under Primal and a name under Name");
    }
    point.set(trim(line.substr(name)), split_last_word(line.substr(0, end)).value, lines.number());
  }
  lines.fail("the solution ends before its rows; it may be truncated");
}

/// GLPK's raw style, which HiGHS writes too. It has no names: "j 3 ..." is the third column.
void read_glpk_raw(LineReader& lines, PointBuilder& point) {
  const int columns = point.model().columns();
  bool has_statuses = false;
  int done = 0;
  while (lines.next()) {
    std::string_view rest = lines.line();
    const std::string_view type = take_word(rest);
    if (type == "s") {
      has_statuses = take_word(rest) == "bas";
      take_word(rest);
      if (const int count = read_count(lines, take_word(rest)); count != columns) {
        lines.fail(fmt::format("the solution has {} columns, but the model {}", count, columns));
      }
    } else if (type == "j") {
      if (done == columns || read_count(lines, take_word(rest)) != done + 1) {
        lines.fail("the columns are not numbered in order");
      }
      if (has_statuses) take_word(rest);
      point.set(point.model().column_name(done++), take_word(rest), lines.number());
    }
  }
  if (done < columns) {
    lines.fail(fmt::format("the solution ends after {} of its {} columns", done, columns));
  }
}

/// GLPK's report, which HiGHS writes too. A long name pushes its values to the next line.
void read_glpk_table(LineReader& lines, PointBuilder& point) {
  constexpr std::size_t activity_start = 23;
  constexpr std::size_t name_width = 12;
  do {
    if (!lines.next()) lines.fail("this solution has no table of columns");
  } while (!trim_left(lines.line()).starts_with("No. Column name"));
  lines.next();
  while (lines.next()) {
    std::string_view rest = lines.line();
    if (!is_digit(take_word(rest).front())) return;
    const std::string name(take_word(rest));
    if (trim(rest).empty() && name.size() > name_width) lines.next();
    rest = lines.line().substr(std::min(activity_start, lines.line().size()));
    point.set(name, first_word(rest), lines.number());
  }
  lines.fail("the solution ends inside its table of columns; it may be truncated");
}

/// Clp's and Cbc's: an index, a name, a value and a dual, after "**" if a bound is violated. If the
/// rows were asked for they come first, and the index begins again at the columns.
void read_coin(LineReader& lines, PointBuilder& point) {
  struct Entry {
    std::string name;
    std::string value;
    LineNumber line;
  };
  std::vector<Entry> entries;
  lines.next();
  for (int last = -1, restarts = 0; lines.next();) {
    std::string_view rest = lines.line();
    if (last < 0 && take_prefix(rest, "Objective value")) continue;
    take_prefix(rest, "**");
    const int index = read_count(lines, take_word(rest));
    if (index <= std::exchange(last, index)) {
      if (++restarts > 1) lines.fail("the columns are not numbered in order");
      entries.clear();
    }
    const Assignment assignment = split_last_word(split_last_word(rest).name);
    if (assignment.name.empty()) lines.fail("expected an index, a name, a value and a dual");
    entries.push_back(
        {std::string(assignment.name), std::string(assignment.value), lines.number()});
  }
  for (const Entry& entry : entries) point.set(entry.name, entry.value, entry.line);
}

/// SCIP's: a name, a value and "(obj:cost)", for the columns that are not 0.
void read_scip(LineReader& lines, PointBuilder& point) {
  bool has_objective = false;
  while (lines.next()) {
    std::string_view line = lines.line();
    if (take_prefix(line, "solution status:") || take_prefix(line, "no solution available"))
      continue;
    if (take_prefix(line, "objective value:")) {
      has_objective = true;
      continue;
    }
    const Assignment assignment = split_last_word(line.substr(0, line.rfind("(obj:")));
    point.set(assignment.name, assignment.value, lines.number());
  }
  if (!has_objective) lines.fail("this SCIP solution holds no values");
}

}  // namespace

SolutionReader find_solution_reader(std::string_view line, const PointBuilder& point) {
  if (is_one_of(line, {"Model status", "# Primal solution values"})) return read_highs_raw;
  if (is_keyword(line, "Columns")) return read_highs_table;
  if (line.starts_with("c Problem:")) return read_glpk_raw;
  if (line.starts_with("Problem:") && !point.knows("Problem")) return read_glpk_table;
  if (line.starts_with("solution status:") || line.starts_with("objective value:"))
    return read_scip;
  if (line.find(" - objective value") != std::string_view::npos && !line.starts_with('#'))
    return read_coin;
  if (is_one_of(line, {"optimal", "infeasible", "unbounded"}) && !point.knows(line))
    return read_coin;
  if (line.starts_with("<?xml") || line.starts_with("<CPLEXSolution")) return read_cplex_xml;
  return nullptr;
}

}  // namespace circuitlp::io
