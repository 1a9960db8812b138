#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace circuitlp {

/// The cells of one line of CSV, without their quotes.
[[nodiscard]] inline std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (std::size_t k = 0; k < line.size(); ++k) {
    if (line[k] == separator && !quoted) {
      cells.emplace_back();
    } else if (line[k] != '"') {
      cells.back() += line[k];
    } else if (quoted && line.substr(k).starts_with("\"\"")) {
      cells.back() += line[++k];
    } else {
      quoted = !quoted;
    }
  }
  return cells;
}

}  // namespace circuitlp
