#include "io/common/readers.hpp"
#include "io/lp/lexer.hpp"
#include "io/text/words.hpp"

namespace circuitlp {
namespace io {
namespace {

/// The first line tells the format, even if it is a comment, so the file's name plays no part.
ModelFile read_by_content(LineReader& lines, const ReadOptions& options) {
  if (!lines.next()) lines.fail("the file is empty");
  lines.put_back();
  const std::string_view word = first_word(lines.line());
  if (word.starts_with('*') ||
      is_one_of(word, {"NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME"})) {
    return read_mps(lines, options);
  }
  if (word.starts_with('\\') ||
      lp_keyword(word.substr(0, word.find_first_of(":+-\\"))) != LpKeyword::none) {
    return read_lp(lines, options);
  }
  const bool rule = word.size() > 1 && to_lower(word[0]) == 'c' && contains("-=*#", word[1]);
  if (rule || is_one_of(word, {"c", "p", "n", "a"})) return read_dimacs(lines, options);
  if (word.starts_with("/*") || word.starts_with("//")) {
    lines.fail("this looks like lp_solve's or a modelling language's format: export it as MPS");
  }
  lines.fail(
      "not a known format: MPS begins with NAME or ROWS, LP with Minimize or Maximize, and "
      "DIMACS with c or p, but this file with " +
      quote(word));
}

}  // namespace

ModelFile read_model(LineReader& lines, const ReadOptions& options) {
  return lines.locating_faults([&] { return read_by_content(lines, options); });
}

}  // namespace io

ModelFile read_model(const std::string& path, const ReadOptions& options) {
  io::LineReader lines(path);
  return io::read_model(lines, options);
}

}  // namespace circuitlp
