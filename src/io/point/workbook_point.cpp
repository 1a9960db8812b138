#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/support/text.hpp"
#include "circuitlp/error.hpp"
#include "io/point/cell_place.hpp"
#include "io/point/sheets.hpp"
#include "io/text/words.hpp"
#include "io/workbook/workbook.hpp"

namespace circuitlp::io {
namespace {

Sheet sheet_of(StoredSheet stored, std::size_t number, const PointBuilder& point) {
  Sheet sheet = {
      stored.name.empty() ? "?" : stored.name, {.rows = {}, .separator = ','}, stored.is_hidden};
  std::vector<Row>& rows = sheet.grid.rows;
  std::size_t width = 0;
  int last_row = -1;
  for (StoredCell& cell : stored.cells) {
    if (cell.row != last_row) rows.emplace_back().follows_gap = cell.row > last_row + 1;
    last_row = cell.row;
    std::vector<Cell>& cells = rows.back().cells;
    const auto next_place = [&] {
      return CellPlace{number, static_cast<std::size_t>(cell.row), cells.size()}.number();
    };
    while (std::ssize(cells) < cell.column) cells.push_back({.text = {}, .line = next_place()});
    cells.push_back(cell_of(std::move(cell.text), next_place(), point));
    cells.back().is_stored = cell.is_number;
    width = std::max(width, cells.size());
  }
  for (Row& row : rows) {
    row.width = width;
    row.blank.line = row.line();
  }
  return sheet;
}

}  // namespace

bool read_if_workbook(LineReader& lines, PointBuilder& point) {
  ZipArchive* archive = lines.workbook();
  if (archive == nullptr) return false;
  std::vector<StoredSheet> stored;
  try {
    stored = read_workbook(*archive, most_cells(point.model()));
  } catch (const ReadFault& fault) {
    throw InputError(fmt::format("{}: {}", lines.name(), fault.what()));
  }
  std::vector<Sheet> sheets;
  std::vector<std::string> titles;
  for (StoredSheet& sheet : stored) {
    if (sheet.cells.empty()) continue;
    sheets.push_back(sheet_of(std::move(sheet), sheets.size(), point));
    titles.push_back(quote(sheets.back().name));
  }
  if (sheets.empty()) throw InputError(lines.name() + ": the workbook is empty");
  point.locate_by([file = lines.name(), titles](LineNumber line, std::string_view text) {
    const CellPlace place = CellPlace::of(line);
    return fmt::format("{}: sheet {}, cell {}: {}", file, titles[place.sheet],
                       cell_address(static_cast<int>(place.row), static_cast<int>(place.column)),
                       text);
  });
  if (read_sheets(sheets, point)) return true;
  // No sheet has the model's names as they are. The likeliest may have them in capitals, or else
  // shows what is wrong.
  const auto likeliest = std::ranges::max_element(sheets, {}, [](const Sheet& sheet) {
    return std::pair(!sheet.is_hidden, std::ranges::count_if(sheet.grid.rows, &Row::has_figure));
  });
  read_names(std::move(likeliest->grid), point);
  return true;
}

}  // namespace circuitlp::io
