#include "io/point/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "io/point/notation.hpp"
#include "io/point/splitter.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// The lines of a file that are not blank, from which rows are taken in turn.
class Text {
 public:
  Text(LineReader& lines, const PointBuilder& point) {
    while (lines.next()) {
      check_cells(numbers_.size(), lines.number(), point);
      text_.append(lines.line()) += '\n';
      numbers_.push_back(lines.number());
    }
  }

  [[nodiscard]] std::size_t size() const { return text_.size(); }

  /// Calls visit(row, its text) for each row with cells that begins in the first `most_bytes`, or
  /// on one of the first few lines.
  template <class Visit>
  void split(const Splitter& splitter, std::size_t most_bytes, Visit visit) const {
    std::string_view rest = text_;
    constexpr std::size_t first_lines = 8;
    LineNumber last_line = 0;
    for (std::size_t k = 0; !rest.empty() && (k < first_lines || size() - rest.size() < most_bytes);
         rest.remove_prefix(1)) {
      const std::string_view before = rest;
      Row row = splitter.take_row(rest, numbers_[k]);
      const std::string_view taken = before.substr(0, before.size() - rest.size());
      row.follows_gap = numbers_[k] > last_line + 1;
      k += 1 + std::ranges::count(taken, '\n');
      if (row.cells.empty()) continue;
      last_line = numbers_[k - 1];
      visit(std::move(row), taken);
    }
  }

 private:
  std::string text_;
  std::vector<LineNumber> numbers_;
};

bool has_name(const Row& row) { return std::ranges::any_of(row.cells, &Cell::is_name); }

/// Whether the row has a name, and a number in another cell.
bool is_entry(const Row& row) {
  return has_name(row) && row.has_number() && std::ranges::count_if(row.cells, [](const Cell& c) {
                                                return c.is_name || c.is_number;
                                              }) > 1;
}

/// The names that a separator brings out, then the rows that it gives a value, then any number.
using Merit = std::tuple<std::size_t, int, int>;

Merit merit(const Text& text, const Splitter& splitter, std::size_t sample_bytes) {
  std::size_t names = 0;
  int entries = 0;
  int numbers = 0;
  text.split(splitter, sample_bytes, [&](const Row& row, std::string_view) {
    if (row.width < 2) return;
    numbers += row.has_number() ? 1 : 0;
    // Cut into words, a title or a note may show names as well.
    const bool is_list = splitter.separator() == ' ';
    if (is_list && !row[0].is_name && !(row[0].is_number && row[1].is_name)) return;
    if (is_entry(row)) {
      ++entries;
      ++names;
    } else if (!is_list) {
      names += std::ranges::count_if(row.cells, &Cell::is_name);
    }
  });
  return {names, entries, numbers};
}

