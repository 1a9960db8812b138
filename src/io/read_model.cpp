#include "io/common/readers.hpp"
#include "io/lp/lexer.hpp"
#include "io/text/words.hpp"

namespace circuitlp {
namespace io {
namespace {

/// Whether one of the next lines ends a statement as lp_solve does. The current line counts.
bool ends_statements_with_semicolons(LineReader& lines) {
  constexpr int most_lines = 100000;
  for (int seen = 0; seen < most_lines; ++seen) {
    const std::string_view line = lines.line();
    if (trim(line.substr(0, std::min(line.find("//"), line.find("/*")))).ends_with(';'))
      return true;
    if (!lines.next()) break;
  }
  return false;
}

/// lp_solve's objective begins "min:" or "max:", which our LP reader takes too.
ModelFile read_lp_unless_lp_solve(LineReader& lines, const ReadOptions& options) {
  const LineNumber first = lines.number();
  const std::string_view rest = lines.line();
  const bool has_colon = !trim_left(rest).starts_with('\\') && contains(rest, ':');
  const bool ends_here = trim(rest).ends_with(';');
  try {
    return read_lp(lines, options);
  } catch (const InputError&) {
    if (!has_colon || !(ends_here || ends_statements_with_semicolons(lines))) throw;
  }
  lines.fail_at(first, "this is lp_solve's format, which is not supported: export it as MPS");
}

/// An .ine file may begin with a comment or a name that suggests another format. That one's reader
/// then fails at once, and nothing of the polyhedron has been passed.
ModelFile read_unless_ine(decltype(read_mps) read, LineReader& lines, const ReadOptions& options) {
  try {
    return read(lines, options);
  } catch (const InputError&) {
    std::optional<ModelFile> file = read_if_ine(lines);
    if (!file) throw;
    return std::move(*file);
  }
}

/// The first line tells the format, even if it is a comment, so the file's name plays no part.
ModelFile read_by_content(LineReader& lines, const ReadOptions& options) {
  if (!lines.next()) lines.fail("the file is empty");
  lines.put_back();
  if (is_one_of(trim(lines.peek()), {"H-representation", "V-representation"})) {
    if (auto file = read_if_ine(lines)) return std::move(*file);
  }
  const std::string_view word = first_word(lines.line());
  if (word.starts_with('*') ||
      is_one_of(word, {"NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME"})) {
    return read_unless_ine(read_mps, lines, options);
  }
  if (word.starts_with('\\') || is_one_of(word, {"subject", "such"}) ||
      lp_keyword(word.substr(0, word.find_first_of(":+-\\"))) != LpKeyword::none) {
    return read_lp_unless_lp_solve(lines, options);
  }
  const bool rule = word.size() > 1 && to_lower(word[0]) == 'c' && contains("-=*#", word[1]);
  if (rule || is_one_of(word, {"c", "p", "n", "a"}))
    return read_unless_ine(read_dimacs, lines, options);
  const LineNumber first = lines.number();
  const std::string opening = quote(word);
  const bool is_text = !word.starts_with('<') && !word.starts_with('{');
  const bool has_c_comment = word.starts_with("/*") || word.starts_with("//");
  if (auto file = is_text ? read_if_ine(lines) : std::nullopt) return std::move(*file);
  if (has_c_comment || (is_text && ends_statements_with_semicolons(lines))) {
    lines.fail_at(first,
                  "this looks like lp_solve's or a modelling language's format: export it as MPS");
  }
  lines.fail_at(
      first,
      "not a known format: MPS begins with NAME or ROWS, LP with Minimize or Maximize, and "
      "DIMACS with c or p, but this file with " +
          opening + ", and it lacks the line 'begin' of an .ine file");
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

ModelFile read_model_from_memory(std::string_view bytes, const ReadOptions& options) {
  io::LineReader lines(io::open_memory(bytes), "<memory>");
  return io::read_model(lines, options);
}

}  // namespace circuitlp
