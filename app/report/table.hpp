#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace circuitlp::app {

/// A table for the terminal or for a report. All of its text is plain and printable.
struct Table {
  std::string title;
  std::vector<std::vector<std::string>>
      rows;  ///< the first is the header; each begins with a label
  std::vector<std::string> notes;
};

/// In aligned columns, which are also Markdown.
[[nodiscard]] std::string to_text(const Table& table);

/// Such as "1 step" or "2 steps".
[[nodiscard]] std::string counted(std::int64_t count, std::string_view noun);
/// A value of the model, to eight digits.
[[nodiscard]] std::string number(double value);
/// A measured figure to three digits or more, with no exponent.
[[nodiscard]] std::string figure(double value);
/// Such as "1.25 ms" or "3.10 s".
[[nodiscard]] std::string duration(double seconds);

}  // namespace circuitlp::app
