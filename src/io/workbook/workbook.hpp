#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/zip.hpp"

namespace circuitlp::io {

/// Excel's own limits.
inline constexpr int most_sheet_rows = 1 << 20;
inline constexpr int most_sheet_columns = 1 << 14;

struct StoredCell {
  int row = 0;  ///< from 0, as the column is
  int column = 0;
  /// A date is written as 2026-01-05 or 2026-01-05 08:00:00, and true and false as 1 and 0. An
  /// error is such as #DIV/0!, and a formula with no stored value is itself, with its = sign.
  std::string text;
  bool is_number = false;
};

struct StoredSheet {
  std::string name;
  bool is_hidden = false;
  std::vector<StoredCell> cells;  ///< those that are not empty, row by row and from the left
};

/// Such as "B7".
[[nodiscard]] std::string cell_address(int row, int column);

/// The sheets of an .xlsx workbook. Their rows may span so many cells in all, the empty ones on the
/// left included. Throws ReadFault.
[[nodiscard]] std::vector<StoredSheet> read_workbook(ZipArchive& archive, std::size_t most_cells);

}  // namespace circuitlp::io
