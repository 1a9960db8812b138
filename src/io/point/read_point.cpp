#include <algorithm>
#include <optional>
#include <utility>

#include "circuitlp/error.hpp"
#include "io/common/readers.hpp"
#include "io/point/builder.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

std::string_view unquoted(std::string_view text) {
  text = trim(text);
  const bool in_quotes = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  return in_quotes ? text.substr(1, text.size() - 2) : text;
}

/// The reading of `line` whose name is a column, if there is one. Under a heading such as
/// "name,value", the comma of "x ,5" parts the cells, and is no decimal one.
std::optional<Assignment> find_assignment(std::string_view line, const PointBuilder& point,
                                          bool is_csv = false) {
  const Assignment plain = split_last_word(line);
  const bool is_parted = is_csv && plain.value.find_first_of(",;") == 0;
  if (point.knows(plain.name) && !is_parted) return plain;
  if (point.knows(unquoted(plain.name)) && !is_parted)
    return Assignment{unquoted(plain.name), plain.value};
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

/// Whether the first line is that of a table which read_assignments() would not understand.
bool opens_table(std::string_view line, const PointBuilder& point) {
  const std::string_view text = trim(line);
  if (text.starts_with('#') || text.starts_with("=obj=") || !is_table_row(text)) return false;
  if (point.knows(split_last_word(text).name)) return false;
  const auto found = find_assignment(text.substr(0, text.rfind(" #")), point);
  if (found && parse_number(found->value)) return false;
  // Under "name,value", a name may hold commas and need no quotes.
  const auto parts = std::ranges::count_if(line, [](char c) { return contains(",;\t", c); });
  const bool is_plain_heading = is_heading(text) && parts == 1;
  return !is_plain_heading && (contains(line, ',') || contains(line, ';') || parts > 1);
}

/// Lines of a name and a value, which is also Gurobi's .sol format.
void read_assignments(LineReader& lines, PointBuilder& point) {
  for (bool first = true, is_csv = false; lines.next();) {
    const std::string_view line = trim(lines.line());
    std::optional<Assignment> assignment = find_assignment(line, point, is_csv);
    if (!assignment) {
      const bool is_empty_row = line.find_first_not_of(",; \t") == std::string_view::npos;
      if (is_empty_row || line.starts_with('#') || line.starts_with("=obj=")) continue;
      if (std::exchange(first, false) && is_heading(line)) {
        is_csv = is_table_row(line);
        continue;
      }
      assignment = find_assignment(line.substr(0, line.rfind(" #")), point);
    }
    if (!assignment) {
      assignment = split_last_word(line);
      if (assignment->name.empty() || point.knows(line) || point.knows(first_word(line))) {
        lines.fail("expected a column's name and one number, not " + quote(line));
      }
    }
    first = false;
    const bool after_semicolon = contains(line, ';') && !contains(assignment->name, ';');
    point.set(assignment->name, assignment->value, lines.number(), after_semicolon);
  }
}

void read_by_content(LineReader& lines, PointBuilder& point) {
  if (!lines.next()) {
    if (point.model().columns() > 0) lines.fail("the file is empty; for the point 0, write {}");
    return;
  }
  if (is_one_of(trim(lines.line()), {"sep=,", "sep=;"}) && !lines.next()) {  // a hint for Excel
    lines.fail("the table has no rows");
  }
  const std::string_view first = trim(lines.line());
  lines.put_back();
  if (const SolutionReader read = find_solution_reader(first, point)) {
    read(lines, point);
  } else if (first.starts_with('{') && !point.knows(split_last_word(first).name)) {
    read_json_point(lines, point);
  } else if (opens_table(lines.line(), point)) {
    read_table(lines, point);
  } else {
    read_assignments(lines, point);
  }
  while (lines.next()) {  // a packed file's checksum is at its end
  }
}

}  // namespace

PointFile read_point_file(LineReader& lines, const Model& model, const PointOptions& options) {
  return lines.locating_faults([&] {
    PointBuilder point(lines, model, options);
    read_by_content(lines, point);
    return std::move(point).finish();
  });
}

std::vector<double> read_point(LineReader& lines, const Model& model) {
  return lines.locating_faults([&] {
    PointBuilder point(lines, model, {});
    read_by_content(lines, point);
    if (!point.first_doubt().empty()) {
      throw InputError(point.first_doubt() + " (read_point_file makes this a warning)");
    }
    return std::move(point).finish().values;
  });
}

}  // namespace circuitlp::io

circuitlp::PointFile circuitlp::read_point_file(const std::string& path, const Model& model,
                                                const PointOptions& options) {
  io::LineReader lines(path);
  return io::read_point_file(lines, model, options);
}

std::vector<double> circuitlp::read_point(const std::string& path, const Model& model) {
  io::LineReader lines(path);
  return io::read_point(lines, model);
}
