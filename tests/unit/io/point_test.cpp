#include <algorithm>
#include <cmath>

#include "io/text/read_limits.hpp"
#include "unit/io/reading.hpp"

namespace circuitlp::testing {
namespace {

using Values = std::vector<double>;
using Names = std::vector<std::string>;

std::vector<double> point_of(std::string_view text) {
  Model model;
  model.column_names = {"x", "two words", "#é"};
  model.matrix.columns = 3;
  io::LineReader lines(io::open_memory(text), "f");
  return io::read_point(lines, model);
}

TEST(Point, EveryStyleGivesTheSameValues) {
  for (
      const std::string_view text : {
          "x 1.5\ntwo words -2",
          "# Objective value = 3\r\n\r\n  two_words\t-2D0  \r\nx +1.5 # note\r\n#\xE9 0\r\n",
          "name,value\n\"two words\",-2\nx,1.5\n",
          "x = 1.5\ntwo words: -2\n",
          "\xEF\xBB\xBF{\"x\": 1.5,\n \"two words\": -2}",
          R"({"format": 1, "status": "optimal", "x": {"x": 1.5, "two words": -2}, "ray": {"x": 9}})",
          R"({"SolutionInfo": {"Status": 2}, "Vars": [{"VarName": "x", "X": 1.5, "Xn": [7]},
               {"X": "-2", "VarName": "two words"}]})",
          ("Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 1\n# Columns 2\n"
           "x 1.5\ntwo_words -2\n# Rows 0\n# Dual solution values\n# Columns 1\nx 9\n"),
          "Optimal - objective value 3\n 0 r 1 0\n 1 s 1 0\n 0 x 1.5 0\n** 1 two words -2 7\n",
          "optimal\nObjective value 3\n 0 x 1.5 0\n 1 two_words -2 7\n",
          "solution status: optimal\nobjective value: 3\nx 1.5 \t(obj:2)\ntwo_words -2 (obj:0)\n",
          R"(<?xml version = "1.0"?><CPLEXSolutions><CPLEXSolution><variables>
             <variable value='1.5'
               name="x"/><variable name="two&#32;words" index="1" value="-2"/>
             </variables></CPLEXSolution><CPLEXSolution><variables><variable name="x" value="9"/>
             </variables></CPLEXSolution></CPLEXSolutions>)",
          ",name,value\n0,x,1.5\n1,two words,-2\n",
          "0,x,1.5\n1,two words,-2\n",
          ",0\nx,1.5\ntwo words,-2\n",
          ",0,1\n0,x,1.5\n1,two words,-2\n",
          ",x,two words\n0,1.5,-2\n",
          "cost,Value,Name\n7,1.5,x\n8,-2,two words\n",
          "\tname\tvalue\n0\tx\t1.5\n1\ttwo words\t-2\n",
          "Produkt;Menge;;\r\nx;1,5;;\r\n;;;\r\n\"two words\";-2;;\r\n",
          "two words;-2\nx;1,5\n",
          "x;1,5\ntwo words;-2\n",
          "x 3/2\ntwo words -4/2\n",
          ("\nPrimal solution (name, value):\nx\t3/2\ntwo_words\t-2e+00\nAll other variables are "
           "zero.\n\nDual solution (name, value):\nr\t1\n"),
          ("\nValue of objective function: 3\n\nActual values of the variables:\nx 1.5\ntwo_words "
           "-2\n\nActual values of the constraints:\nR1 4\n"),
          ("* Names escaped using: @\r\nNAME  m\r\n  C x  1.5\r\n  C two@20words  -2\r\n  S r 1\r\n"
           "  D r 2\r\n  R x 9\r\nENDATA\r\n"),
          ("  1,\"x  \",\"L\",\"UL\",7,0\n  2,\"x  \",\"C\",\"BS\",1.5,3\n  3,\"two words "
           "\",\"C\",\"LL\",-2,4\n"),
          ("\nProblem Statistics\nRows Section\n L 1 x UL 7 0 0 7\nColumns Section\n Number Column "
           "At Value\n C 2 x BS 1.5 3 .0\n C 3 two words LL -2.0 1 .0\n"),
          "NAME VALUE\nx 1.5\ntwo_words -2\n",
          "sep=,\nname,value\nx ,1.5\ntwo words, -2\n,\n",
      }) {
    EXPECT_EQ(point_of(text), (std::vector<double>{1.5, -2, 0})) << text;
  }
  EXPECT_EQ(point_of("#é 4"), (std::vector<double>{0, 0, 4}));
  EXPECT_EQ(point_of("{}"), (std::vector<double>{0, 0, 0}));
}