/// Judges by the top of the text, and by more of it if that is all titles and notes. Of equals the
/// first is taken, and the last if none has any merit.
const Splitter& best_splitter(const Text& text, std::span<const Splitter> splitters) {
  std::vector<Merit> merits;
  for (const std::size_t sample_bytes : {100'000, 2'000'000, 20'000'000}) {
    merits.clear();
    for (const Splitter& splitter : splitters)
      merits.push_back(merit(text, splitter, sample_bytes));
    if (std::get<0>(std::ranges::max(merits)) > 0 || sample_bytes >= text.size()) break;
  }
  const auto best = std::ranges::max_element(merits);
  return *best == Merit() ? splitters.back() : splitters[best - merits.begin()];
}

/// The first that gives a number to a fair share of the rows, since any may cut a title or a label.
const Splitter& splitter_of_numbers(const Text& text, std::span<const Splitter> splitters) {
  constexpr std::size_t sample_bytes = 100'000;
  std::vector<std::size_t> counts(splitters.size());
  for (std::size_t k = 0; k < splitters.size(); ++k) {
    text.split(splitters[k], sample_bytes, [&](const Row& row, std::string_view) {
      counts[k] += row.width > 1 && row.has_figure() ? 1 : 0;
    });
  }
  const std::size_t most = std::ranges::max(counts);
  const auto is_fair = [&](std::size_t count) { return 3 * count >= most; };
  return splitters[std::ranges::find_if(counts, is_fair) - counts.begin()];
}

void close_gaps(Row& row) {
  std::erase_if(row.cells, [](const Cell& cell) { return cell.text.empty(); });
  row.width = row.cells.size();
}

/// A list that was typed may have another separator on some line.
void mend(Row& row, std::string_view line, std::span<const Splitter> splitters) {
  for (const Splitter& splitter : splitters) {
    std::string_view rest = line;
    Row other = splitter.take_row(rest, row.line());
    if (other.cells.size() == 2 && other[0].is_name && other[1].is_number) {
      row = std::move(other);
      return;
    }
  }
}

/// In a list, tabs may be repeated to align the values.
void undo_alignment(std::vector<Row>& rows) {
  const auto is_more_than_a_pair = [](const Row& row) {
    const std::size_t filled = row.filled();
    return filled > 2 || (filled == 2 && !is_entry(row) && row.cells.size() > 2);
  };
  if (std::ranges::any_of(rows, is_more_than_a_pair)) return;
  for (Row& row : rows) {
    if (is_entry(row)) close_gaps(row);
  }
}

/// For a table with none of the model's names, as one is whose headings were put in capitals.
void match_letter_case(std::vector<Row>& rows, PointBuilder& point) {
  constexpr int several = -1;
  std::unordered_map<std::string, int> columns;
  for (int column = 0; column < point.model().columns(); ++column) {
    const auto [place, is_new] =
        columns.emplace(lowered(point.model().column_name(column)), column);
    if (!is_new) place->second = several;
  }
  bool is_first = true;
  for (Row& row : rows) {
    for (Cell& cell : row.cells) {
      const auto found = columns.find(lowered(cell.text));
      if (found == columns.end() || found->second == several) continue;
      std::string name = point.model().column_name(found->second);
      if (std::exchange(is_first, false)) {
        point.doubt(cell.line, fmt::format("letter case is ignored, and {} is read as {}",
                                           quote(cell.text), quote(name)));
      }
      cell.text = std::move(name);
      cell.is_name = true;
    }
  }
}

/// The row of names, if they run across; otherwise the number of rows.
std::size_t find_names_across(const std::vector<Row>& rows) {
  if (rows.size() == 2 && std::ranges::none_of(rows, has_name) && !rows[0].has_number() &&
      rows[1].cells.size() > 1 && rows[0].cells.size() == rows[1].cells.size() &&
      std::ranges::all_of(rows[1].cells, &Cell::is_number)) {
    return 0;  // the names are another model's
  }
  std::vector<std::size_t> down;
  std::size_t found = rows.size();
  std::size_t most = 0;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const std::vector<Cell>& cells = rows[r].cells;
    down.resize(std::max(down.size(), cells.size()));
    for (std::size_t k = 0; k < cells.size(); ++k) down[k] += cells[k].is_word_name() ? 1 : 0;
    const auto first = std::ranges::find_if(cells, &Cell::is_word_name);
    const auto is_value = [](const Cell& cell) { return cell.is_number && !cell.is_name; };
    if (first == cells.end() || std::any_of(first, cells.end(), is_value)) continue;
    const std::size_t count = std::ranges::count_if(cells, &Cell::is_word_name);
    const bool is_over_a_number =
        r + 1 < rows.size() && rows[r + 1][first - cells.begin()].is_number;
    if (count > most && (count > 1 || is_over_a_number)) {
      most = count;
      found = r;
    }
  }
  if (most == 0) return rows.size();
  for (std::size_t k = 0; k < down.size(); ++k) down[k] -= rows[found][k].is_word_name() ? 1 : 0;
  return most > std::ranges::max(down) ? found : rows.size();
}

