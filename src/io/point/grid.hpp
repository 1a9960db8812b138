#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/point/builder.hpp"

namespace circuitlp::io {

struct Cell {
  std::string text;  ///< without its quotes and the space around it
  LineNumber line = 0;
  bool is_name = false;    ///< of one of the model's columns
  bool is_number = false;  ///< in some notation; a name can be one too
  bool is_stored = false;  ///< a number that was not text, so its notation is not in doubt

  [[nodiscard]] bool is_word_name() const { return is_name && !is_number; }
};

[[nodiscard]] Cell cell_of(std::string text, LineNumber line, const PointBuilder& point);

/// Whether the cell is meant for a number: it is one, or a fraction, or a formula that failed.
[[nodiscard]] bool is_figure(const Cell& cell);
[[nodiscard]] bool is_other_than_zero(const Cell& cell);

struct Row {
  std::vector<Cell> cells;   ///< up to the last that is not empty; there is at least one
  std::size_t width = 0;     ///< with the empty cells at its end
  Cell blank = {};           ///< stands for every cell past the last
  bool follows_gap = false;  ///< an empty row is above it

  [[nodiscard]] const Cell& operator[](std::size_t place) const {
    return place < cells.size() ? cells[place] : blank;
  }
  [[nodiscard]] LineNumber line() const { return cells.back().line; }
  [[nodiscard]] bool has_number() const;
  [[nodiscard]] bool has_figure() const;
  [[nodiscard]] std::size_t filled() const;
  [[nodiscard]] bool reads_as(const Row& other) const;
  /// The cells in quotes, for a message.
  [[nodiscard]] std::string shown() const;
};

/// A list or a table as cells.
struct Grid {
  std::vector<Row> rows;   ///< but for empty ones and comments
  char separator = ' ';    ///< a space stands for any of white space, '=' and ':'
  bool is_turned = false;  ///< in the file the names run across, and these rows are columns
};

[[nodiscard]] std::size_t most_cells(const Model& model);
/// Throws InputError if a table of so many cells is past the limit.
void check_cells(std::size_t count, LineNumber line, const PointBuilder& point);

/// The cells that are names of the model, and not numbers too.
[[nodiscard]] std::size_t count_names(const Grid& grid);

struct TextGrids {
  Grid by_names;  ///< parted by the separator that brings out most of the model's names
  bool has_few_names = false;  ///< so it may be a table of labels
  /// For such a table, if another separator brings out the numbers.
  std::optional<Grid> by_numbers = {};
};

/// Reads the rest of `lines`.
[[nodiscard]] TextGrids read_grids(LineReader& lines, const PointBuilder& point);

/// Makes the model's names run down.
void stand_upright(Grid& grid, PointBuilder& point);

/// Reads a grid that has the model's names.
void read_names(Grid grid, PointBuilder& point);

}  // namespace circuitlp::io
