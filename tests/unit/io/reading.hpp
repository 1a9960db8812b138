#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <string>
#include <string_view>

#include "io/common/readers.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {

/// Messages call the text "f".
inline ModelFile read_text(std::string_view text, const ReadOptions& options = {}) {
  io::LineReader lines(io::open_memory(text), "f");
  return io::read_model(lines, options);
}

/// A whole model on one line, as "min 0 | x 1 [0,inf] | r [2,inf] 3 x": the sense and constant,
/// each column's cost and bounds, and each row's bounds and terms.
inline std::string outline(const Model& model) {
  std::string text =
      fmt::format("{} {}", model.sense == Sense::minimize ? "min" : "max", model.offset);
  std::vector<std::string> terms(model.rows());
  for (int column = 0; column < model.columns(); ++column) {
    const std::string name = model.column_name(column);
    text += fmt::format(" | {} {} [{},{}]", name, model.cost[column], model.column_lower[column],
                        model.column_upper[column]);
    for (int entry = model.matrix.start[column]; entry < model.matrix.start[column + 1]; ++entry) {
      terms[model.matrix.index[entry]] += fmt::format(" {} {}", model.matrix.value[entry], name);
    }
  }
  for (int row = 0; row < model.rows(); ++row) {
    text += fmt::format(" | {} [{},{}]{}", model.row_name(row), model.row_lower[row],
                        model.row_upper[row], terms[row]);
  }
  return text;
}

/// `warning` is part of one of the warnings, or empty if there must be none.
inline void expect_model(std::string_view text, std::string_view expected,
                         std::string_view warning = {}) {
  SCOPED_TRACE(text.substr(0, 1000));
  ModelFile file;
  ASSERT_EQ(refusal([&] { file = read_text(text); }), "");
  EXPECT_EQ(outline(file.model), expected);
  std::string warnings;
  for (const std::string& each : file.warnings) warnings += each + '\n';
  EXPECT_TRUE(warning.empty() ? warnings.empty() : warnings.find(warning) != std::string::npos)
      << warnings;
}

inline void expect_message(const std::string& message, int line, std::string_view cause) {
  EXPECT_TRUE(message.starts_with(fmt::format("f:{}: ", line))) << message;
  EXPECT_NE(message.find(cause), std::string::npos) << message;
}

inline void expect_refusal(std::string_view text, int line, std::string_view cause) {
  SCOPED_TRACE(text.substr(0, 1000));
  expect_message(refusal([&] { read_text(text); }), line, cause);
}

}  // namespace circuitlp::testing