std::vector<Row> turned(std::span<Row> rows, const PointBuilder& point) {
  std::size_t width = 0;
  for (const Row& row : rows) width = std::max(width, row.cells.size());
  check_cells(width * rows.size(), rows.back().line(), point);
  std::vector<Row> columns(width);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t k = 0; k < std::min(width, rows[r].width); ++k) {
      columns[k].width = r + 1;
      if (rows[r][k].text.empty()) continue;
      columns[k].cells.resize(r, {.text = {}, .line = rows[r].line()});
      columns[k].cells.push_back(rows[r][k]);
    }
  }
  std::erase_if(columns, [](const Row& column) { return column.cells.empty(); });
  return columns;
}

}  // namespace

Cell cell_of(std::string text, LineNumber line, const PointBuilder& point) {
  const bool is_name = point.knows(text);
  const bool is_number = is_amount(text);
  return {std::move(text), line, is_name, is_number};
}

bool is_figure(const Cell& cell) {
  return cell.is_number ||
         (!cell.is_name && (is_fraction(cell.text) || is_spreadsheet_fault(cell.text)));
}

bool is_other_than_zero(const Cell& cell) {
  return is_figure(cell) && cell.text.find_first_of("123456789#=i") != std::string::npos;
}

bool Row::has_number() const { return std::ranges::any_of(cells, &Cell::is_number); }

bool Row::has_figure() const { return std::ranges::any_of(cells, is_figure); }

std::size_t Row::filled() const {
  return std::ranges::count_if(cells, [](const Cell& cell) { return !cell.text.empty(); });
}

bool Row::reads_as(const Row& other) const {
  return std::ranges::equal(cells, other.cells, {}, &Cell::text, &Cell::text);
}

std::string Row::shown() const {
  std::string text;
  for (const Cell& cell : cells) {
    if (!cell.text.empty()) text += (text.empty() ? "" : " | ") + cell.text;
  }
  return quote(text);
}

std::size_t most_cells(const Model& model) {
  return limits::spare_cells + limits::cells_a_column * model.columns();
}

void check_cells(std::size_t count, LineNumber line, const PointBuilder& point) {
  const std::size_t most = most_cells(point.model());
  if (count > most) point.fail(line, fmt::format("the table is past the limit of {} cells", most));
}

std::size_t count_names(const Grid& grid) {
  std::size_t count = 0;
  for (const Row& row : grid.rows) count += std::ranges::count_if(row.cells, &Cell::is_word_name);
  return count;
}

TextGrids read_grids(LineReader& lines, const PointBuilder& point) {
  const Text text(lines, point);
  // The comma comes late, since it may be a decimal one beside the others.
  const std::array splitters = {Splitter(';', point), Splitter('\t', point), Splitter('|', point),
                                Splitter(',', point), Splitter(' ', point)};
  const auto grid_by = [&](const Splitter& splitter) {
    Grid grid{.rows = {}, .separator = splitter.separator()};
    std::size_t cells = 0;
    text.split(splitter, SIZE_MAX, [&](Row row, std::string_view line) {
      if (!row[0].is_name && (trim(line) == "{" || trim(line).starts_with("{\""))) {
        point.fail(row.line(), "JSON must begin the file: delete the lines above it");
      }
      if (!is_entry(row)) mend(row, line, splitters);
      check_cells(cells += row.cells.size(), row.line(), point);
      grid.rows.push_back(std::move(row));
    });
    return grid;
  };
  const Splitter& splitter = best_splitter(text, splitters);
  TextGrids grids = {grid_by(splitter)};
  grids.has_few_names = 2 * count_names(grids.by_names) < grids.by_names.rows.size();
  if (grids.has_few_names) {
    const Splitter& other = splitter_of_numbers(text, splitters);
    if (&other != &splitter) grids.by_numbers = grid_by(other);
  }
  return grids;
}

void stand_upright(Grid& grid, PointBuilder& point) {
  if (!point.options().lenient && std::ranges::none_of(grid.rows, has_name)) {
    match_letter_case(grid.rows, point);
  }
  if (const std::size_t names = find_names_across(grid.rows); names < grid.rows.size()) {
    grid.rows = turned(std::span(grid.rows).subspan(names), point);
    grid.is_turned = true;
  } else if (grid.separator == '\t') {
    undo_alignment(grid.rows);
  }
}

}  // namespace circuitlp::io
