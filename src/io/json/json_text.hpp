#pragma once

#include <string>
#include <string_view>

// JSON is written by appending to a string, which keeps a trace's line cheap beside its step.
namespace circuitlp::json_text {

/// A JSON string that is safe on a terminal. JSON cannot hold text that is not UTF-8, so such text
/// is given in its printable form.
[[nodiscard]] std::string quote(std::string_view text);

/// Appends the shortest decimal that reads back as the same double, or null if it is not finite.
void append_number(std::string& out, double value);

/// Appends the comma that is due unless an object or an array has just been opened.
inline void append_separator(std::string& out) {
  if (out.back() != '{' && out.back() != '[') out += ", ";
}

}  // namespace circuitlp::json_text
