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

/// Whether a spreadsheet would take the text for a formula, once any apostrophes are taken off.
[[nodiscard]] inline bool looks_like_formula(std::string_view text) {
  const std::size_t start = text.find_first_not_of("' ");
  return start != std::string_view::npos &&
         std::string_view("=+-@").find(text[start]) != std::string_view::npos;
}

/// Printable text as a cell. An apostrophe keeps a formula text.
[[nodiscard]] inline std::string text_cell(std::string text) {
  if (looks_like_formula(text)) text.insert(0, 1, '\'');
  if (text.find_first_of(",;\"") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace circuitlp
