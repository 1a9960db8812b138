#include "unit/io/reading.hpp"

namespace circuitlp::testing {
namespace {

/// Six lines, and then `rest`.
std::string mps(const std::string& rest) {
  return "NAME\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 2\n" + rest + "ENDATA\n";
}

std::string with_x(const std::string& bounds, const std::string& sides = "[0,inf]") {
  return "min 0 | x 1 " + bounds + " | r " + sides + " 2 x";
}

TEST(Mps, ReadsEveryBoundType) {
  const auto bounds = [](const std::string& lines) { return mps("BOUNDS\n" + lines + "\n"); };
  expect_model(bounds(" lo b x -1\n up b x 2"), with_x("[-1,2]"));
  expect_model(bounds(" FX x -3"), with_x("[-3,-3]"));
  expect_model(bounds(" FR x"), with_x("[-inf,inf]"));
  expect_model(bounds(" FR x 0"), with_x("[-inf,inf]"));
  expect_model(bounds(" UP b x 4\n MI b x"), with_x("[-inf,4]"));
  expect_model(bounds(" LO b x 4\n PL b x"), with_x("[4,inf]"));
  expect_model(bounds(" LO b x -Infinity\n UP b x 1e999"), with_x("[-inf,inf]"));
  expect_model(bounds(" UP b x 1e25"), with_x("[0,1e+25]"), "read as a finite number");
  expect_model(bounds(" BV b x"), with_x("[0,1]"), "LP relaxation");
  expect_model(bounds(" LI b x 2\n UI b x 10E20"), with_x("[2,inf]"), "LP relaxation");
  expect_model(bounds(" UP b x 1\n UP b x 2"), with_x("[0,2]"), "f:9: the upper bound");
  expect_model(bounds(" UP b x 1\n UP other x 2"), with_x("[0,1]"), "only the first set");
}

TEST(Mps, NegativeUpperBoundFreesOnlyAnUnsetLowerBound) {
  expect_model(mps("BOUNDS\n UP b x -1\n"), with_x("[-inf,-1]"), "f:8: ");
  expect_model(mps("BOUNDS\n UP b x -1\n LO b x 0\n"), with_x("[0,-1]"));
  expect_model(mps("BOUNDS\n LO b x -5\n UP b x -1\n"), with_x("[-5,-1]"));
  expect_model(mps("BOUNDS\n UP b x 0\n"), with_x("[0,0]"));
}

TEST(Mps, RangesOfEitherSignOnEveryRowType) {
  const auto check = [](char type, std::string_view range, const std::string& sides) {
    expect_model(fmt::format("ROWS\n N c\n {} r\nCOLUMNS\n x c 1 r 2\nRANGES\n r {}\nRHS\n r 5\n"
                             "ENDATA",
                             type, range),
                 with_x("[0,inf]", sides));
  };
  check('G', "2", "[5,7]");
  check('G', "-2", "[5,7]");
  check('L', "2", "[3,5]");
  check('L', "-2", "[3,5]");
  check('E', "2", "[5,7]");
  check('E', "-2", "[3,5]");
  check('L', "0", "[5,5]");
  check('E', "-1e30", "[-inf,5]");
  expect_model(mps("RANGES\n s c 1\n"), with_x("[0,inf]"), "N row 'c' is ignored");
}

TEST(Mps, ObjectiveSettings) {
  const std::string rest = "ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nRHS\n s a 3 b 4\nENDATA";
  expect_model("objsense\nmaximize\nNAME n\nOBJNAME\n b\n" + rest, "max -4 | x 2 [0,inf]");
  expect_model("*SENSE:Maximize\n" + rest, "min -3 | x 1 [0,inf]", "--maximize is probably meant");
  expect_model("ROWS\n L r\nCOLUMNS\n x r 1\nENDATA", "min 0 | x 0 [0,inf] | r [-inf,0] 1 x",
               "no N row");
  expect_refusal("OBJSENSE\n" + rest, 2, "MIN or MAX");
  expect_refusal("OBJSENSE UP\n" + rest, 1, "MIN or MAX");
  expect_refusal("OBJNAME z\n" + rest, 2, "no N row");
}

TEST(Mps, MarkedColumnsWithNoBoundsAreBinary) {
  expect_model(
      mps(" m 'MARKER' 'INTORG'\n y r 1\n z r 1\n m 'MARKER' 'INTEND'\n w r 1\n"
          "BOUNDS\n LO b z 0\n"),
      "min 0 | x 1 [0,inf] | y 0 [0,1] | z 0 [0,inf] | w 0 [0,inf] | r [0,inf] 2 x 1 y 1 z 1 w",
      "f:8: the integer column 'y' has no bounds");
}

TEST(Mps, FixedFormatHasSpacesBlankNamesCommentsAndCardNumbers) {
  expect_model(
      "NAME\nROWS\n N  COST      $ the objective\n G  A 1\n L  1\nCOLUMNS\n"
      "    X 1       COST                 1   A 1                  2           00000070\n"
      "              1                    3   $ the same column\n"
      "    é é é é   1                    4\n"
      "    éé é    1                    5\n"
      "RHS\n"
      "    A 1       1                    6\n"
      "              A 1                  7\n"
      "ENDATA\n",
      "min 0 | X 1 1 [0,inf] | é é é é 0 [0,inf] | éé é 0 [0,inf] | A 1 [7,inf] 2 X 1 | "
      "1 [-inf,6] 3 X 1 4 é é é é 5 éé é");
}

TEST(Mps, FixedColumnsTellABlankSetFromANumericName) {
  expect_model(
      "ROWS\n N  C\nCOLUMNS\n    1         C         1\n    0         C         1\n"
      "BOUNDS\n FR           1         0\nENDATA",
      "min 0 | 1 1 [-inf,inf] | 0 1 [0,inf]");
}

TEST(Mps, FreeFormatMayBeIndentedOrNot) {
  const std::string expected = with_x("[0,inf]", "[3,inf]");
  expect_model("NAME\nROWS\nN c\nG r\nCOLUMNS\nx c 1 r 2\nRHS\nRHS r 3\nENDATA", expected);
  expect_model(
      "  NAME a b\n  * note\n  ROWS\n   N c\n   G r $ note\n  COLUMNS\n   * note\n"
      "   x c 1 $ note\n x r 2\n  RHS\n   s r 3\n  ENDATA",
      expected);
  expect_model(mps("SOS\nRHS\n s r 3\n"), expected);
}

TEST(Mps, SplitColumnIsJoinedAndStillCheckedForDuplicates) {
  expect_model(mps(" y c 3\n z r 4\n y r 5\n"),
               "min 0 | x 1 [0,inf] | y 3 [0,inf] | z 0 [0,inf] | r [0,inf] 2 x 5 y 4 z",
               "f:9: the entries of the column 'y' are not together");
  expect_refusal(mps(" y c 3\n x r 4\n"), 8, "duplicate");
  expect_refusal(mps(" y c 3\n x c 4\n"), 8, "duplicate");
  expect_refusal(mps(" y c 3\n z c 1\n y r 1\n z r 1\n y r 1\n"), 11, "duplicate");
}

TEST(Mps, FaultsAreNamed) {
  expect_refusal(mps(" x r 2\n"), 7, "duplicate entry");
  expect_refusal(mps(" y r 1,5\n"), 7, "comma");
  expect_refusal(mps(" y r nan\n"), 7, "not a number");
  expect_refusal(mps(" y r 0x10\n"), 7, "not a number");
  expect_refusal(mps(" y r +-1\n"), 7, "not a number");
  expect_refusal(mps(" y r 1e999\n"), 7, "infinite");
  expect_refusal(mps(" y r 1e-999\n"), 7, "too small");
  expect_refusal(mps(" y r 1 c\n"), 7, "is missing");
  expect_refusal(mps(" y R 1\n"), 7, "'R' is not declared");
  expect_refusal(mps(" y \x1b[2J 1\n"), 7, "'\\x1");
  expect_refusal(mps("RHS\n s r 1\n s r 1\n"), 9, "duplicate RHS");
  expect_refusal(mps("RHS\n s r\n"), 8, "is missing");
  expect_refusal(mps("RHS\n s r 1e30\n"), 8, "lower bound of row 'r' is +infinity");
  expect_refusal(mps("RHSS\n"), 7, "unknown section");
  expect_refusal(mps("BOUNDS\n UP b y\n"), 8, "after the column 'y' is missing");
  expect_refusal(mps("BOUNDS\n UP b x 1\n LO b 1\n"), 9, "after the set 'b' is missing");
  expect_refusal(mps("BOUNDS\n UP b x\n"), 8, "is missing");
  expect_refusal(mps("BOUNDS\n XX b x 1\n"), 8, "unknown bound type");
  expect_refusal(mps("BOUNDS\n SC b x 1\n"), 8, "semi-continuous");
  expect_refusal("ROWS\n N c\n L c\n", 3, "declared twice");
  expect_refusal("ROWS\n Q c\n", 2, "unknown row type");
  expect_refusal("NAME\nCOLUMNS\n", 2, "no ROWS");
  for (const std::string name : {"QUADOBJ", "QMATRIX", "QCMATRIX", "SOS", "INDICATORS"}) {
    expect_refusal(mps(name + "\n x x 1\n"), 7, name);
    expect_refusal(mps("") + name + "\n", 8, name);
  }
  expect_refusal(mps("CSECTION k 0 QUAD\n x\n"), 7, "CSECTION");
}

TEST(Mps, RepeatedWarningsAreCounted) {
  std::string text = "ROWS\n";
  for (int row = 0; row < 100; ++row) text += fmt::format(" N r{}\n", row);
  const ModelFile file = read_text(text + "ENDATA");
  ASSERT_EQ(file.warnings.size(), 3);
  EXPECT_TRUE(file.warnings.back().ends_with("(and 96 more like it)"));
}

/// Three lines, and then `rest`.
std::string lp(const std::string& rest) { return "min\n x\nst\n" + rest + "\nend\n"; }

TEST(Lp, SensesAndSidesInEverySpelling) {
  const auto check = [](const std::string& row, const std::string& sides) {
    expect_model(lp("r: " + row), with_x("[0,inf]", sides));
  };
  for (const std::string less : {"<", "<=", "=<"}) check("2x" + less + "3", "[-inf,3]");
  for (const std::string more : {">", ">=", "=>"}) check("2 x " + more + " - 3", "[-3,inf]");
  check("2 * x == +3", "[3,3]");
  check("1 + x - -x + 2 <= 7", "[-inf,4]");
  check("-1 <= 2 x + 1 <= 4", "[-2,3]");
  check("4 >= 2 x\n >= -1", "[-1,4]");
  check("4 >= 2 x", "[-inf,4]");
  check("-INF <= 2 x <= 1e30", "[-inf,inf]");
  check("2\nx\n>=\n-infinity", "[-inf,inf]");
  check("0.2e1x >= 0", "[0,inf]");
}

TEST(Lp, RepeatedTermsAreSummedAsOnPaper) {
  expect_model("max 0.1 x + 2 + 0.2 x - 0.5 + 0 y\nst\n 0.1 y + 0.2 y - 0.3 y + x <= 1\nend",
               "max 1.5 | x 0.3 [0,inf] | y 0 [0,inf] | r1 [-inf,1] 1 x");
}

TEST(Lp, EmptyPartsAndDefaultRowNames) {
  expect_model("Minimize\n obj:\nSubject To\n r2: >= -1\n 0 <= 2\nBounds\nbin\ngen\nsemi\nEnd",
               "min 0 | r2 [-1,inf] | r2_2 [-inf,2]");
  expect_model("MAXIMISE:\n 3\nSUCH  THAT:\nBounds:\nEND", "max 3");
  expect_model("max: x s.t. a: x <= 1 b: x <= 2 end",
               "max 0 | x 1 [0,inf] | a [-inf,1] 1 x | b [-inf,2] 1 x");
}

TEST(Lp, KeywordsCanBeNames) {
  expect_model(
      "min\n st: bin + 2 end + max\nSubject To\n end: bin >= 1\n bin - end <= 2\n"
      "Bounds\n end free\n bin <= 3\n max = 4\nGenerals\n end\nEnd",
      "min 0 | bin 1 [0,3] | end 2 [-inf,inf] | max 1 [4,4] | end [1,inf] 1 bin | "
      "r2 [-inf,2] 1 bin -1 end",
      "1 integer column");
}

TEST(Lp, NamesOfOtherWriters) {
  expect_model("min\n x[a-b,08:00] - ~r_1 + y(1,2)#3\nst\n 1-a : .x >= 0\nend",
               "min 0 | x[a-b,08:00] 1 [0,inf] | ~r_1 -1 [0,inf] | y(1,2)#3 1 [0,inf] | "
               ".x 0 [0,inf] | 1-a [0,inf] 1 .x");
  expect_model("\\ LP format - for model browsing.\nMinimize\n a-b + 2x + 3 c\nEnd",
               "min 0 | a-b 1 [0,inf] | 2x 1 [0,inf] | c 3 [0,inf]", "'a-b' is read as the name");
  expect_model("min\n x\n\\* constant term = 5 *\\\nend", "min 0 | x 1 [0,inf]", "f:3: ");
}

TEST(Lp, NamesOfLinopy) {
  expect_model(
      "min\nobj:\n+3.0 p(01-0108:00,a-b)#0\n+1.0 c:d#1\ns.t.\nr(08:00,(x))#0:\n"
      "+1.0 p(01-0108:00,a-b)#0\n>= 2.0\ne:f#1:\n+1.0 c:d#1\n>= 1.0\nbounds\n"
      "+0.0 <=  c:d#1 <= +9.0\n+1.0 <=  p(01-0108:00,a-b)#0 <= +inf\nend",
      "min 0 | p(01-0108:00,a-b)#0 3 [1,inf] | c:d#1 1 [0,9] | "
      "r(08:00,(x))#0 [2,inf] 1 p(01-0108:00,a-b)#0 | e:f#1 [1,inf] 1 c:d#1");
  expect_model("min\n x(1)-y(2)#3\nst\n c:x#1 >= 0\nend",
               "min 0 | x(1) 1 [0,inf] | y(2)#3 -1 [0,inf] | x#1 0 [0,inf] | c [0,inf] 1 x#1");
}

TEST(Lp, NumericNamesOfHighs) {
  const std::string start =
      "\\ File written by HiGHS .lp file handler\nmin\n obj: +2 1 -1\n 1E +3 7 +1 8 +4\nst\n"
      " 5: +1 9 +1 6 >= -1\nbounds\n";
  expect_model(start + " 1 <= 5\n 2 <= 1E\n -inf <= 7 <= 1\n 8 = 7\n 3 <= 9\n 6 free\ngen\n 7\nend",
               "min 4 | 1 2 [0,5] | 1E -1 [2,inf] | 7 3 [-inf,1] | 8 1 [7,7] | 9 0 [3,inf] | "
               "6 0 [-inf,inf] | 5 [-1,inf] 1 9 1 6",
               "1 integer column");
  expect_refusal(start + " 1 <= 7\nend", 8, "cannot tell which side");
}

TEST(Lp, Bounds) {
  const auto bounds = [](const std::string& lines) { return lp("r: 2 x >= 0\nbounds\n" + lines); };
  expect_model(bounds("3 >= x >= -1"), with_x("[-1,3]"));
  expect_model(bounds("2 = x"), with_x("[2,2]"));
  expect_model(bounds("x <= -1\nx >= -Inf"), with_x("[-inf,-1]"));
  expect_model(bounds("x <= -1"), with_x("[0,-1]"), "keeps its lower bound of 0");
  expect_model(bounds("x FREE\nbinary\nx"), with_x("[0,1]"), "LP relaxation");
  expect_model(bounds("x = 1\nbinary\nx"), with_x("[1,1]"), "LP relaxation");
  expect_model("min x\nbounds\n X <= 1\nend", "min 0 | x 1 [0,inf] | X 0 [0,1]", "in neither");
  expect_refusal(bounds("2 x <= 1"), 6, "no coefficient");
  expect_refusal(bounds("x + y <= 1"), 6, "one column");
  expect_refusal(bounds("x <= 2 y"), 6, "end of the line");
  expect_refusal(bounds("x >= inf"), 6, "+infinity");
}

TEST(Lp, RangeCommentJoinsOnlyRowsWithTheSameTerms) {
  const std::string first = "r: 2 x >= 1\n\\ the upper side of the same row:\n";
  expect_model(lp(first + "s: 2 x <= 3"), with_x("[0,inf]", "[1,3]"));
  expect_model(lp(first + "s: 4 x <= 3"), with_x("[0,inf]", "[1,inf]") + " | s [-inf,3] 4 x");
}

TEST(Lp, FaultsAreNamed) {
  expect_refusal(lp("2,5 x >= 1"), 4, "comma");
  expect_refusal(lp("x >= 1,5"), 4, "comma");
  expect_refusal(lp("1.2.3 x >= 1"), 4, "not a number");
  expect_refusal(lp("1/2x >= 1"), 4, "fractions");
  expect_refusal(lp("2(x+y) >= 1"), 4, "parentheses");
  expect_refusal(lp("x - (y + z) >= 1"), 4, "parentheses");
  expect_refusal(lp("x−y >= 1"), 4, "typographic");
  expect_refusal(lp("NaN x >= 1"), 4, "not a number");
  expect_refusal(lp("x + inf y >= 1"), 4, "infinite");
  expect_refusal(lp("x y >= 1"), 4, "not 'y'");
  expect_refusal(lp("x >= y"), 4, "columns belong on the left");
  expect_refusal(lp("x >= 2 + y\n - z <= 1"), 4, "one number");
  expect_refusal(lp("x <> 1"), 4, "unknown sense");
  expect_refusal(lp("1 <= x >= 0"), 4, "two senses");
  expect_refusal(lp("a: x >= 1\na: x <= 2"), 5, "declared twice");
  expect_refusal(lp("x + [ x ^ 2 ] >= 1"), 4, "quadratic");
  expect_refusal(lp("x * y >= 1"), 4, "quadratic");
  expect_refusal(lp("b = 1 -> x >= 1"), 4, "indicator");
  expect_refusal(lp("SOS\n s: S1 :: x : 1"), 4, "'SOS'");
  expect_refusal(lp("Semi-Continuous\n x"), 4, "'Semi-Continuous'");
  expect_refusal(lp("General Constraints\n g: x = MAX ( y , z )"), 4, "'General Constraints'");
  expect_refusal("min\n x\n a: x >= 1\nend", 3, "Subject To");
  expect_refusal("min\n x\nst\n x >= 1\n", 4, "truncated");
  expect_refusal("max: 3x;\nc: x <= 4;\n", 1, "lp_solve's format");
}

TEST(Dimacs, IsOutflowMinusInflow) {
  expect_model("c note\np min 3 3\nn 1 2\nN 2 -2\na 1 2 1 4 5\na 2 1 0 inf -1.5\na 3 3 0 1 7\n",
               "min 0 | a1 5 [1,4] | a2 -1.5 [0,inf] | a3 7 [0,1] | n1 [2,2] 1 a1 -1 a2 | "
               "n2 [-2,-2] -1 a1 1 a2 | n3 [0,0]");
  expect_model("p min 1 0\nn 1 2", "min 0 | n1 [2,2]", "sum to 2");
  expect_model("p min 1 1\na 1 1 0 -1 0", "min 0 | a1 0 [0,-1] | n1 [0,0]", "below the lower");
}

TEST(Dimacs, FaultsAreNamed) {
  expect_refusal("p max 2 1\n", 1, "'max'");
  expect_refusal("c\nn 1 1\n", 2, "must come first");
  expect_refusal("p min 2 2\na 1 2 0 1 1\n", 2, "1 of its 2 arcs");
  expect_refusal("p min 2 0\na 1 2 0 1 1\n", 2, "more arcs");
  expect_refusal("p min 2 1\na 1 3 0 1 1\n", 2, "from 1 to 2");
  expect_refusal("p min 2 1\na 1 2 1 1\n", 2, "cost is missing");
  expect_refusal("p min 2 1\na 1 2 0 1 1 1\n", 2, "end of the line");
  expect_refusal("p min 2 0\nn 1 1\nn 1 1\n", 3, "twice");
  expect_refusal("p min 9000000000 1\n", 1, "limit");
  expect_refusal("p min 40000000 0\n", 1, "limit");
}

std::vector<Literal> literals_of(const std::string& text) {
  EXPECT_TRUE(read_text(text).model.literals.empty());
  return read_text(text, {.exact = true}).model.literals;
}

TEST(Exact, KeepsOnlyNumbersThatADoubleLoses) {
  using enum Literal::Field;
  using Literals = std::vector<Literal>;
  EXPECT_EQ(literals_of(mps(" y c 0.10000000000000000000 r 1.5D-1\n")), Literals{});
  EXPECT_EQ(literals_of(mps(" y r 0.10000000000000001\nRHS\n s c 9007199254740993\n")),
            (Literals{{offset, 0, 0, {"-9007199254740993e0"}},
                      {matrix, 0, 1, {"10000000000000001e-17"}}}));
  EXPECT_EQ(literals_of(mps("RHS\n s r 0.1\nRANGES\n s r -0.2\n")),
            (Literals{{row_upper, 0, 0, {"3e-1"}}}));
  EXPECT_EQ(literals_of(mps("BOUNDS\n UP b x 0.10000000000000001\n UP b x 1\n")), Literals{});
  EXPECT_EQ(literals_of("min 1e17 x + x\nst\n x + 1e-17 <= 1\nend"),
            (Literals{{cost, 0, 0, {"100000000000000001e0"}},
                      {row_upper, 0, 0, {"99999999999999999e-17"}}}));
  EXPECT_EQ(literals_of("min 1e17 x + x - 1e17 x\nend"), (Literals{{cost, 0, 0, {"1e0"}}}));
}

TEST(Mps, AnEmptyColumnMayFirstAppearInBounds) {
  const auto check = [](const std::string& bounds, const std::string& column) {
    expect_model(mps("BOUNDS\n" + bounds), "min 0 | x 1 [0,inf] | " + column + " | r [0,inf] 2 x",
                 "is not declared in COLUMNS");
  };
  check(" UP b y 4\n LO b y 1\n", "y 0 [1,4]");
  check(" FX y 4\n", "y 0 [4,4]");
  check(" FR b y\n", "y 0 [-inf,inf]");
  check(" MI y\n", "y 0 [-inf,inf]");
  expect_model(
      "NAME\nROWS\n N  c\nCOLUMNS\n    x 1       c         1\nBOUNDS\n"
      " UP b         y 2       4\n FR b         x 1\nENDATA\n",
      "min 0 | x 1 1 [-inf,inf] | y 2 0 [0,4]", "'y 2' is not declared");
}

TEST(Lp, ARowNeedsNeitherLabelNorTerms) {
  expect_model(
      lp(">= 0\n<= 3\n= 0\nx >= 1\n>= -2"),
      "min 0 | x 1 [0,inf] | r1 [0,inf] | r2 [-inf,3] | r3 [0,0] | r4 [1,inf] 1 x | r5 [-2,inf]");
  expect_model(lp("x >= 1\n<= 4"), "min 0 | x 1 [0,inf] | r1 [1,inf] 1 x | r2 [-inf,4]",
               "f:5: this is read as a row with no terms");
}

TEST(Models, SeveralObjectivesAreRefusedByThatName) {
  const std::string_view cause = "several objectives";
  expect_refusal("NAME\nROWS\n N  first     2  1  1e-06  0\n N  second    1  1  0  0\n", 3, cause);
  expect_refusal("Minimize multi-objectives\n a: Priority=2\n x\n", 1, cause);
  expect_refusal("Maximize\na:Priority=0 Weight=1\n x\nb: Priority=1 Weight=1\n y\n", 2, cause);
  expect_refusal("min\n a: x\n b: y\nst\nend\n", 3, cause);
  expect_refusal("min\n x\nmax\n y\nst\nend\n", 3, cause);
}

TEST(Models, EscapesAreUndoneWhereACommentAnnouncesThem) {
  const std::string text =
      "min\n a@20b@40 + @_2@2Bc + d@0A + e@41 + eA\nst\n my@20row: eA >= 1\nend\n";
  const Model plain = read_text("\\Names escaped using: @\n" + text).model;
  EXPECT_EQ(plain.column_names, (std::vector<std::string>{"a b@", "2+c", "d@0A", "e@41", "eA"}));
  EXPECT_EQ(plain.row_name(0), "my row");
  EXPECT_EQ(read_text(text).model.row_name(0), "my@20row");
  expect_model("* Names escaped using: @\nROWS\n N c\nCOLUMNS\n a@20b c 1\nENDATA\n",
               "min 0 | a b 1 [0,inf]");
}

}  // namespace
}  // namespace circuitlp::testing
