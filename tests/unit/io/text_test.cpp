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
  expect_refusal("BZh91AY", 1, "bzip2 data is truncated");
  expect_refusal("7z\xBC\xAF", 1, "7z file");
  expect_refusal("min\n x\0"s, 2, "NUL");
  expect_refusal(" \n\n", 2, "empty");
  expect_refusal("<html>", 1, "not a known format");
  expect_refusal("min " + std::string(io::limits::name_bytes + 1, 'x'), 1, "limit");
  expect_refusal("min " + std::string(io::limits::number_characters + 1, '1'), 1, "limit");
}

TEST(Text, OtherToolsModels) {
  expect_model("Subject To\n a: x >= 1\nEnd", "min 0 | x 0 [0,inf] | a [1,inf] 1 x");
  expect_model(
      "\\* p *\\\nMinimize\nOBJ: inf\nSubject To\na: inf >= 1\nb: 2 x - inf <= 3\n"
      "Bounds\n -inf <= inf <= 5\n -inf <= x <= inf\nEnd",
      "min 0 | inf 1 [-inf,5] | x 0 [-inf,inf] | a [1,inf] 1 inf | b [-inf,3] -1 inf 2 x");
  for (const char* text : {"max: x;", "min: +2 a\n +3 b;\nc: a >= 1;", "/* c */\nmin: ;",
                           "maximize: 3x+2y;\nint x;", "3 x1 + 2 x2;\nx1 >= 1;"}) {
    expect_refusal(text, 1, "lp_solve's");
  }
}

}  // namespace
}  // namespace circuitlp::testing
