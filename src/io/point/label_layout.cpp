#include "io/point/label_layout.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "io/point/headings.hpp"
#include "io/point/notation.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// A layout is chosen by this much of the table.
constexpr std::size_t window_rows = 48;
constexpr std::size_t window_columns = 32;
constexpr std::size_t most_headings_tried = 6;
constexpr std::size_t most_rows_across = 3;

struct Proposal {
  LabelLayout layout;
  std::size_t evidence = 0;

  /// Of equals, a heading counts before a title, and that before the sheet's name.
  [[nodiscard]] auto merit() const {
    return std::tuple(evidence, !layout.by_sheet, !layout.by_section);
  }
};

/// Chooses the layout of a table that begins within a few rows.
class Window {
 public:
  Window(NameIndex& names, const Sheet& sheet, bool for_weights, std::size_t top, std::size_t begin,
         std::size_t end)
      : names_(names),
        sheet_(sheet),
        rows_(sheet.grid.rows),
        for_weights_(for_weights),
        top_(top),
        begin_(begin),
        end_(end) {}

  std::optional<LabelLayout> choose() && {
    propose_long();
    std::size_t tried = 0;
    for (std::size_t r = begin_; r + 1 < end_ && tried < most_headings_tried; ++r) {
      tried += propose_grids(r) ? 1 : 0;
    }
    if (best_.evidence == 0) return std::nullopt;
    if (!best_.layout.is_grid()) find_start(best_.layout);
    return std::move(best_.layout);
  }

 private:
  bool is_familiar(const Cell& cell) { return names_.label(cell.text)->is_familiar(); }

  /// Whether a column has a label beside a number, and is not headed as the values are.
  bool may_hold_labels(std::size_t column, std::size_t first) {
    bool has_label = false;
    for (std::size_t r = first; r < end_; ++r) {
      const Cell& cell = rows_[r][column];
      const Heading heading = heading_of(cell.text);
      const bool is_over_figure = r + 1 < end_ && is_figure(rows_[r + 1][column]);
      if ((heading == Heading::value || heading == Heading::weight) && is_over_figure) return false;
      has_label = has_label || (is_familiar(cell) && rows_[r].has_figure());
    }
    return has_label;
  }

  /// A layout with the indices that need no cells.
  LabelLayout with_titles(std::size_t first, std::size_t values_from) {
    return {.top = top_,
            .first = first,
            .end = end_,
            .values_from = values_from,
            .by_section = true,
            .by_sheet = names_.label(sheet_.name)->is_familiar()};
  }

  void propose_long() {
    LabelLayout all = with_titles(begin_, window_columns);
    for (std::size_t k = 0; k < window_columns; ++k) {
      if (may_hold_labels(k, begin_)) all.down.push_back(k);
    }
    if (all.down.empty()) return;
    Margins margins(names_, sheet_, all);
    Entries entries = {all.indices()};
    for (std::size_t r = begin_; r < end_; ++r) {
      margins.enter(rows_[r]);
      if (rows_[r].has_figure()) entries.add(margins.labels(0), true);
    }
    consider(all, entries);
  }

  /// Returns whether the row has labels. The first of them may only be the heading of those below.
  bool propose_grids(std::size_t heading) {
    constexpr std::size_t most_starts = 3;
    const std::vector<Cell>& cells = rows_[heading].cells;
    const auto heads_weights = [](const Cell& cell) {
      return heading_of(cell.text) == Heading::weight;
    };
    if (for_weights_ && std::any_of(cells.begin() + 1, cells.end(), heads_weights)) return false;
    std::size_t starts = 0;
    for (std::size_t k = 0; k < std::min(cells.size(), window_columns) && starts < most_starts;
         ++k) {
      if (!is_familiar(cells[k]) || is_over_text(heading, k)) continue;
      propose_grid(heading, k);
      starts += cells[k].is_number ? most_starts : 1;
    }
    return starts > 0;
  }

  [[nodiscard]] bool is_over_text(std::size_t heading, std::size_t column) const {
    bool has_text = false;
    for (std::size_t r = heading + 1; r < end_; ++r) {
      const Cell& cell = rows_[r][column];
      if (is_figure(cell)) return false;
      has_text = has_text || (!cell.text.empty() && !is_dash(cell.text) && rows_[r].has_figure());
    }
    return has_text;
  }

