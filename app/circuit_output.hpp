#pragma once

#include <fmt/core.h>

#include <charconv>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/circuits.hpp"
#include "circuitlp/io.hpp"
#include "commands.hpp"
#include "io/json/json_text.hpp"
#include "terminal.hpp"

// What the commands `walk` and `circuits` share.
namespace circuitlp::app {

/// As load_point, with any fractions.
inline PointFile load_point_file(const std::string& path, ModelFile& file) {
  PointFile point = read_point_file(path, file.model);
  pass_on(point.warnings, file);
  return point;
}

/// By column, its name as a JSON key with the colon that follows.
inline std::vector<std::string> json_keys(const Model& model) {
  std::vector<std::string> keys;
  keys.reserve(model.columns());
  for (int j = 0; j < model.columns(); ++j) {
    keys.push_back(json_text::quote(model.column_name(j)) + ": ");
  }
  return keys;
}

/// Appends a JSON number, or a string for an integer that a double might not hold.
inline void append_integer(std::string& out, std::string_view integer) {
  constexpr std::int64_t limit = std::int64_t{1} << 53;
  std::int64_t value = limit + 1;
  std::from_chars(integer.data(), integer.data() + integer.size(), value);
  if (-limit <= value && value <= limit) {
    out += integer;
  } else {
    out += json_text::quote(integer);
  }
}

inline void append_circuit(std::string& out, std::span<const std::string> keys,
                           std::span<const int> columns, std::span<const std::string> circuit) {
  out += '{';
  for (std::size_t k = 0; k < columns.size(); ++k) {
    json_text::append_separator(out);
    append_integer(out += keys[columns[k]], circuit[k]);
  }
  out += '}';
}

/// Its nonzeros, as strings.
inline void append_exact_point(std::string& out, std::span<const std::string> keys,
                               std::span<const std::string> x) {
  out += '{';
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (x[j] == "0") continue;
    json_text::append_separator(out);
    out += keys[j] + json_text::quote(x[j]);
  }
  out += '}';
}

inline std::string json_warnings(const std::vector<std::string>& of_file,
                                 const std::vector<std::string>& of_work) {
  std::string out = R"("warnings": [)";
  for (const auto* warnings : {&of_file, &of_work}) {
    for (const std::string& warning : *warnings) {
      json_text::append_separator(out);
      out += json_text::quote(warning);
    }
  }
  return out + ']';
}

/// Each of the members is on a new line, and is followed by a comma.
inline std::string json_document(std::string members, const ModelFile& file,
                                 const std::vector<std::string>& warnings) {
  members.insert(0, "{\n  \"format\": 1,");
  members += "\n  " + json_warnings(file.warnings, warnings) + "\n}\n";
  return members;
}

/// An exact number for the terminal, with the middle of a long one left out.
inline std::string abridged(const std::string& number) {
  constexpr std::size_t kept = 12;
  if (number.size() <= 4 * kept) return number;
  const auto slash = number.find('/');
  if (slash != std::string::npos) {
    return abridged(number.substr(0, slash)) + '/' + abridged(number.substr(slash + 1));
  }
  return fmt::format("{}...({} more digits)", number.substr(0, kept), number.size() - kept);
}

/// The end of a sentence, if a flag sets the limit that the message of an outcome tells of.
inline std::string_view flag_for(std::string_view message) {
  if (message.ends_with(" circuits")) return "; --max-circuits raises this limit";
  return message.starts_with("the search tries") ? "; --max-points raises this limit" : "";
}

inline Exit exit_for(Outcome outcome) {
  if (outcome == Outcome::complete) return Exit::success;
  return outcome == Outcome::numerical_failure ? Exit::numerical_failure : Exit::stopped;
}

}  // namespace circuitlp::app
