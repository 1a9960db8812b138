#include "io/common/writers.hpp"

#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <random>

#include "unit/io/model_numbers.hpp"
#include "unit/io/reading.hpp"

namespace circuitlp::testing {
namespace {

namespace fs = std::filesystem;

std::string written(const Model& model, decltype(io::write_lp) write) {
  std::string text;
  write(model, [&](std::string_view piece) { text += piece; });
  return text;
}

/// Every type of bound, with numbers that use all their bits and differ widely in size.
Model random_model(std::mt19937_64& random, int rows, int columns) {
  const auto number = [&](int widest) {
    if (random() % 4 == 0) return static_cast<double>(random() % 5) - 2;
    const int spread = random() % 2 == 0 ? 2 : widest;
    const int exponent = static_cast<int>(random() % (2 * spread)) - spread;
    return std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random), exponent);
  };
  const auto add_bounds = [&](std::vector<double>& lower, std::vector<double>& upper) {
    const double first = number(60);
    const double second = random() % 5 == 0 ? first : number(60);
    lower.push_back(random() % 4 == 0 ? -infinity : std::min(first, second));
    upper.push_back(random() % 4 == 0 ? infinity : std::max(first, second));
  };
  Model model;
  model.sense = random() % 2 == 0 ? Sense::minimize : Sense::maximize;
  model.offset = number(1000);
  std::vector<SparseMatrix::Entry> entries;
  for (int column = 0; column < columns; ++column) {
    model.cost.push_back(number(1000));
    add_bounds(model.column_lower, model.column_upper);
    for (int row = 0; row < rows; ++row) {
      if (random() % 2 == 0) entries.push_back({row, column, number(1000)});
    }
  }
  for (int row = 0; row < rows; ++row) add_bounds(model.row_lower, model.row_upper);
  model.matrix = SparseMatrix::from_entries(rows, columns, entries);
  return model;
}

TEST(Writers, EveryNumberComesBackExactly) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const Model model = random_model(random, trial % 11, trial % 7);
    for (const auto write : {io::write_mps, io::write_lp}) {
      const std::string text = written(model, write);
      ASSERT_EQ(outline(read_text(text).model), outline(model)) << text;
    }
  }
}

TEST(Writers, RangeThatNoDoubleSpans) {
  const Model model = read_text("min x\nst\n -1 <= x <= 1.0000000000000002\nend").model;
  EXPECT_EQ(outline(read_text(written(model, io::write_mps)).model), outline(model));
}

TEST(Writers, AwkwardNamesAreRespelledAndStayDistinct) {
  std::mt19937_64 random(2);
  const std::vector<std::string> names = {"a b",
                                          "a_b",
                                          "a\tb",
                                          "a\nb",
                                          "",
                                          "obj",
                                          "RHS",
                                          "BND",
                                          "$",
                                          "*",
                                          "1",
                                          "end",
                                          "inf",
                                          "free",
                                          "x[1]",
                                          "x-y",
                                          "a:b",
                                          "\\",
                                          "\xFF",
                                          "\u00A0",
                                          "a−b",
                                          "'MARKER'",
                                          "upper_1",
                                          std::string(300, 'n'),
                                          std::string(301, 'n')};
  const int count = static_cast<int>(names.size());
  Model model = random_model(random, count, count);
  model.name = "two\nlines";
  model.row_names = model.column_names = names;
  for (const auto write : {io::write_mps, io::write_lp}) {
    const Model back = read_text(written(model, write)).model;
    EXPECT_TRUE(numbers_of(back) == numbers_of(model));
    EXPECT_EQ(back.name, "two lines");
    EXPECT_EQ(back.column_names[1], "a_b");
    EXPECT_EQ(back.row_names[5], "obj");
    EXPECT_EQ(write(model, [](std::string_view) {}).size(), 2);
  }
}

class Files : public ::testing::Test {
 protected:
  void SetUp() override { fs::create_directory(folder_); }
  void TearDown() override { fs::remove_all(folder_); }

  [[nodiscard]] std::string path(std::string_view name) const { return folder_ / name; }

 private:
  fs::path folder_ = fs::temp_directory_path() / fmt::format("circuitlp-io-{}", getpid());
};

TEST_F(Files, ExtensionChoosesTheFormat) {
  std::mt19937_64 random(3);
  const Model model = random_model(random, 150, 150);
  for (const auto& [name, first] : {std::pair("a.mps", 'N'),
                                    {"a", 'N'},
                                    {"a.LP", 'M'},
                                    {"a.mps.gz", '\x1F'},
                                    {"a.lp.gz", '\x1F'}}) {
    EXPECT_TRUE(write_model(path(name), model).empty());
    EXPECT_EQ(std::ifstream(path(name)).get(), first) << name;
    EXPECT_TRUE(numbers_of(read_model(path(name)).model) == numbers_of(model)) << name;
  }
}

TEST_F(Files, ModelThatCannotBeHeldLeavesTheOlderFile) {
  const Model older = read_text("min x\nst\n 1 <= x <= 2\nend").model;
  write_model(path("a.mps"), older);
  Model crossed = older;
  crossed.row_lower[0] = 3;
  Model huge = older;
  huge.row_lower[0] = -9e29;
  huge.row_upper[0] = 9e29;
  EXPECT_THROW(write_model(path("a.mps"), crossed), InputError);
  EXPECT_THROW(write_model(path("a.mps"), huge), InputError);
  EXPECT_EQ(outline(read_model(path("a.mps")).model), outline(older));
  write_model(path("a.lp"), crossed);
  EXPECT_EQ(outline(read_model(path("a.lp")).model), outline(crossed));
}

TEST_F(Files, MissingFileAndFolderAreNamed) {
  EXPECT_EQ(refusal([&] { (void)read_model(path("absent")); }),
            path("absent") + ": cannot open: No such file or directory");
  EXPECT_EQ(refusal([&] { (void)read_model(path("")); }),
            path("") + ":1: cannot read: Is a directory");
}

}  // namespace
}  // namespace circuitlp::testing
