#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <span>
#include <utility>

#include "io/point/builder.hpp"
#include "io/point/notation.hpp"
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

[[noreturn]] void fail_as_short(const LineReader& lines, int done, int count) {
  lines.fail(fmt::format("the solution ends after {} of its {} columns", done, count));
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
  if (sparse) point.omit_zeros();
  const int count = read_count(lines, first_word(header));
  for (int done = 0; done < count; ++done) {
    if (!lines.next() || lines.line().starts_with("# Rows")) {
      fail_as_short(lines, done, count);
    }
    const Assignment assignment =
        split_last_word(sparse ? split_last_word(lines.line()).name : lines.line());
    point.set(assignment.name, assignment.value, lines.number());
  }
}

/// HiGHS's pretty style: a table of Index, Status, Lower, Upper, Primal, Dual, Type and Name, in
/// which the status and the dual may be blank, so that a value is known by where it ends.
void read_highs_table(LineReader& lines, PointBuilder& point) {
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

/// For the styles with no names, which go by the order of the columns. False if there is nothing to
/// read, because the file is a guess from another model.
bool has_the_columns(const LineReader& lines, PointBuilder& point, std::string_view count_word) {
  const int count = read_count(lines, count_word);
  if (count == point.model().columns()) return true;
  const std::string cause = fmt::format(
      "the solution has {} columns and no names, but the model {}", count, point.model().columns());
  if (!point.options().lenient) lines.fail(cause);
  point.warn(lines.number(), cause + ", so it is ignored");
  return false;
}

/// HiGHS's old raw style: "Columns", and then a line that begins with each one's value.
void read_highs_old(LineReader& lines, PointBuilder& point) {
  lines.next();
  if (!has_the_columns(lines, point, first_word(lines.line()))) return;
  do {
    if (!lines.next() || lines.line().starts_with("F Primal")) {
      lines.fail("this HiGHS solution holds no primal values");
    }
  } while (trim(lines.line()) != "Columns");
  for (int done = 0; done < point.model().columns(); ++done) {
    if (!lines.next()) fail_as_short(lines, done, point.model().columns());
    point.set(point.model().column_name(done), first_word(lines.line()), lines.number());
  }
}

/// GLPK's raw style, which HiGHS writes too. "j 3 ..." is the third column. A letter for its status
/// comes before the value only if there is a basis, whatever the line "s" says.
void read_glpk_raw(LineReader& lines, PointBuilder& point) {
  const int columns = point.model().columns();
  int done = 0;
  while (lines.next()) {
    std::string_view rest = lines.line();
    const std::string_view type = take_word(rest);
    if (type == "s") {
      take_word(rest);
      take_word(rest);
      if (!has_the_columns(lines, point, take_word(rest))) return;
    } else if (type == "j") {
      if (done == columns || read_count(lines, take_word(rest)) != done + 1) {
        lines.fail("the columns are not numbered in order");
      }
      if (is_one_of(first_word(rest), {"b", "l", "u", "f", "s"})) take_word(rest);
      point.set(point.model().column_name(done++), take_word(rest), lines.number());
    }
  }
  if (done < columns) fail_as_short(lines, done, columns);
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

struct CoinEntry {
  int index;
  std::string name;
  std::string value;
  LineNumber line;
};

/// How many of the entries are rows, where the index never begins again: either there are none, or
/// only the columns that are not 0 follow them.
std::size_t count_rows(const std::vector<CoinEntry>& entries, PointBuilder& point) {
  const Model& model = point.model();
  if (std::ssize(entries) == model.columns() &&
      std::ranges::all_of(entries, [&](const auto& entry) { return point.knows(entry.name); })) {
    return 0;
  }
  NameTable rows;
  for (int row = 0; row < model.rows(); ++row) {
    if (rows.find(model.row_name(row)) == NameTable::absent) rows.add(model.row_name(row));
  }
  const auto is_made_up = [](std::string_view name) {  // for a row of an LP file with no label
    return take_prefix(name, "cons") && !name.empty() && std::ranges::all_of(name, is_digit);
  };
  std::size_t count = 0;
  for (; count < entries.size() && entries[count].index < model.rows(); ++count) {
    const auto& [index, name, value, line] = entries[count];
    if (!point.knows(name)) {
      if (rows.find(name) == NameTable::absent && !is_made_up(name)) break;
    } else if (name != model.row_name(index)) {
      break;
    } else if (index < model.columns() && name == model.column_name(index)) {
      if (count > 0) continue;
      point.warn(line, quote(name) + " is read as the column, and not the row, of that name: " +
                           "to be sure, have Clp print with -printingOptions all");
      break;
    }
  }
  return count;
}

/// Clp's and Cbc's: an index, a name, a value and a dual, after "**" if a bound is violated. If the
/// rows were asked for they come first.
void read_coin(LineReader& lines, PointBuilder& point) {
  std::vector<CoinEntry> entries;
  int restarts = 0;
  for (int last = -1; lines.next();) {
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
        {index, std::string(assignment.name), std::string(assignment.value), lines.number()});
  }
  for (const CoinEntry& entry :
       std::span(entries).subspan(restarts > 0 ? 0 : count_rows(entries, point))) {
    point.set(entry.name, entry.value, entry.line);
  }
  point.omit_zeros();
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
  point.omit_zeros();
}

/// SoPlex's: a name and a value, which may be a fraction, for the columns that are not 0.
void read_soplex(LineReader& lines, PointBuilder& point) {
  lines.next();
  if (!trim(lines.line()).starts_with("Primal solution")) {
    lines.fail("this SoPlex solution holds no primal values");
  }
  point.omit_zeros();
  while (lines.next()) {
    if (trim(lines.line()).starts_with("All other variables are zero")) return;
    const auto [name, value] = split_last_word(lines.line());
    if (name.empty()) lines.fail("expected a name and a value");
    point.set(name, without_fraction(value), lines.number());
  }
  lines.fail("the solution ends before 'All other variables are zero'; it may be truncated");
}

/// What lp_solve prints: a name and a value on each line, up to the heading of the next part.
void read_lp_solve(LineReader& lines, PointBuilder& point) {
  do {
    if (!lines.next()) lines.fail("this lp_solve solution holds no values: print it with -S3");
  } while (trim(lines.line()) != "Actual values of the variables:");
  while (lines.next()) {
    const std::string_view line = trim(lines.line());
    if (line.ends_with(':') || line == "Dual value") return;
    const auto [name, value] = split_last_word(line);
    if (name.empty()) lines.fail("expected a name and a value");
    point.set(name, value, lines.number());
  }
}

/// Passes over the first line, which could also be a table's title, and asks the second.
SolutionReader if_followed_by(LineReader& lines, std::string_view word, SolutionReader reader) {
  lines.next();
  if (!lines.next()) lines.fail("the file ends after its first line");
  lines.put_back();
  return trim_left(lines.line()).starts_with(word) ? reader : nullptr;
}

}  // namespace

