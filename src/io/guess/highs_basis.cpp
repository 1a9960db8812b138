// A basis file of HiGHS has a status for every column and then for every row. Version 1 has the
// statuses alone, and version 2 a name and a status on each line.

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "io/common/writers.hpp"
#include "io/guess/builder.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// By HiGHS's code. 3 is a free variable at 0, and 4 is nonbasic at no stated bound.
constexpr std::array statuses = {BasisStatus::lower, BasisStatus::basic, BasisStatus::upper,
                                 BasisStatus::between, BasisStatus::lower};

struct Entry {
  std::string name;
  BasisStatus status = BasisStatus::basic;
  LineNumber line = 0;
};

BasisStatus parse_status(const LineReader& lines, std::string_view word) {
  if (word.size() != 1 || !is_digit(word[0]) || word[0] - '0' >= std::ssize(statuses)) {
    lines.fail("a status is a digit from 0 to 4, not " + quote(word));
  }
  return statuses[word[0] - '0'];
}

std::size_t read_count(LineReader& lines, std::string_view heading) {
  std::string_view rest = lines.next() ? trim(lines.line()) : "";
  std::size_t count = 0;
  if (take_prefix(rest, heading)) {
    const auto [stop, error] = std::from_chars(rest.data(), rest.data() + rest.size(), count);
    if (error == std::errc() && stop == rest.data() + rest.size()) return count;
  }
  lines.fail(fmt::format("expected {} and their number", quote(heading)));
}

std::vector<Entry> read_entries(LineReader& lines, std::string_view heading, bool has_names) {
  const std::size_t count = read_count(lines, heading);
  std::vector<Entry> entries;
  while (entries.size() < count) {
    if (!lines.next() || lines.line().starts_with("# Rows ")) {
      lines.fail(
          fmt::format("{} has {} of its {} statuses", quote(heading), entries.size(), count));
    }
    if (has_names) {
      const auto [name, status] = split_last_word(lines.line());
      if (name.empty()) lines.fail("expected a name and a status");
      entries.push_back({std::string(name), parse_status(lines, status), lines.number()});
      continue;
    }
    for (std::string_view rest = trim(lines.line()); !rest.empty();) {
      if (entries.size() == count) {
        lines.fail(fmt::format("{} has more than its {} statuses", quote(heading), count));
      }
      entries.push_back({{}, parse_status(lines, take_word(rest)), lines.number()});
    }
  }
  return entries;
}

/// HiGHS calls the columns of a model without names c0, c1, ..., and its rows r0, r1, ...
bool has_made_up_names(const std::vector<Entry>& entries, Kind kind, GuessBuilder& guess) {
  const char letter = kind == Kind::row ? 'r' : 'c';
  for (std::size_t k = 0; k < entries.size(); ++k) {
    if (entries[k].name != letter + std::to_string(k)) return false;
  }
  return std::ssize(entries) == guess.count(kind) && !guess.knows(kind, std::string{letter, '0'});
}

void store(const std::vector<Entry>& entries, Kind kind, bool has_names, GuessBuilder& guess) {
  if (has_names && !has_made_up_names(entries, kind, guess)) {
    for (const Entry& entry : entries) guess.set_status(kind, entry.name, entry.status, entry.line);
    return;
  }
  for (int k = 0; k < std::ssize(entries); ++k) guess.set_status(kind, k, entries[k].status);
}

}  // namespace

bool opens_highs_basis(std::string_view line) {
  const std::string_view first = take_word(line);
  return first == "HiGHS_basis_file" || (first == "HiGHS" && first_word(line).starts_with('v'));
}

void read_highs_basis(LineReader& lines, GuessBuilder& guess) {
  lines.next();
  const std::string_view version = split_last_word(lines.line()).value;
  if (version != "v1" && version != "v2") {
    lines.fail("HiGHS's basis files v1 and v2 can be read, but not " + quote(version));
  }
  const bool has_names = version == "v2";
  const std::string_view state = lines.next() ? trim(lines.line()) : "";
  const LineNumber state_line = lines.number();
  if (state == "None") return guess.point().warn(state_line, "the file holds no basis");
  if (state != "Valid") lines.fail("expected 'Valid' or 'None'");
  const std::vector<Entry> columns = read_entries(lines, "# Columns", has_names);
  const std::vector<Entry> rows = read_entries(lines, "# Rows", has_names);
  if (lines.next()) lines.fail("there is text after the last row");
  if (!has_names && (std::ssize(columns) != guess.count(Kind::column) ||
                     std::ssize(rows) != guess.count(Kind::row))) {
    return guess.point().warn(
        state_line, fmt::format("the basis is ignored: it has no names, and its size is {} rows by "
                                "{} columns, where the model's is {} by {}",
                                rows.size(), columns.size(), guess.count(Kind::row),
                                guess.count(Kind::column)));
  }
  guess.begin_basis();
  store(columns, Kind::column, has_names, guess);
  store(rows, Kind::row, has_names, guess);
}

std::vector<std::string> write_highs_basis(const Model& model, std::span<const BasisStatus> basis,
                                           const TextSink& sink) {
  // HiGHS too puts underscores for the spaces in its model's names.
  const WrittenNames names(model, [](std::string name) { return name; });
  const auto write = [&](const std::string& name, BasisStatus status) {
    const auto code = std::ranges::find(statuses, status) - statuses.begin();
    sink(fmt::format("{} {}\n", name, code));
  };
  sink("HiGHS_basis_file v2\n");
  sink(fmt::format("Valid\n# Columns {}\n", model.columns()));
  for (int j = 0; j < model.columns(); ++j) write(names.column(j), basis[j]);
  sink(fmt::format("# Rows {}\n", model.rows()));
  for (int i = 0; i < model.rows(); ++i) write(names.row(i), basis[model.columns() + i]);
  return names.warnings();
}

}  // namespace circuitlp::io
