#include "io/point/labelled_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/labels/left_out.hpp"
#include "io/point/headings.hpp"
#include "io/point/layout.hpp"
#include "io/point/notation.hpp"
#include "io/text/number.hpp"

namespace circuitlp::io {
namespace {

constexpr std::size_t most_title_rows = 6;

const Cell* name_beside_a_number(const Row& row) {
  if (!is_figure(row.cells.back()) || row.filled() != 2) return nullptr;
  const auto name = std::ranges::find_if(row.cells, &Cell::is_word_name);
  return name == row.cells.end() ? nullptr : &*name;
}

}  // namespace

bool read_if_named(const Row& row, char separator, PointBuilder& point) {
  const Cell* name = name_beside_a_number(row);
  if (name == nullptr) return false;
  const Cell* value = &row.cells.back();
  const char mark = decimal_mark({&value, 1}, separator, point);
  point.set(name->text, decimal_of(*value, mark, separator), value->line);
  return true;
}

LabelledTable::LabelledTable(NameIndex& names, const Sheet& sheet, LabelLayout layout,
                             const PointBuilder& point)
    : names_(&names), sheet_(&sheet), layout_(std::move(layout)), entries_{layout_.indices()} {
  gather_captions();
  gather_entries(point);
  matches_ = match_labels(names, entries_, captions_);
}

void LabelledTable::gather_captions() {
  constexpr std::size_t most_captions = 64;
  if (!sheet_->name.empty()) captions_.push_back({sheet_->name, Caption::sheet});
  const std::size_t top = std::max(layout_.top + most_title_rows, layout_.first) - most_title_rows;
  for (std::size_t r = layout_.first; r-- > top;) {
    const Row& row = sheet_->grid.rows[r];
    const bool runs_across = std::ranges::count(layout_.across, r) > 0;
    const std::size_t end = runs_across ? layout_.values_from : row.cells.size();
    for (std::size_t k = 0; k < end && captions_.size() < most_captions; ++k) {
      if (row[k].text.empty() || row[k].is_number) continue;
      const bool heads_labels = layout_.is_down(k) && (row.filled() > 1 || runs_across);
      captions_.push_back({row[k].text, heads_labels ? Caption::index : Caption::title});
    }
  }
}

void LabelledTable::gather_entries(const PointBuilder& point) {
  const std::vector<Row>& rows = sheet_->grid.rows;
  const Row none;
  const Row& heading = layout_.heading ? rows[*layout_.heading] : none;
  Margins margins(*names_, *sheet_, layout_);
  const auto add = [&](std::size_t r, std::size_t k, bool matters) {
    entries_.add(margins.labels(k), matters);
    spots_.push_back({r, k});
  };
  for (std::size_t r = layout_.first; r < layout_.end; ++r) {
    const Row& row = rows[r];
    margins.enter(row);
    if (layout_.has_only_data) {
      add(r, layout_.values_from, is_other_than_zero(row[layout_.values_from]));
      continue;
    }
    if (row.reads_as(heading) && !margins.is_data(row)) continue;
    if (name_beside_a_number(row) != nullptr && !margins.is_data(row)) {
      named_rows_.push_back(r);
      continue;
    }
    bool has_figure = false;
    bool matters = false;
    for (std::size_t k = 0; k < row.cells.size(); ++k) {
      if (layout_.is_down(k)) continue;
      has_figure = has_figure || is_figure(row[k]);
      matters = matters || is_other_than_zero(row[k]);
    }
    if (!has_figure && !margins.is_data(row)) continue;
    if (!layout_.is_grid()) {
      add(r, row.cells.size() - 1, matters);
      continue;
    }
    const std::size_t end = std::max(row.cells.size(), heading.cells.size());
    check_cells(entries_.size() + end, row.line(), point);
    for (std::size_t k = layout_.values_from; k < end; ++k) {
      if (layout_.is_down(k)) continue;
      if (is_figure(row[k]) || !heading[k].text.empty()) add(r, k, is_other_than_zero(row[k]));
    }
  }
}

LineNumber LabelledTable::line() const {
  const std::vector<int>& found = matches_->best.found;
  const auto is_hit = [](int column) { return column != NameTable::absent; };
  const auto hit = std::ranges::find_if(found, is_hit);
  const Spot spot = spots_[hit == found.end() ? 0 : hit - found.begin()];
  const Row& row = sheet_->grid.rows[spot.row];
  return spot.column < row.cells.size() ? row[spot.column].line : row.line();
}

std::vector<int> LabelledTable::columns(const Match& match) const {
  std::vector<int> columns;
  for (std::size_t entry = 0; entry < spots_.size(); ++entry) {
    const Cell& cell = sheet_->grid.rows[spots_[entry].row][spots_[entry].column];
    if (match.found[entry] != NameTable::absent && !cell.text.empty()) {
      columns.push_back(match.found[entry]);
    }
  }
  return columns;
}

/// The table is shown to find_layout as a list, with a name in place of each row's labels.
void LabelledTable::choose_values(PointBuilder& point) {
  if (layout_.is_grid() || layout_.has_only_data || std::exchange(has_values_chosen_, true)) return;
  const std::vector<Row>& rows = sheet_->grid.rows;
  Grid list = {.rows = {},
               .separator = sheet_->grid.separator == ' ' ? '\t' : sheet_->grid.separator};
  const auto add = [&](Row row, const std::string& name) {
    row.cells.resize(std::max(row.cells.size(), layout_.values_from),
                     {.text = {}, .line = row.line()});
    for (const std::size_t k : layout_.down) row.cells[k] = {.text = {}, .line = row[k].line};
    row.cells[layout_.down.back()].text = name;
    row.cells[layout_.down.back()].is_name = !name.empty();
    list.rows.push_back(std::move(row));
  };
  if (layout_.heading) {
    // A row of units may stand under the heading.
    const std::size_t above = *layout_.heading - (*layout_.heading > layout_.top ? 1 : 0);
    for (std::size_t r = above; r <= *layout_.heading; ++r) add(rows[r], "");
  }
  constexpr std::size_t most_rows = 1000;
  const std::size_t headings = list.rows.size();
  for (std::size_t entry = 0; entry < spots_.size() && list.rows.size() < most_rows; ++entry) {
    const Row& row = rows[spots_[entry].row];
    if (matches_->best.found[entry] != NameTable::absent && row.has_figure()) add(row, "labels");
  }
  const std::size_t values =
      list.rows.size() > headings ? find_layout(list, point).values : layout_.values_from;
  for (Spot& spot : spots_) spot.column = values;
}

void LabelledTable::warn_of_gap(std::span<const int> missing, PointBuilder& point) const {
  if (const std::optional<LeftOut> gap = label_left_out(*names_, matches_->best, missing)) {
    point.warn_of_gap(line(), gap->warning());
  }
}

void warn_of_gaps(std::span<const LabelledTable* const> tables, PointBuilder& point) {
  constexpr std::size_t most_tables = 100;  // each visits all that is missing
  if (!point.minds_gaps()) return;
  std::vector<int> missing;
  for (int column = 0; column < point.model().columns(); ++column) {
    if (!point.mentioned()[column] && !is_fixed(point.model(), column)) missing.push_back(column);
  }
  for (const LabelledTable* table : tables.first(std::min(tables.size(), most_tables))) {
    table->warn_of_gap(missing, point);
  }
}

}  // namespace circuitlp::io