  void propose_grid(std::size_t heading, std::size_t start) {
    const Row& labels = rows_[heading];
    LabelLayout all = with_titles(heading + 1, start);
    all.heading = heading;
    for (std::size_t k = 0; k < labels.cells.size() && all.down.size() < window_columns; ++k) {
      const bool heads_labels = !labels[k].text.empty() && !is_margin(labels[k].text) &&
                                (!is_familiar(labels[k]) || is_over_text(heading, k));
      if ((k < start || heads_labels) && may_hold_labels(k, all.first)) all.down.push_back(k);
    }
    for (std::size_t r = heading - std::min(heading - top_, most_rows_across - 1); r < heading;
         ++r) {
      const std::vector<Cell>& cells = rows_[r].cells;
      const auto over_values = std::span(cells).subspan(std::min(start, cells.size()));
      const auto count =
          std::ranges::count_if(over_values, [&](auto& c) { return is_familiar(c); });
      // A lone number is likely to be part of a title, as in "Version, 3".
      if (count > (cells.back().is_number ? 1 : 0)) all.across.push_back(r);
    }
    all.across.push_back(heading);
    Margins margins(names_, sheet_, all);
    Entries entries = {all.indices()};
    for (std::size_t r = all.first; r < end_; ++r) {
      margins.enter(rows_[r]);
      if (!rows_[r].has_figure()) continue;
      for (std::size_t k = start; k < std::min(labels.cells.size(), start + 8 * window_columns);
           ++k) {
        const Cell& cell = rows_[r][k];
        if (is_familiar(labels[k]) && !all.is_down(k))
          entries.add(margins.labels(k), is_other_than_zero(cell));
      }
    }
    consider(all, entries.sample());
  }

  /// The layout that has only the indices of the order.
  static LabelLayout narrowed(const LabelLayout& all, const std::vector<std::size_t>& order) {
    LabelLayout some = {.top = all.top, .first = all.first, .end = all.end, .heading = all.heading};
    std::vector<std::size_t> used = order;
    std::ranges::sort(used);
    for (const std::size_t index : used) {
      if (index < all.down.size()) {
        some.down.push_back(all.down[index]);
        if (all.down[index] < all.values_from) some.values_from = all.down[index] + 1;
      } else if (const std::size_t row = index - all.down.size(); row < all.across.size()) {
        some.across.push_back(all.across[row]);
      } else {
        (row == all.across.size() ? some.by_section : some.by_sheet) = true;
      }
    }
    for (const std::size_t index : order) {
      some.order.push_back(std::ranges::find(used, index) - used.begin());
    }
    return some;
  }

  /// Whether the first column may only count the rows, as pandas saves it, with labels beside it.
  bool begins_with_a_count() {
    std::size_t r = begin_;
    while (r + 1 < end_ && (rows_[r].has_figure() || rows_[r].filled() < 2)) ++r;
    return r + 1 < end_ && rows_[r][0].text.empty() && rows_[r + 1][0].is_number &&
           may_hold_labels(1, r + 1) && !rows_[r][2].text.empty();
  }

  void consider(const LabelLayout& all, const Entries& entries) {
    const std::size_t section = all.down.size() + all.across.size();
    bool has_sections = false;
    for (std::size_t k = 0; k < entries.size(); ++k)
      has_sections |= !entries[k][section]->is_blank();
    const bool has_count = begins_with_a_count();
    for (const IndexOrder& order : find_orders(names_, entries)) {
      Proposal proposal = {narrowed(all, order.indices), order.evidence};
      const LabelLayout& layout = proposal.layout;
      if (layout.by_section && !has_sections) continue;
      const bool is_under_label = layout.is_grid() && is_familiar(rows_[*layout.heading][1]);
      if (has_count && layout.is_down(0) && !layout.is_down(1) && !is_under_label) {
        proposal.evidence -= (proposal.evidence + 1) / 3;
      }
      const auto is_plainer = [&] {
        const LabelLayout& rival = best_.layout;
        if (layout.heading != rival.heading) return false;
        return std::pair(layout.indices(), layout.down) < std::pair(rival.indices(), rival.down);
      };
      if (proposal.merit() < best_.merit() ||
          (proposal.merit() == best_.merit() && !is_plainer())) {
        continue;
      }
      if (all.is_grid() ? is_sound_grid(layout) : has_values(layout)) best_ = std::move(proposal);
    }
  }