SolutionReader find_solution_reader(LineReader& lines, const PointBuilder& point) {
  const std::string_view line = trim(lines.line());
  if (line.starts_with("<?xml") || line.starts_with("<CPLEXSolution")) return read_cplex_xml;
  if (line.ends_with(',') || line.ends_with(';')) return nullptr;  // a title in a spreadsheet
  if (is_one_of(line, {"Model status", "# Primal solution values"})) return read_highs_raw;
  if (line.ends_with("for primal or dual solution or basis")) return read_highs_old;
  if (is_keyword(line, "Columns")) return if_followed_by(lines, "Index", read_highs_table);
  if (line.starts_with("c Problem:")) return read_glpk_raw;
  if (line.starts_with("Problem:") && !point.knows("Problem"))
    return if_followed_by(lines, "Rows:", read_glpk_table);
  if (line.starts_with("solution status:") || line.starts_with("objective value:"))
    return read_scip;
  if (line.ends_with("(name, value):")) return read_soplex;
  if (line.starts_with("Value of objective function:") || line == "Actual values of the variables:")
    return read_lp_solve;
  if (line.find(" - objective value") != std::string_view::npos && !line.starts_with('#')) {
    lines.next();
    return read_coin;
  }
  if (is_one_of(line, {"optimal", "infeasible", "unbounded"}) && !point.knows(line)) {
    return if_followed_by(lines, "Objective value", read_coin);
  }
  return find_xpress_reader(line);
}

}  // namespace circuitlp::io
