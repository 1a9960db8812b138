#define ZLIB_CONST
#include <zlib.h>

#include "io/text/read_limits.hpp"
#include "unit/io/reading.hpp"

namespace circuitlp::testing {
namespace {

using namespace std::string_literals;

const std::string clean = "min\n é + 2 y\nst\n r: é >= 1\nend\n";
const std::string clean_outline = "min 0 | é 1 [0,inf] | y 2 [0,inf] | r [1,inf] 1 é";

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string gzipped(std::string_view text) {
  z_stream stream = {};
  deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

template <class Unit>
std::string bytes_of(const Unit* text, bool big_endian) {
  std::string bytes;
  for (; *text != 0; ++text) {
    for (std::size_t at = 0; at < sizeof(Unit); ++at) {
      bytes += static_cast<char>(*text >> 8 * (big_endian ? sizeof(Unit) - 1 - at : at));
    }
  }
  return bytes;
}

TEST(Text, MarksSpacesAndLineEndsChangeNothing) {
  for (const std::string& text :
       {"\xEF\xBB\xBF" + clean, replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"),
        replaced(clean, "\n", " \t\n\n\f\n"), replaced(clean, " ", "\u00A0"), clean + "\x1A",
        replaced(clean, "y", "y\u200B"), "\\ caf\xE9\n" + clean, gzipped(clean) + "\0\0"s,
        gzipped(clean.substr(0, 6)) + gzipped(clean.substr(6))}) {
    expect_model(text, clean_outline);
  }
}

TEST(Text, LegacyNamesBecomeUtf8WithAWarning) {
  expect_model(replaced(clean, "é", "\xE9"), clean_outline, "f:2: the file is not UTF-8");
  expect_model("min\xA0\x80\xA0\nend", "min 0 | € 1 [0,inf]", "not UTF-8");
  expect_model("min \xAF\xA0\xE0\nend", "min 0 | ¯\u00A0à 1 [0,inf]", "not UTF-8");
}

TEST(Text, WideEncodingsWithAndWithoutAMark) {
  for (const bool big_endian : {false, true}) {
    for (const int skip : {0, 1}) {
      const std::string utf16 = bytes_of(&u"\uFEFFmin é𝑥\r\nend"[skip], big_endian);
      const std::string utf32 = bytes_of(&U"\uFEFFmin é𝑥\r\nend"[skip], big_endian);
      for (const std::string& text : {utf16, utf32, gzipped(utf16)}) {
        expect_model(text, "min 0 | é𝑥 1 [0,inf]");
      }
      expect_refusal(utf16 + 'x', 2, "UTF-16");
    }
  }
}

TEST(Text, LinesAreCountedWhereverThePiecesEnd) {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    for (std::size_t length = 65525; length < 65538; ++length) {
      const std::string comment = '\\' + std::string(length, '.');
      expect_refusal(comment + replaced("\n\n\nmin é\n\n é\n", "\n", end), 6, "not 'é'");
    }
  }
}

TEST(Text, DamageAndForeignFilesAreNamed) {
  std::string packed = gzipped(clean);
  expect_refusal(packed.substr(0, packed.size() - 1), 1, "gzip data is truncated");
  packed[packed.size() - 6] ^= 1;
  expect_refusal(packed, 1, "gzip data is damaged");
  expect_refusal("BZh91AY", 1, "bzip2");
  expect_refusal("min\n x\0"s, 2, "NUL");
  expect_refusal(" \n\n", 2, "empty");
  expect_refusal("<html>", 1, "not a known format");
  expect_refusal("min " + std::string(io::limits::name_bytes + 1, 'x'), 1, "limit");
  expect_refusal("min " + std::string(io::limits::number_characters + 1, '1'), 1, "limit");
}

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
  check("x;1,5", 1, "comma");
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
}

}  // namespace
}  // namespace circuitlp::testing