TEST(Point, FaultsAreNamed) {
  const auto check = [](std::string_view text, int line, std::string_view cause) {
    expect_message(refusal([&] { point_of(text); }), line, cause);
  };
  check("", 1, "empty");
  check("x 1\ny 2", 2, "no column 'y'");
  check("x 1\nx 1", 2, "twice");
  check("x 1,5", 1, "comma");
  check("x 1/0", 1, "not a number");
  check("x,01/02", 1, "may be a date");
  check("Primal solution (name, value):\nx 1\n", 2, "truncated");
  check("Dual solution (name, value):\nx 1\n", 1, "no primal values");
  check("NAME m\n C x 1\n", 2, "truncated");
  check("NAME m\n D r 1\nENDATA\n", 3, "no values");
  check("x nan", 1, "not a number");
  check("x inf", 1, "infinite");
  check("x", 1, "one number");
  check("x 1 000", 1, "one number");
  check("{\n\n\"x\": 1,\n\"x\": 2\n}", 4, "twice");
  check("{\"x\": null}", 1, "not a number");
  check("{\"x\": [1]}", 1, "not a number");
  check("{\n\"x\": 1", 2, "invalid JSON");
  check("{\"x\":" + std::string(1000, '['), 1, "nested");
  check(R"({"format": 1, "status": "infeasible"})", 1, "no point");
  check("Model status\nInfeasible\n# Primal solution values\nNone\n# Dual solution values\n", 5,
        "no primal");
  check("Model status\n# Columns 3\nx 1\n", 3, "1 of its 3");
  check("c Problem:\ns bas 1 2 f f 0\n", 2, "2 columns");
  check("y,1.5\nx,2\n", 1, "no column 'y'");
  check("x,1,5\n", 1, "one number");
  check("x;1,5\ntwo words;1.2\n", 2, "points and commas");
  check("x;1,5\ntwo words;1.200\n", 2, "may mean 1.2");
  check(",x,two words\n0,1,2\n1,3,4\n", 3, "second row");
  check("solution status: infeasible\nno solution available\n", 2, "no values");
  check("<CPLEXSolution>\n<variables>\n", 2, "truncated");
  check("<?xml version='1.0'?>\n<!DOCTYPE a>\n<a/>", 2, "DOCTYPE");
}

const Names crops = {"wheat", "barley", "oats"};

PointFile file_of(std::string_view text, const PointOptions& options = {},
                  const Names& columns = crops, const Names& rows = {"land", "water"}) {
  Model model;
  model.column_names = columns;
  model.row_names = rows;
  model.matrix.columns = static_cast<int>(columns.size());
  model.matrix.rows = static_cast<int>(rows.size());
  io::LineReader lines(io::open_memory(text), "f");
  return io::read_point_file(lines, model, options);
}

/// `warning` is part of the only warning, or empty if there must be none.
void expect_point(std::string_view text, const Values& values, std::string_view warning = {},
                  const PointOptions& options = {}, const Names& columns = crops) {
  SCOPED_TRACE(text);
  PointFile file;
  ASSERT_EQ(refusal([&] { file = file_of(text, options, columns); }), "");
  EXPECT_EQ(file.values, values);
  const std::string first = file.warnings.empty() ? "" : file.warnings[0];
  EXPECT_EQ(file.warnings.size(), warning.empty() ? 0 : 1) << first;
  EXPECT_NE(first.find(warning), std::string::npos) << first;
}

void expect_no_point(std::string_view text, int line, std::string_view cause) {
  SCOPED_TRACE(text.substr(0, 1000));
  expect_message(refusal([&] { file_of(text); }), line, cause);
}

