#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "io/point/grid.hpp"

namespace circuitlp::io {

/// Cuts text into rows of cells at one separator, as Grid::separator names it. It differs from a
/// reader of CSV in knowing the model's names, which may hold the separator and need no quotes.
class Splitter {
 public:
  Splitter(char separator, const PointBuilder& point);

  [[nodiscard]] char separator() const { return separator_; }

  /// Removes the first row from `text`, without its line end. That is a line, or more if a cell in
  /// quotes goes on. An empty row or a comment has no cells.
  [[nodiscard]] Row take_row(std::string_view& text, LineNumber line) const;

 private:
  [[nodiscard]] bool ends_cell(std::string_view text, std::size_t at) const;
  [[nodiscard]] std::size_t cell_end(std::string_view text, std::size_t from) const;
  [[nodiscard]] std::size_t name_end(std::string_view text) const;
  [[nodiscard]] std::size_t quoted_end(std::string_view text) const;
  [[nodiscard]] std::string take_cell(std::string_view& text) const;

  char separator_;
  const PointBuilder& point_;
  std::size_t most_in_a_name_ = 0;  ///< separators
  std::size_t longest_name_ = 0;
};

}  // namespace circuitlp::io
