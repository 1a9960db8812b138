#include "io/point/frames.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "io/point/labelled_table.hpp"
#include "io/point/sheets.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

Sheet sheet_of(const Frame& frame, std::size_t number, const PointBuilder& point) {
  Sheet sheet = {frame.name, {.rows = {}, .separator = ','}};
  for (std::size_t r = 0; r < frame.rows.size(); ++r) {
    Row row = {{}, frame.rows[r].size()};
    if (std::max(r, row.width) >= CellPlace::most) point.fail(0, "the table is too large");
    for (const FrameCell& cell : frame.rows[r]) {
      const LineNumber place = CellPlace{number, r, row.cells.size()}.number();
      const std::string text = is_ascii(cell.text) ? cell.text : clean_text(cell.text).text;
      row.cells.push_back(
          cell_of(point.knows(cell.text) ? cell.text : std::string(trim(text)), place, point));
      row.cells.back().is_stored = cell.is_number;
    }
    while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
    if (!row.cells.empty()) sheet.grid.rows.push_back(std::move(row));
  }
  return sheet;
}

/// Here the layout is known, and every label counts.
bool read_keys(const std::vector<Frame>& frames, std::vector<Sheet>& sheets, PointBuilder& point) {
  NameIndex names = index_of_names(point);
  std::vector<LabelledTable> tables;
  std::vector<const Row*> whole_names;
  std::vector<const Row*> strangers;
  std::vector<Sheet> rest;
  rest.reserve(sheets.size());
  for (std::size_t k = 0; k < sheets.size(); ++k) {
    Sheet& labelled = rest.emplace_back(Sheet{sheets[k].name, {.rows = {}, .separator = ','}});
    for (Row& row : sheets[k].grid.rows) {
      if (frames[k].keys == 1 && row[0].is_name) {
        whole_names.push_back(&row);
      } else {
        labelled.grid.rows.push_back(std::move(row));
      }
    }
    LabelLayout layout = {
        .end = labelled.grid.rows.size(), .values_from = frames[k].keys, .has_only_data = true};
    layout.down.resize(frames[k].keys);
    std::iota(layout.down.begin(), layout.down.end(), 0);
    LabelledTable table(names, labelled, std::move(layout), point);
    if (table.matches() != nullptr) {
      tables.push_back(std::move(table));
    } else {
      for (const Row& row : labelled.grid.rows) strangers.push_back(&row);
    }
  }
  if (tables.empty()) return false;
  std::vector<const LabelledTable*> read;
  for (LabelledTable& table : tables) {
    table.read(point);
    read.push_back(&table);
  }
  for (const Row* row : whole_names) {
    if (row->cells.size() > 1) point.set((*row)[0].text, (*row)[1].text, (*row)[1].line);
  }
  for (const Row* row : strangers) {
    std::string key = (*row)[0].text;
    for (std::size_t k = 1; k + 1 < row->width; ++k) key += ", " + (*row)[k].text;
    point.reject(key, row->line());
  }
  warn_of_gaps(read, point);
  return true;
}

}  // namespace

std::optional<FramedPoint> read_frames(const std::vector<Frame>& frames,
                                       const std::string& argument, const Model& model,
                                       const PointOptions& options) {
  PointBuilder point(
      [&](LineNumber, std::string_view text) { return fmt::format("{}: {}", argument, text); },
      model, options);
  std::vector<Sheet> sheets;
  sheets.reserve(frames.size());
  for (const Frame& frame : frames) sheets.push_back(sheet_of(frame, sheets.size(), point));
  if (frames.empty() ||
      !(frames[0].keys > 0 ? read_keys(frames, sheets, point) : read_sheets(sheets, point))) {
    return std::nullopt;
  }
  const std::vector<LineNumber> lines = point.lines();
  PointFile file = std::move(point).finish();
  FramedPoint framed = {{}, {}, std::move(file.warnings)};
  for (int column = 0; column < std::ssize(lines); ++column) {
    if (!file.given[column]) continue;
    framed.columns.push_back(column);
    framed.cells.push_back(CellPlace::of(lines[column]));
  }
  return framed;
}

}  // namespace circuitlp::io