TEST(Table, TheNamesFindTheData) {
  for (const char* text : {
           "Plan for wheat and barley\n\ncrop,acres\nwheat,1250.5\nbarley,20\n",
           "Exported,2026-01-05\nVersion,3\n,\nname,value\nwheat,1250.5\n,\nbarley,20\n",
           ",,\n,crop,acres\n,,ha\n,wheat,1250.5\n,Other grain,\n,barley,20\n,oats,\n",
           "name,value,note\nwheat,1250.5,\"see, \"\"oats\"\"\noats,7\"\nbarley,20,5\" deep\n",
           "Problem: sowing,\nwheat,1250.5\nbarley,20\n",
           "Optimal\nwheat,1250.5\nbarley,20\nTotal acres,1270.5\nThe end\n",
           "Problem: sowing\ncrop,acres,note\nwheat,1250.5,12\nbarley,20,\n",
           "wheat,1250.5,oats\nbarley,20,2 fields\n",
           "crop,acres\nwheat,1250.5\nbarley,20\nTotal,1270.5\nSource: the farm\n",
           "crop,acres\nwheat,1250.5\nbarley,20\n,1270.5\n",
           "acres,crop\n1250.5,wheat\n20,barley\n",
           "#,crop,acres\n4,wheat,1250.5\n9,barley,20\nSum,,1270.5\n",
           ",crop,acres\n7,wheat,1250.5\n3,barley,20\n",
           "0,1\nwheat,1250.5\nbarley,20\n",
           "name,2026\nwheat,1250.5\nbarley,20\n",
           "crop,2026\nwheat,1250.5\nbarley,20\noats,0\n",
           ",Inputs,Outputs\nName,Weight,Value (ha)\n,euro,ha\nwheat,2,1250.5\nbarley,1,20\n",
           "Cell,Name,Original Value,Final Value,Lower\n$B$1,wheat,,1250.5,0\n$B$2,barley,,20,0\n",
           "```\n| crop | acres |\n|---|--:|\n| wheat | 1250.5 |\n| barley | 20 |\n```\n",
           "wheat\t\t1250.5\nbarley\t20\n",
           "wheat\t= 1250.5\nbarley,20 # checked\n# oats 5\n",
           "wheat 1250.5\nbarley 20\nName: acres, dtype: float\n",
           "   name  weight  value\n0  wheat  2  1250.5\n1  barley  1  20\n",
           "Sowing plan\nyear,wheat,barley,oats,total\n2026,1250.5,20,,1270.5\n",
           "name;wheat;barley\nweight;2;1\nvalue;1250,5;20\n",
           "wheat barley\n1250.5 20\n",
           "wheat,\"$1,250.50\"\nbarley,$20\n",
           "wheat;1.250,5\nbarley;20\n",
           "wheat\t1\u00A0250,5 €\nbarley\t2 000 %\n",
           "wheat;1'250.5\nbarley;2e1\n",
           "wheat,\"1250,5\"\nbarley,20\n",
       }) {
    expect_point(text, {1250.5, 20, 0});
  }
  expect_point("wheat,(5)\nbarley,−7%\noats,\"1,25,000\"\n", {-5, -0.07, 125000});
  expect_point("wheat 12.5%\nbarley 40 %\n", {0.125, 0.4, 0});
  expect_point("wheat;1.250,5\nbarley;2.100\n", {1250.5, 2100, 0});
  expect_point("wheat;1,125\nbarley;0,250\n", {1.125, 0.25, 0});
  expect_point("wheat,1.250\nbarley,2.000\n", {1.25, 2, 0});
  expect_point(",barley\n0,3\n", {0, 3, 0});
}