  [[nodiscard]] bool has_values(const LabelLayout& layout) {
    Margins margins(names_, sheet_, layout);
    for (std::size_t r = begin_; r < end_; ++r) {
      margins.enter(rows_[r]);
      if (last_value(rows_[r], layout) && margins.is_data(rows_[r])) return true;
    }
    return false;
  }

  static std::optional<std::size_t> last_value(const Row& row, const LabelLayout& layout) {
    for (std::size_t k = row.cells.size(); k-- > 0;) {
      if (is_figure(row[k]) && !layout.is_down(k)) return k;
    }
    return std::nullopt;
  }

  /// Where labels are numbers, a row of data may pass for the heading, and values for labels.
  bool is_sound_grid(const LabelLayout& layout) {
    if (!layout.is_grid() || layout.across.back() != layout.heading) return false;
    const Row& heading = rows_[*layout.heading];
    Margins margins(names_, sheet_, layout);
    if (margins.is_data(heading)) return false;
    if (layout.down.empty() && heading.has_number() && !is_heading_of_numbers(heading))
      return false;
    for (std::size_t r = layout.first; r < end_; ++r) {
      margins.enter(rows_[r]);
      for (const std::size_t k : layout.down) {
        // The corner may be a word of the labels across, as "Shop" is of "Shop 1".
        const bool is_corner =
            k == layout.down[0] && std::ranges::none_of(heading[k].text, is_digit);
        if (heading[k].is_number ||
            (!is_corner && rows_[r][k].is_number && margins.is_data(rows_[r], k))) {
          return false;
        }
      }
    }
    return true;
  }

  /// With nothing down the side, only a full row of labels is told from a label and its value.
  bool is_heading_of_numbers(const Row& row) {
    return std::ranges::count_if(row.cells,
                                 [&](auto& c) { return c.is_number && is_familiar(c); }) > 1;
  }

  /// A long table begins under its heading. If it has none, it begins with the first row that looks
  /// like data, so that a wrong label there is not taken for a title.
  void find_start(LabelLayout& layout) {
    Margins margins(names_, sheet_, layout);
    std::size_t first = begin_;
    for (margins.enter(rows_[first]);
         !last_value(rows_[first], layout) || !margins.is_data(rows_[first]);) {
      margins.enter(rows_[++first]);
    }
    const Row& data = rows_[first];
    const std::size_t values = *last_value(data, layout);
    const auto is_over_values = [&](const Row& row) {
      for (std::size_t k = row.filled() > 1 ? 0 : 1; k <= values; ++k) {
        if (is_figure(data[k]) && !layout.is_down(k) && !row[k].text.empty()) return true;
      }
      return false;
    };
    for (std::size_t r = first; r-- > top_ && !layout.heading;) {
      const Row& row = rows_[r];
      const bool is_filled = !row[layout.down[0]].text.empty();
      if (margins.is_data(row) || (is_figure(row[values]) && is_filled)) {
        first = r;
      } else if (is_over_values(row)) {
        layout.heading = r;
      }
    }
    layout.first = layout.heading ? *layout.heading + 1 : first;
    add_later_indices(layout, values);
  }

  /// A table of several families may begin with one that has fewer indices than the others.
  void add_later_indices(LabelLayout& layout, std::size_t values) {
    const auto has_label = [&](std::size_t k, std::size_t from, std::size_t to) {
      return std::any_of(rows_.begin() + from, rows_.begin() + to,
                         [&](const Row& row) { return row.has_figure() && is_familiar(row[k]); });
    };
    for (std::size_t k = layout.values_from; k < values; ++k) {
      const auto is_blank = [&](const Row& row) { return row[k].text.empty(); };
      if (!std::all_of(rows_.begin() + layout.first, rows_.begin() + end_, is_blank) ||
          end_ - begin_ < window_rows || !has_label(k, end_, rows_.size())) {
        return;
      }
      for (std::size_t& index : layout.order) index += index >= layout.down.size() ? 1 : 0;
      layout.order.push_back(layout.down.size());
      layout.down.push_back(k);
      ++layout.values_from;
    }
  }

  NameIndex& names_;
  const Sheet& sheet_;
  const std::vector<Row>& rows_;
  bool for_weights_;
  std::size_t top_;
  std::size_t begin_;
  std::size_t end_;
  Proposal best_;
};

class TableFinder {
 public:
  TableFinder(NameIndex& names, const Sheet& sheet, bool for_weights)
      : names_(names), sheet_(sheet), rows_(sheet.grid.rows), for_weights_(for_weights) {}

