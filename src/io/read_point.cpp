#include <fmt/core.h>

#include <charconv>
#include <cstdlib>
#include <optional>
#include <utility>

#include "io/number.hpp"
#include "io/point_builder.hpp"
#include "io/readers.hpp"
#include "io/words.hpp"

namespace circuitlp::io {
namespace {

struct Assignment {
  std::string_view name;
  std::string_view value;
};

/// The value is the last word, because a name may hold spaces.
Assignment split_last_word(std::string_view line) {
  line = trim(line);
  std::size_t start = line.size();
  while (start > 0 && !is_space(line[start - 1])) --start;
  return {trim(line.substr(0, start)), line.substr(start)};
}

std::string_view unquoted(std::string_view text) {
  text = trim(text);
  const bool in_quotes = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  return in_quotes ? text.substr(1, text.size() - 2) : text;
}

/// The reading of `line` whose name is a column, if there is one.
std::optional<Assignment> find_assignment(std::string_view line, const PointBuilder& point) {
  const Assignment plain = split_last_word(line);
  if (point.knows(plain.name)) return plain;
  if (point.knows(unquoted(plain.name))) return Assignment{unquoted(plain.name), plain.value};
  for (const char separator : {'=', ':', ';', ','}) {
    for (const std::size_t at : {line.rfind(separator), line.find(separator)}) {
      if (at == std::string_view::npos) continue;
      const Assignment parted = {unquoted(line.substr(0, at)), unquoted(line.substr(at + 1))};
      if (point.knows(parted.name)) return parted;
    }
  }
  return std::nullopt;
}

bool is_heading(std::string_view line) {
  const std::string_view last = line.substr(line.find_last_of(" \t,;") + 1);
  return is_one_of(unquoted(last), {"value", "values"});
}

/// Lines of a name and a value, which is also Gurobi's .sol format.
void read_assignments(LineReader& lines, PointBuilder& point) {
  for (bool first = true; lines.next();) {
    const std::string_view line = trim(lines.line());
    std::optional<Assignment> assignment = find_assignment(line, point);
    if (!assignment) {
      if (line.starts_with('#') || line.starts_with("=obj=")) continue;
      if (std::exchange(first, false) && is_heading(line)) continue;
      assignment = find_assignment(line.substr(0, line.rfind(" #")), point);
    }
    if (!assignment) {
      assignment = split_last_word(line);
      if (assignment->name.empty() || point.knows(line) || point.knows(first_word(line))) {
        lines.fail("expected a column's name and one number, not " + quote(line));
      }
    }
    first = false;
    point.set(assignment->name, assignment->value, lines.number());
  }
}

/// HiGHS's raw and sparse styles: "# Columns n" and then n lines, where n < 0 adds an index to
/// each.
void read_highs_raw(LineReader& lines, PointBuilder& point) {
  std::string_view header;
  do {
    header = lines.next() ? lines.line() : "# Dual";
    if (header.starts_with("# Dual")) lines.fail("this HiGHS solution holds no primal values");
  } while (!take_prefix(header, "# Columns"));
  const bool sparse = take_prefix(header, "-");
  header = trim(header);
  int count = 0;
  const auto [end, error] = std::from_chars(header.begin(), header.end(), count);
  if (error != std::errc{} || end != header.end()) {
    lines.fail("expected the number of columns, not " + quote(header));
  }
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

}  // namespace

std::vector<double> read_point(LineReader& lines, const Model& model) {
  return lines.locating_faults([&] {
    PointBuilder point(lines, model);
    if (!lines.next()) return std::move(point).finish();
    const std::string_view first = trim(lines.line());
    lines.put_back();
    if (is_one_of(first, {"Model status", "# Primal solution values"})) {
      read_highs_raw(lines, point);
    } else if (is_keyword(first, "Columns")) {
      read_highs_table(lines, point);
    } else if (first.starts_with('{') && !point.knows(split_last_word(first).name)) {
      read_json_point(lines, point);
    } else {
      read_assignments(lines, point);
    }
    while (lines.next()) {  // a gzip file's checksum is at its end
    }
    return std::move(point).finish();
  });
}

}  // namespace circuitlp::io

std::vector<double> circuitlp::read_point(const std::string& path, const Model& model) {
  io::LineReader lines(path);
  return io::read_point(lines, model);
}
