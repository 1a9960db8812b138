#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The model of the files in released/stored: minimise -2x - y over x + y <= capacity, 0 <= x <= 3
/// and y >= 0. Those files are never edited, since every later release must still open them.
inline Model sample_model(double capacity = 4) {
  Model model;
  model.cost = {-2, -1};
  model.matrix = SparseMatrix::from_rows(2, {{1, 1}});
  model.column_lower = {0, 0};
  model.column_upper = {3, infinity};
  model.row_lower = {-infinity};
  model.row_upper = {capacity};
  model.column_names = {"x", "y"};
  model.row_names = {"cap"};
  return model;
}

inline std::string sample_path(const std::string& name) {
  return CIRCUITLP_SOURCE_DIR "/tests/released/stored/" + name;
}

inline std::string content(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// The message of the InputError that `action` throws.
template <typename Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was thrown";
}

#define EXPECT_SAYS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

/// A test with an empty folder of its own.
class InFolder : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(::mkdtemp(folder_.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }
  std::string make(const std::string& name, const std::string& text) const {
    std::ofstream(path(name), std::ios::binary) << text;
    return path(name);
  }
  [[nodiscard]] long files() const {
    return std::distance(std::filesystem::directory_iterator(folder_), {});
  }

 private:
  std::string folder_ = testing::TempDir() + "circuitlp-XXXXXX";
};

}  // namespace circuitlp