  /// The first table that begins at or under `top`, and ends by `limit`.
  std::optional<LabelLayout> first_table(std::size_t top, std::size_t limit) {
    constexpr std::size_t overlap = 8;
    constexpr int most_windows = 50;
    std::size_t begin = top;
    for (int windows = 0; begin < limit && windows < most_windows; ++windows) {
      const std::size_t end = window_end(begin, limit);
      const std::size_t titles = begin - std::min(begin - top, overlap);
      if (auto layout = Window(names_, sheet_, for_weights_, titles, begin, end).choose()) {
        const std::size_t head = layout->head();
        if (auto earlier = head > begin ? first_table(begin, head) : std::nullopt) return earlier;
        layout->end = end_of(*layout, limit);
        return layout;
      }
      begin = end < limit && end - begin == window_rows ? end - overlap : end;
    }
    return std::nullopt;
  }

 private:
  /// Text after an empty row may begin another table.
  [[nodiscard]] std::size_t window_end(std::size_t begin, std::size_t limit) const {
    std::size_t end = begin;
    for (int with_figures = 0; end < std::min(limit, begin + window_rows); ++end) {
      const bool has_figure = rows_[end].has_figure();
      if (with_figures > 1 && rows_[end].follows_gap && !has_figure) break;
      with_figures += has_figure ? 1 : 0;
    }
    return end;
  }

  [[nodiscard]] bool is_set_apart(std::size_t r) const {
    return rows_[r].follows_gap || lone_text(rows_[r - 1]) != nullptr;
  }

  /// Whether a row that is not data has the form of a heading.
  bool may_head(std::size_t r, const LabelLayout& layout) {
    const Row& row = rows_[r];
    if (r + 1 == rows_.size() || is_margin(row[0].text)) return false;
    const Row& below =
        rows_[r + 1].has_figure() || r + 2 == rows_.size() ? rows_[r + 1] : rows_[r + 2];
    if (!row.has_figure()) {
      for (std::size_t k = 1; k < row.cells.size(); ++k) {
        if (row[k].text.empty() || is_dash(row[k].text) || !is_figure(below[k])) continue;
        if (is_set_apart(r) || heads_values(heading_of(row[k].text)) ||
            names_.label(row[k].text)->is_familiar()) {
          return true;
        }
      }
      return false;
    }
    const std::size_t corner = layout.down.empty() ? 0 : layout.down[0];
    const bool has_corner =
        row[corner].text.empty() || lone_text(rows_[r - 1]) != nullptr ||
        (layout.heading && row[corner].text == rows_[*layout.heading][corner].text);
    if (!is_set_apart(r) || !has_corner || !below.has_figure()) return false;
    std::set<std::string_view> labels;
    for (const Cell& cell : row.cells) {
      if (!cell.is_number) continue;
      if (!names_.label(cell.text)->is_familiar() || !labels.insert(cell.text).second) return false;
    }
    return labels.size() > 1;
  }

  /// A table ends before the next heading, and before the titles of that.
  std::size_t end_of(const LabelLayout& layout, std::size_t limit) {
    Margins margins(names_, sheet_, layout);
    std::size_t end = layout.first;
    bool has_begun = false;
    for (std::size_t r = layout.first; r < limit; ++r) {
      const Row& row = rows_[r];
      margins.enter(row);
      const bool is_repeat = layout.heading && row.reads_as(rows_[*layout.heading]);
      if (is_repeat && end == r) {
        ++end;  // as at the top of each page
        continue;
      }
      if (has_begun && (is_repeat || may_head(r, layout)) && !margins.is_data(row)) break;
      has_begun = has_begun || row.has_figure();
      if (row.has_figure() || margins.is_data(row)) end = r + 1;
    }
    return std::max(end, layout.first + 1);
  }

  NameIndex& names_;
  const Sheet& sheet_;
  const std::vector<Row>& rows_;
  bool for_weights_;
};

}  // namespace

std::vector<LabelLayout> find_label_layouts(NameIndex& names, const Sheet& sheet,
                                            bool for_weights) {
  std::vector<LabelLayout> layouts;
  TableFinder finder(names, sheet, for_weights);
  while (auto layout =
             finder.first_table(layouts.empty() ? 0 : layouts.back().end, sheet.grid.rows.size())) {
    layouts.push_back(*std::move(layout));
  }
  return layouts;
}

}  // namespace circuitlp::io
