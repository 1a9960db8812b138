#include <vector>

#include "unit/io/reading.hpp"

namespace circuitlp::testing {
namespace {

/// The statuses of the rows, in a model of the columns x and y.
std::vector<BasisStatus> rows_of_basis(const std::string& rows, const std::string& file) {
  const Model model = read_text("max\n x + y\nst\n" + rows + "\nend\n").model;
  io::LineReader lines(io::open_memory(file), "f");
  const GuessFile read = io::read_guess(lines, model);
  EXPECT_EQ(read.warnings, std::vector<std::string>()) << file;
  if (read.guess.basis.empty()) return {};
  return {read.guess.basis.begin() + model.columns(), read.guess.basis.end()};
}

TEST(Basis, RowsWithNoLabelAreKnownByEachSolversNames) {
  using enum BasisStatus;
  const auto check = [](const char* title, const char* second, const char* fourth) {
    EXPECT_EQ(
        rows_of_basis("c7: x <= 9\nx <= 1\ny <= 9\ny <= 1\nx + y <= 9",
                      fmt::format("NAME {}\n XL x {}\n XL y {}\nENDATA\n", title, second, fourth)),
        (std::vector{basic, upper, basic, upper, basic}))
        << second;
  };
  check("HiGHS", "HiGHS_R1", "HiGHS_R3");
  check("Clp", "cons1", "cons3");
  check("CPLEX", "c9", "c11");
  check("SoPlex", "C2", "C4");
  check("Xpress", "C0000002", "C0000004");
  check("2 Variables 5 Constraints", "R1", "R3");
  check("Rows 5 Cols 2 Iters 2", "R2", "R4");
}

TEST(Basis, ANameThatIsMadeUpNeverTakesALabelledRow) {
  const Model model = read_text("max\n x\nst\n cap: x <= 1\nend\n").model;
  io::LineReader lines(io::open_memory("NAME\n XU x R0\nENDATA\n"), "f");
  const GuessFile read = io::read_guess(lines, model);
  EXPECT_TRUE(read.guess.basis.empty());
  EXPECT_EQ(read.warnings.size(), 1);
}

TEST(Basis, ARangedRowIsBasicIfGurobisColumnForItIs) {
  using enum BasisStatus;
  EXPECT_EQ(rows_of_basis("cap: x <= 1\ngap: -1 <= x - y <= 2",
                          "NAME\n XL x cap\n XL MPS_Rggap gap\nENDATA\n"),
            (std::vector{upper, basic}));
}

TEST(Basis, TheValuesOfXpressAreNoBasis) {
  const Model model = read_text("max\n x\nst\n x <= 1\nend\n").model;
  io::LineReader lines(io::open_memory("NAME m\n  C x 1\n  D C0000001 1\nENDATA\n"), "f");
  EXPECT_EQ(io::read_guess(lines, model).guess.x, std::vector{1.0});
}

}  // namespace
}  // namespace circuitlp::testing
