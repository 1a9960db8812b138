#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/point/builder.hpp"

namespace circuitlp::io {

struct Cell {
  std::string text;  ///< without its quotes and the space around it
  LineNumber line = 0;
  bool is_name = false;    ///< of one of the model's columns
  bool is_number = false;  ///< in some notation; a name can be one too

  [[nodiscard]] bool is_word_name() const { return is_name && !is_number; }
};

struct Row {
  std::vector<Cell> cells;  ///< up to the last that is not empty; there is at least one
  std::size_t width = 0;    ///< with the empty cells at its end
  Cell blank = {};          ///< stands for every cell past the last

  [[nodiscard]] const Cell& operator[](std::size_t place) const {
    return place < cells.size() ? cells[place] : blank;
  }
  [[nodiscard]] LineNumber line() const { return cells.back().line; }
  [[nodiscard]] bool has_number() const;
  /// The cells in quotes, for a message.
  [[nodiscard]] std::string shown() const;
};

/// A list or a table as cells, with the names running down.
struct Grid {
  std::vector<Row> rows;   ///< but for empty ones and comments
  char separator = ' ';    ///< a space stands for any of white space, '=' and ':'
  bool is_turned = false;  ///< in the file the names run across, and these rows are columns
};

/// Throws InputError if a table of so many cells is past the limit.
void check_cells(std::size_t count, LineNumber line, const PointBuilder& point);

/// Reads the rest of `lines`, parted by the separator that brings out most of the model's names.
[[nodiscard]] Grid read_grid(LineReader& lines, PointBuilder& point);

}  // namespace circuitlp::io