TEST(Table, NamesMayLookLikeAnythingElse) {
  expect_point("name,value\nf[1,2],5\nf[1,3],6\n", {5, 6}, "", {}, {"f[1,2]", "f[1,3]"});
  expect_point("name,value\nvalue,5\nname,6\n", {6, 5, 0}, "", {}, {"name", "value", "total"});
  expect_point("a:b = 5\n\"q 6\n=1 7\n", {5, 6, 7}, "", {}, {"a:b", "\"q", "=1"});
  expect_point("name,x\nx,1\n", {1}, "", {}, {"x"});
  expect_point("a 1\na 1 2\n", {1, 2}, "", {}, {"a", "a 1"});
  expect_point("a\\x1b 4\n", {4}, "", {}, {"a\x1b"});
  const Names numbers = {"0", "1", "2"};
  for (const char* text :
       {"0,1\n1,2\n", "0 1\n1 2\n", ",0\n0,1\n1,2\n", "0,1,2\n1,0,1\n", "value,name\n1,0\n2,1\n"}) {
    expect_point(text, {1, 2, 0}, "", {}, numbers);
  }
  expect_message(refusal([&] { file_of("1,2\n9,0\n", {}, numbers); }), 2, "no column '9'");
}

TEST(Table, ThePurposeChoosesTheColumn) {
  for (const char* text : {"name,weight,value\nwheat,2,7\n", "Value,Name,Weights\n7,wheat,2\n"}) {
    expect_point(text, {7, 0, 0});
    expect_point(text, {2, 0, 0}, "", {.weights = true});
  }
  expect_point("name,weight\nwheat,2\n", {2, 0, 0});
  expect_point("name,value\nwheat,2\n", {2, 0, 0}, "", {.weights = true});
  expect_point("name,value,cost\nwheat,2,3\n", {2, 0, 0}, "not those headed 'cost'",
               {.weights = true});
}

TEST(Table, WhatIsAssumedIsSaid) {
  expect_point("wheat;1.250\nbarley;640\n", {1250, 640, 0}, "f:1: '1.250' is read as 1250");
  expect_point("wheat;1.125\nbarley;640\n", {1.125, 640, 0}, "may mean 1125");
  expect_point("wheat\t1.250\n", {1.25, 0, 0}, "may mean 1250");
  expect_point("wheat,2\nbarley,\"1,250\"\n", {2, 1250, 0}, "f:2: '1,250' is read as 1250");
  expect_point("crop,price,acres\nwheat,9,2\n", {2, 0, 0}, "not those headed 'price'");
  expect_point("name,amount,value\nwheat,9,2\n", {2, 0, 0}, "not those headed 'amount'");
  expect_point("crop,area,code\nwheat,9 ha,2\n", {2, 0, 0}, "not those headed 'area'");
  expect_point("crop,share (%)\nwheat,25\n", {25, 0, 0}, "not divided by 100");
  expect_point("rye,2026\nwheat,2\n", {2, 0, 0}, "skipped as a heading");
  expect_point("wheat,2\noats,3\nAll,5\n", {2, 0, 3}, "skipped as a total");
  expect_point("wheat,2\nrye 3\n", {2, 0, 0}, "skipped as a note");
  expect_point("baley 3\nwheat,2\n", {2, 0, 0}, "skipped as a note");
  expect_point("wheat 2 million\n", {2, 0, 0}, "after the number");
  expect_point("wheat,2\noats,-\n", {2, 0, 0}, "a dash");
  expect_point("Wheat,OATS\n2,3\n", {2, 0, 3}, "'Wheat' is read as 'wheat'");
  expect_point("name,value\nwheat,2,,oats,3\n", {2, 0, 0}, "'oats' is not in line");
  expect_point(",Values\ncrop,2026\nwheat,1\nbarley,2\noats,3\n", {1, 2, 3}, "as a heading");
  expect_point("wheat,1.250\nbarley,2\n", {1.25, 2, 0}, "may mean 1250");
  expect_point("crop,acres\nwheet,n/a\nbarley,2\n", {0, 2, 0}, "skipped as a note");
  expect_point("crop,acres\nwheat,1,,Budget,500\n", {1, 0, 0}, "not those such as '500'");
  expect_point("name,value\nwheat,1\nname,weight\noats,7\n", {1, 0, 7}, "keep one table");
  expect_point("name,value\n", {0, 0, 0}, "no rows");
}

