#include "io/point/later_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "io/point/headings.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

class LaterHeading {
 public:
  LaterHeading(const Grid& grid, const Layout& layout, const Row& row, const Row& data)
      : layout_(layout),
        row_(aligned(row, data, grid, layout.names)),
        data_(data),
        across_(grid.is_turned) {}

  [[nodiscard]] bool repeats_the_first() const { return is_first_word(layout_.values); }

  void check(PointBuilder& point) const {
    const Cell& over_values = row_[layout_.values];
    const Heading kind = heading_of(over_values.text);
    for (std::size_t k = 0; k < row_.cells.size(); ++k) {
      if (k == layout_.values || k == layout_.names || !data_[k].is_number) continue;
      if (is_first_word(k) || (heads_values(heading_of(row_[k].text)) && !heads_values(kind))) {
        point.fail(row_[k].line,
                   fmt::format("a second table has its {} in another order, with {} in a new "
                               "place: give both the same order, or keep one table in a file",
                               across_ ? "rows" : "columns", quote(row_[k].text)));
      }
    }
    if (over_values.text.empty() || over_values.is_number || !data_[layout_.values].is_number)
      return;
    if (kind == Heading::other && heading_of(first_heading()) != Heading::other) {
      point.fail(over_values.line,
                 fmt::format("a second table has {} where the first has its values: keep one "
                             "table in a file",
                             quote(over_values.text)));
    }
    const bool is_heading = kind == Heading::value || kind == Heading::weight ||
                            kind == Heading::other || heads_names(row_[layout_.names].text);
    if (is_heading && (kind == Heading::unknown || kind == Heading::other ||
                       kind != heading_of(first_heading()))) {
      point.doubt(over_values.line, "the numbers under " + quote(over_values.text) +
                                        " are read with those above: keep one table in a file");
    }
  }

 private:
  [[nodiscard]] const std::string& first_heading() const {
    return layout_.headings[layout_.values].text;
  }

  /// Whether the cell has the word that heads the first table's values.
  [[nodiscard]] bool is_first_word(std::size_t k) const {
    return !first_heading().empty() && is_keyword(row_[k].text, first_heading());
  }

  [[nodiscard]] bool heads_names(const std::string& text) const {
    return heading_of(text) == Heading::name ||
           (!text.empty() && is_keyword(text, layout_.headings[layout_.names].text));
  }

  const Layout& layout_;
  Row row_;
  const Row& data_;  ///< the first row under it
  bool across_;
};

}  // namespace

void check_later_tables(const Grid& grid, const Layout& layout, PointBuilder& point) {
  std::vector<const Row*> between;  // the rows since the last that had a name and a number
  for (std::size_t r = layout.first + 1; r < grid.rows.size(); ++r) {
    const Row& row = grid.rows[r];
    const Cell& name = row[layout.names];
    if (!name.is_name || !row.has_number()) {
      if (!name.is_name || heading_of(name.text) == Heading::name) between.push_back(&row);
      continue;
    }
    std::vector<LaterHeading> headings;
    headings.reserve(between.size());
    for (const Row* above : between) headings.emplace_back(grid, layout, *above, row);
    between.clear();
    if (std::ranges::any_of(headings, &LaterHeading::repeats_the_first)) continue;
    for (const LaterHeading& heading : headings) heading.check(point);
  }
}

}  // namespace circuitlp::io
