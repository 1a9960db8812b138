// The MPS basis format lists what differs from the basis of all rows, with each column at its
// lower bound:
//   XL column row    the column is basic, and the row is at its lower bound (XU: its upper bound)
//   UL column        the column is at its upper bound (LL: its lower bound)

#include <fmt/core.h>

#include <algorithm>

#include "io/common/writers.hpp"
#include "io/guess/builder.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr std::size_t field_width = 8;

bool next_record(LineReader& lines) {
  while (lines.next()) {
    if (!lines.line().starts_with('*')) return true;
  }
  return false;
}

/// A word, or a whole field of the fixed layout if that is a name with a space in it.
std::string_view take_name(std::string_view& text, Kind kind, GuessBuilder& guess) {
  text = trim_left(text);
  const std::string_view field = trim(text.substr(0, field_width));
  const bool is_whole = text.size() == field.size() || is_space(text[field.size()]);
  if (!contains(field, ' ') || !is_whole || !guess.knows(kind, field)) return take_word(text);
  text.remove_prefix(field.size());
  return field;
}

void read_record(const LineReader& lines, bool has_values, GuessBuilder& guess) {
  std::string_view rest = lines.line();
  const std::string_view type = take_word(rest);
  if (is_one_of(type, {"ROWS", "OBJSENSE"})) lines.fail("this is a model, not a basis or a point");
  if (!is_mps_basis_record(type)) {
    lines.fail("a line of a basis begins with XU, XL, UL, LL or BS, not " + quote(type));
  }
  const std::string_view column = take_name(rest, Kind::column, guess);
  if (column.empty()) lines.fail(fmt::format("{} needs the name of a column", type));
  BasisStatus status = BasisStatus::basic;
  if (is_keyword(type, "UL")) status = BasisStatus::upper;
  if (is_keyword(type, "LL")) status = BasisStatus::lower;
  // Beside values, Clp writes BS for a column that is neither basic nor on a bound.
  if (is_keyword(type, "BS") && has_values) status = BasisStatus::between;
  guess.set_status(Kind::column, column, status, lines.number());
  if (!is_one_of(type, {"XU", "XL"})) return;
  const std::string_view row = take_name(rest, Kind::row, guess);
  if (row.empty())
    lines.fail(fmt::format("{} needs a row after the column {}", type, quote(column)));
  guess.set_status(Kind::row, row, is_keyword(type, "XU") ? BasisStatus::upper : BasisStatus::lower,
                   lines.number());
}

std::string without_spaces(std::string name) {
  std::erase(name, ' ');
  return name;
}

/// Whether these may be the names of a model in the fixed layout, and stay distinct in Clp, which
/// drops their spaces as it reads it.
bool suit_fixed_layout(const std::vector<std::string>& names) {
  NameTable seen;
  return std::ranges::all_of(names, [&](const std::string& name) {
    const std::string bare = without_spaces(name);
    if (bare.empty() || name.size() > field_width || as_one_line(name) != name ||
        respell_for_mps(bare) != bare || seen.find(bare) != NameTable::absent) {
      return false;
    }
    seen.add(bare);
    return true;
  });
}

}  // namespace

bool is_mps_basis_record(std::string_view line) {
  return is_one_of(first_word(line), {"XU", "XL", "UL", "LL", "BS"});
}

void read_mps_basis(LineReader& lines, GuessBuilder& guess) {
  if (!next_record(lines) || !is_keyword(first_word(lines.line()), "NAME")) {
    lines.fail("a basis begins with a NAME line");
  }
  const bool has_values = is_one_of(split_last_word(lines.line()).value, {"VALUES", "FREEIEEE"});
  // lp_solve ends this line with its count of Iters.
  if (lines.line().find(" Iters ") != std::string_view::npos) guess.count_rows_from_one();
  guess.begin_basis();
  while (true) {
    if (!next_record(lines)) lines.fail("the basis has no ENDATA, so it may have been cut short");
    if (is_keyword(trim(lines.line()), "ENDATA")) break;
    read_record(lines, has_values, guess);
  }
  if (next_record(lines)) lines.fail("there is text after ENDATA");
}

std::vector<std::string> write_mps_basis(const Model& model, std::span<const BasisStatus> basis,
                                         const TextSink& sink) {
  const WrittenNames written(model, respell_for_mps);
  const bool is_fixed = suit_fixed_layout(model.column_names) && suit_fixed_layout(model.row_names);
  const std::span<const BasisStatus> rows = basis.subspan(model.columns());
  sink("NAME\n");
  int row = 0;
  for (int column = 0; column < model.columns(); ++column) {
    const std::string name =
        is_fixed ? without_spaces(model.column_name(column)) : written.column(column);
    // Clp passes over a line that has only one name.
    if (basis[column] == BasisStatus::upper) sink(fmt::format(" UL {:8}  _dummy_\n", name));
    if (basis[column] != BasisStatus::basic) continue;
    while (rows[row] == BasisStatus::basic) ++row;
    sink(fmt::format(" {} {:8}  {}\n", rows[row] == BasisStatus::upper ? "XU" : "XL", name,
                     is_fixed ? without_spaces(model.row_name(row)) : written.row(row)));
    ++row;
  }
  sink("ENDATA\n");
  return is_fixed ? std::vector<std::string>() : written.warnings();
}

}  // namespace circuitlp::io