TEST(Table, NothingIsDroppedInSilence) {
  expect_no_point("whaet,2026\nbarley,20\n", 1, "no column 'whaet'; it has 'wheat'");
  expect_no_point("rye,5,note\nbarley,20,\n", 1, "no column 'rye'");
  expect_no_point("name,value\nrye,2026\nbarley,20\n", 2, "no column 'rye'");
  expect_no_point("wheat,1\nbarley,2\nOats,3\n", 3, "it has 'oats'");
  expect_no_point("wheat 1\nwinter rye 2\n", 2, "no column 'winter rye'");
  expect_no_point("rye,wheat,oats\n5,1,2\n", 2, "no column 'rye'");
  expect_no_point("crop,acres\nrye,1\nflax,2\n", 2, "no column 'rye'");
  expect_no_point("wheat,1\n,barley,2\n", 2, "not in line");
  expect_no_point("wheat,1\n,7\nbarley,2\n", 2, "name is missing");
  expect_no_point("wheat,n/a\nbarley,2\n", 1, "'n/a' is not a number");
  expect_no_point("wheat 1\nbarley #REF!\n", 2, "'#REF!' is not a number");
  expect_no_point("name,value\nwheat,1250,5\nbarley,2\n", 2, "decimal point");
  expect_no_point("name,value,weight\nwheat,,1\n", 2, "no values");
  expect_no_point("0,wheat,\n1,barley,n/a\n", 2, "not a number");
  expect_no_point("crop,2025,2026\nwheat,1,2\n", 2, "the heading 'value'");
  expect_no_point("name,value,name,value\nwheat,1,oats,2\n", 2, "a second column");
  expect_no_point("wheat oats\n0 2 2\n", 2, "name is missing");
  expect_no_point("wheat,oats\n1\n", 1, "one number");
  expect_no_point("wheat,1\nbarley", 2, "one number");
  expect_no_point("value\n1\n2\n3\n", 2, "no line has a name");
  expect_no_point("rye,flax\n1,2\n", 2, "no column 'rye'");
  expect_no_point("```\n{\"wheat\": 1, \"oats\": 2 }\n```", 2, "JSON must begin");
  expect_no_point("Dear reader\n", 1, "one number");
  expect_no_point(std::string(2 * io::limits::spare_cells, ',') + "x", 1, "limit");
}

TEST(Point, AGuessMayBeOfAnotherModel) {
  for (const char* text : {"rye,1\nwheat,0\nflax,2\noats,\n", "rye 1\nwheat 0\nflax 2\noats nan",
                           R"({"rye": 1, "wheat": 0, "flax": 2, "oats": null})"}) {
    const PointFile guess = file_of(text, {.lenient = true});
    EXPECT_EQ(guess.given, (std::vector<bool>{true, false, false})) << text;
    EXPECT_TRUE(guess.values[0] == 0 && std::isnan(guess.values[1]) && std::isnan(guess.values[2]));
    EXPECT_EQ(guess.warnings,
              Names{"f:1: 2 names are not in the model, and ignored: 'rye' is the first"});
  }
  for (const char* text :
       {"crop,acres\nrye,1\nflax,2\n", "rye,flax\n1,2\n", "rye 1\n", "name,low,high\nrye,1,2\n",
        R"({"x": {"rye": 1}})", "c Problem:\ns bas 1 1 f f 0\nj 1 b 4 0\n"}) {
    const PointFile guess = file_of(text, {.lenient = true});
    EXPECT_TRUE(std::ranges::all_of(guess.values, [](double v) { return std::isnan(v); })) << text;
    EXPECT_EQ(guess.warnings.size(), 1) << text;
  }
  expect_point(R"({"x": {"oats": 1}})", {0, 0, 1}, "", {.lenient = true});
}

TEST(Point, ClpsRowsAreNotColumns) {
  const std::string start = "Optimal - objective value 3\n";
  expect_point(start + "0 land 5 1\n1 cons1 3 0\n2 oats 4 0\n", {0, 0, 4});
  expect_point(start + "0 land 5 1\n1 water 3 0\n", {0, 0, 0});
  EXPECT_EQ(file_of(start + "0 oats 5 1\n1 barley 4 0\n", {}, crops, {"oats"}).values,
            (Values{0, 4, 0}));
  expect_no_point(start + "0 whaet 5 1\n2 oats 4 0\n", 2, "no column 'whaet'");
}

