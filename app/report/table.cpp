#include "report/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace circuitlp::app {

std::string to_text(const Table& table) {
  std::vector<std::size_t> widths(table.rows.front().size(), 3);
  for (const auto& row : table.rows) {
    for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], row[k].size());
  }
  std::string text = table.title + "\n\n";
  for (const auto& row : table.rows) {
    text += fmt::format("| {:<{}} |", row[0], widths[0]);
    for (std::size_t k = 1; k < row.size(); ++k)
      text += fmt::format(" {:>{}} |", row[k], widths[k]);
    text += '\n';
    if (&row != &table.rows.front()) continue;
    for (std::size_t k = 0; k < row.size(); ++k) {
      text += "|" + std::string(widths[k] + 1, '-') + (k == 0 ? "-" : ":");
    }
    text += "|\n";
  }
  if (!table.notes.empty()) text += '\n';
  for (const std::string& note : table.notes) text += note + '\n';
  return text;
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string number(double value) { return fmt::format("{:.8g}", value + 0.0); }

std::string figure(double value) {
  if (value == 0 || !std::isfinite(value)) return fmt::format("{}", value);
  const int decimals = 2 - static_cast<int>(std::floor(std::log10(std::abs(value))));
  return fmt::format("{:.{}f}", value, std::max(decimals, 0));
}

std::string duration(double seconds) {
  return seconds < 1 ? figure(1000 * seconds) + " ms" : fmt::format("{:.2f} s", seconds);
}

}  // namespace circuitlp::app
