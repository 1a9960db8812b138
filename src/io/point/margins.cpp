#include "io/point/margins.hpp"

#include <algorithm>
#include <utility>

namespace circuitlp::io {

const Cell* lone_text(const Row& row) {
  return row.filled() == 1 && !is_figure(row.cells.back()) ? &row.cells.back() : nullptr;
}

Margins::Margins(NameIndex& names, const Sheet& sheet, const LabelLayout& layout)
    : names_(names), layout_(layout), blank_(names.label("")), labels_(layout.indices(), blank_) {
  const std::vector<Row>& rows = sheet.grid.rows;
  for (const std::size_t r : layout.across) {
    std::vector<const Label*>& line =
        across_.emplace_back(rows[*layout.heading].cells.size(), blank_);
    for (std::size_t k = 0; k < line.size(); ++k) {
      const bool repeats = rows[r][k].text.empty() && r != layout.heading && k > 0;
      line[k] = repeats ? line[k - 1] : names.label(rows[r][k].text);
    }
  }
  if (layout.by_sheet) labels_.back() = names.label(sheet.name);
  if (!layout.by_section) return;
  const Label*& section = labels_[layout.down.size() + layout.across.size()];
  for (std::size_t r = layout.first; r-- > layout.top && section->is_blank();) {
    const Cell* title = r == layout.heading ? nullptr : lone_text(rows[r]);
    if (title != nullptr && names.label(title->text)->is_familiar()) {
      section = names.label(title->text);
    }
  }
  is_section_a_family_ = names.member_of(section->text) != NameTable::absent;
}

void Margins::enter(const Row& row) {
  const std::vector<std::size_t>& down = layout_.down;
  if (const Cell* title = layout_.by_section ? lone_text(row) : nullptr; title && !is_data(row)) {
    const Label* label = names_.label(title->text);
    if (label->is_familiar() || (!is_section_a_family_ && !layout_.order.empty())) {
      labels_[down.size() + across_.size()] = label;
    }
    std::fill_n(labels_.begin(), down.size(), blank_);
    return;
  }
  const auto is_filled = [&](std::size_t column) { return !row[column].text.empty(); };
  const auto own = std::ranges::find_if(down, is_filled);
  for (std::size_t k = own == down.end() ? 0 : own - down.begin(); k < down.size(); ++k) {
    labels_[k] = names_.label(row[down[k]].text);
  }
}

std::span<const Label* const> Margins::labels(std::size_t column) {
  for (std::size_t k = 0; k < across_.size(); ++k) {
    labels_[layout_.down.size() + k] = column < across_[k].size() ? across_[k][column] : blank_;
  }
  return labels_;
}

bool Margins::is_data(const Row& row, std::size_t column) {
  const std::vector<std::size_t>& down = layout_.down;
  const auto is_filled = [&](std::size_t k) { return !row[k].text.empty(); };
  if (layout_.order.empty() || std::ranges::none_of(down, is_filled)) return false;
  const std::span<const Label* const> around = labels(column);
  if (layout_.is_grid() && around[down.size() + across_.size() - 1]->is_blank()) return false;
  if (layout_.by_section && around[down.size() + across_.size()]->is_blank()) return false;
  std::string tail;
  for (auto index = layout_.order.rbegin(); index != layout_.order.rend(); ++index) {
    const bool is_own = *index < down.size() && is_filled(down[*index]);
    const bool is_outer =
        *index < down.size() && std::none_of(down.begin(), down.begin() + *index, is_filled);
    if (*index < down.size() && !is_own && !is_outer) continue;
    const Label* label = is_own ? names_.label(row[down[*index]].text) : around[*index];
    if (label->is_blank()) continue;
    const auto form = std::ranges::find_if(label->forms, [&](const Label::Form& each) {
      return names_.has_tail(each.words.key() + tail);
    });
    if (form == label->forms.end()) return false;
    tail.insert(0, form->words.key());
  }
  return true;
}

bool Margins::is_data(const Row& row) {
  if (!layout_.is_grid()) return is_data(row, 0);
  constexpr std::size_t most_columns = 256;
  const std::size_t end = std::min(across_[0].size(), layout_.values_from + most_columns);
  for (std::size_t column = layout_.values_from; column < end; ++column) {
    if (is_data(row, column)) return true;
  }
  return false;
}

}  // namespace circuitlp::io