TEST(Point, XmlKeepsItsLinesPastALongCommentAndIsLimitedInDepth) {
  std::string comment;
  for (int line = 0; line < 200'000; ++line) comment += "a\n\n";
  const std::string start = "\n<CPLEXSolution><!--" + comment + "--><variables>\n";
  expect_no_point(start + "<variable name='rye' value='1'/>\n\n</variables>", 400'003, "'rye'");
  std::string nested = "<CPLEXSolution>";
  for (int depth = 0; depth < io::limits::nesting; ++depth) nested += "<a>";
  expect_no_point(nested, 1, "nested too deeply");
}

TEST(Point, ALongFractionIsRoundedOnce) {
  const std::string zeros(3000, '0');
  expect_point("Primal solution (name, value):\noats\t-1" + zeros + "1/3" + zeros +
                   "0\nAll other variables are zero.\n",
               {0, 0, -1.0 / 3});
}

TEST(Point, TheColumnOfARangeIsWorkedOutOrPassedOver) {
  const auto values = [](const std::string& rows, std::string_view point) {
    const Model model = read_text("min\n a_b#0 + x2\nst\n" + rows + "\nend\n").model;
    io::LineReader lines(io::open_memory(point), "f");
    return io::read_point(lines, model);
  };
  const std::string equation = "gap: a_b#0 - x2 - Rggap = -1\nbounds\nRggap <= 3";
  EXPECT_EQ(values(equation, R"(<CPLEXSolution><variables><variable name="a b" index="0" value="4"/>
                                <variable index="1" value="3"/></variables></CPLEXSolution>)"),
            (Values{4, 3, 2}));
  EXPECT_EQ(values(equation, "a_b#0 9"), (Values{9, 0, 3}));
  EXPECT_EQ(values(equation, "x2 1\nRggap 1"), (Values{0, 1, 1}));
  EXPECT_EQ(values("gap: -1 <= x2 <= 2", "x2 1\nMPS_Rggap 2"), (Values{0, 1}));
  expect_message(refusal([&] { values("gap: x2 <= 2", "x2 1\nRggap 2"); }), 2, "no column 'Rggap'");
}

TEST(Table, ASecondTableMustKeepTheOrderOfTheFirst) {
  expect_point("name,value,price\nwheat,1,9\n\nName,Value,cost\noats,2,8\n", {1, 0, 2});
  expect_point("name value\n0 wheat 1\nname value\n0 oats 2\n", {1, 0, 2});
  expect_point("crop,acres\nwheat,1\ncrop,hectares\noats,2\n", {1, 0, 2}, "keep one table");
  for (const char* text : {
           "name,value,price\nwheat,1,9\nname,price,value\noats,8,2\n",
           "name value price\nwheat 1 9\nname price value\noats 8 2\n",
           "crop;acres;price\nwheat;1;9\ncrop;price;Acres\n;EUR;ha\noats;8;2\n",
           "name,value\nwheat,1\nname,code,amount\noats,8,2\n",
           "name,value,2025\nwheat,1,9\nname,2025,value\noats,8,2\n",
       }) {
    expect_no_point(text, 3, "a second table has its columns in another order");
  }
  expect_no_point("wheat,1\nname,price,value\noats,8,2\n", 3, "a second column has numbers");
  expect_no_point("name,value\nwheat,1\nname,price\noats,8\n", 3, "has 'price' where");
}

TEST(Table, AHeadingOrATitleMayBeLong) {
  std::string heading = "name;value";
  std::string notes;
  for (int k = 0; k < 9000; ++k) {
    heading += fmt::format(";hour, number {}", k);
    notes += "# a note on how the plan was made\n";
  }
  expect_point(heading + "\nwheat;1,5;7\n", {1.5, 0, 0});
  expect_point(notes + "name,value,cost\nwheat,2,7\n", {2, 0, 0});
}

}  // namespace
}  // namespace circuitlp::testing
