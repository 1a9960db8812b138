#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/labels/match.hpp"
#include "io/point/grid.hpp"

namespace circuitlp::io {

struct Sheet {
  std::string name;  ///< empty for a file of text
  Grid grid;
  bool is_hidden = false;
};

/// Where a sheet has a table whose labels, and not whole names, say what each value is. It is a
/// grid if some labels run across, and otherwise a long table, with one value in a row.
struct LabelLayout {
  std::size_t top = 0;    ///< its first row, with the titles
  std::size_t first = 0;  ///< its first row of data
  std::size_t end = 0;
  std::optional<std::size_t> heading = {};
  /// The column after the labels on the left. What stands before them only describes them.
  std::size_t values_from = 0;

  // The table's indices, in this order.
  std::vector<std::size_t> down = {};    ///< columns of labels
  std::vector<std::size_t> across = {};  ///< rows of labels, of which the last is the heading
  bool by_section = false;               ///< a title such as "Wk 1" labels the rows under it
  bool by_sheet = false;

  bool has_only_data = false;           ///< each row is labels and then a value, as in a mapping
  std::vector<std::size_t> order = {};  ///< of the indices in the names, as far as it is known

  [[nodiscard]] bool is_grid() const { return !across.empty(); }
  [[nodiscard]] std::size_t indices() const {
    return down.size() + across.size() + (by_section ? 1 : 0) + (by_sheet ? 1 : 0);
  }
  /// Its first row under the titles.
  [[nodiscard]] std::size_t head() const { return is_grid() ? across[0] : heading.value_or(first); }
  [[nodiscard]] bool is_down(std::size_t column) const {
    return std::ranges::count(down, column) > 0;
  }
};

/// The cell of a row that has only one, and no number; or null.
[[nodiscard]] const Cell* lone_text(const Row& row);

/// The labels of a table's cells, as its rows go by. An outer label that is left blank repeats the
/// one before, which is how merged cells are stored and how pandas prints them.
class Margins {
 public:
  Margins(NameIndex& names, const Sheet& sheet, const LabelLayout& layout);

  void enter(const Row& row);
  /// Those of a cell in the row that was entered, valid until the next call.
  [[nodiscard]] std::span<const Label* const> labels(std::size_t column);
  /// Whether the row's labels, with those over this column, end one of the model's names.
  [[nodiscard]] bool is_data(const Row& row, std::size_t column);
  /// The same for any of the first few hundred columns.
  [[nodiscard]] bool is_data(const Row& row);

 private:
  NameIndex& names_;
  const LabelLayout& layout_;
  const Label* blank_;
  std::vector<std::vector<const Label*>> across_;  ///< by row of labels, and by column
  std::vector<const Label*> labels_;
  bool is_section_a_family_ = false;
};

}  // namespace circuitlp::io
