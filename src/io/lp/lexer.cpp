#include "io/lp/lexer.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

using Kind = LpToken::Kind;

constexpr std::size_t longest_keyword = 32;

constexpr auto keywords = std::to_array<std::pair<std::string_view, LpKeyword>>({
    {"min", LpKeyword::minimize},
    {"minimize", LpKeyword::minimize},
    {"minimise", LpKeyword::minimize},
    {"minimum", LpKeyword::minimize},
    {"max", LpKeyword::maximize},
    {"maximize", LpKeyword::maximize},
    {"maximise", LpKeyword::maximize},
    {"maximum", LpKeyword::maximize},
    {"subject to", LpKeyword::constraints},
    {"such that", LpKeyword::constraints},
    {"subjectto", LpKeyword::constraints},
    {"st", LpKeyword::constraints},
    {"st.", LpKeyword::constraints},
    {"s.t", LpKeyword::constraints},
    {"s.t.", LpKeyword::constraints},
    {"lazy constraints", LpKeyword::lazy_constraints},
    {"bound", LpKeyword::bounds},
    {"bounds", LpKeyword::bounds},
    {"gen", LpKeyword::generals},
    {"general", LpKeyword::generals},
    {"generals", LpKeyword::generals},
    {"int", LpKeyword::generals},
    {"integer", LpKeyword::generals},
    {"integers", LpKeyword::generals},
    {"bin", LpKeyword::binaries},
    {"binary", LpKeyword::binaries},
    {"binaries", LpKeyword::binaries},
    {"semi", LpKeyword::unsupported},
    {"semis", LpKeyword::unsupported},
    {"semi-continuous", LpKeyword::unsupported},
    {"semi-integer", LpKeyword::unsupported},
    {"sos", LpKeyword::unsupported},
    {"sos1", LpKeyword::unsupported},
    {"sos2", LpKeyword::unsupported},
    {"pwl", LpKeyword::unsupported},
    {"pwlobj", LpKeyword::unsupported},
    {"gencons", LpKeyword::unsupported},
    {"general constraint", LpKeyword::unsupported},
    {"general constraints", LpKeyword::unsupported},
    {"user cuts", LpKeyword::unsupported},
    {"multi-objectives", LpKeyword::unsupported},
    {"scenario", LpKeyword::unsupported},
    {"end", LpKeyword::end},
});

bool is_sense(char c) { return c == '<' || c == '>' || c == '='; }

bool ends_spaced_name(char c) { return c == ':' || is_sense(c); }

bool ends_name(char c) {
  return is_space(c) || is_sense(c) || c == '+' || c == '-' || c == '*' || c == '^' || c == ':';
}

/// An index in square brackets, as in flow[a-b,08:00], may hold operators.
std::size_t name_length(std::string_view text, bool (*ends)(char)) {
  std::size_t length = 0;
  std::size_t outside = 0;  // the length, should the open bracket never close
  int depth = 0;
  for (; length < text.size() && !is_space(text[length]); ++length) {
    const char c = text[length];
    if (ends(c)) {
      if (depth == 0) return length;
      if (outside == 0) outside = length;
    }
    if (c == '[') ++depth;
    if (c == ']' && depth > 0 && --depth == 0) outside = 0;
  }
  return outside > 0 ? outside : length;
}

/// The first word, without a last colon, if it is a name as linopy writes them, such as
/// p(2030-01-0108:00:00,gas-DE)#17. Its parentheses may hold anything. Otherwise it is empty.
std::string_view linopy_name(std::string_view text) {
  constexpr std::size_t longest = 1024;  // which bounds the work on a long line with no spaces
  std::string_view word = first_word(text.substr(0, longest));
  if (word.size() == longest) return {};
  if (word.ends_with(':')) word.remove_suffix(1);
  const std::size_t mark = word.find_last_not_of("0123456789");
  if (mark == word.npos || mark + 1 == word.size() || word[mark] != '#') return {};
  const std::size_t open = std::min(word.find('('), mark);
  if (open == 0 || word.substr(0, open).find_first_of("+-*^<>=#[") != word.npos) return {};
  int depth = 0;
  for (std::size_t k = open; k < mark; ++k) {
    depth += word[k] == '(' ? 1 : word[k] == ')' ? -1 : 0;
    if ((depth == 0) != (k + 1 == mark)) return {};
  }
  return word;
}

/// Whether the colon could end a label instead, as in c1:x#2.
bool has_colon_before_index(std::string_view name) {
  return contains(name.substr(0, name.find('(')), ':');
}

}  // namespace

LpKeyword lp_keyword(std::string_view text) {
  if (text.empty() || text.size() > longest_keyword) return LpKeyword::none;
  if (!contains("begilmpsu", to_lower(text.front()))) return LpKeyword::none;
  for (const auto& [spelling, keyword] : keywords) {
    if (is_keyword(text, spelling)) return keyword;
  }
  return LpKeyword::none;
}

std::string_view LpLexer::rest_of_line() const { return trim_left(rest_); }

bool LpLexer::next_line() {
  while (lines_.next()) {
    const std::string_view line = lines_.line();
    const std::size_t comment = line.find('\\');
    if (comment != std::string_view::npos) read_comment(line.substr(comment + 1));
    rest_ = trim(line.substr(0, comment));
    if (!rest_.empty()) return true;
  }
  rest_ = {};
  return false;
}

void LpLexer::read_comment(std::string_view text) {
  builder_.note_escapes(text);
  if (take_prefix(text, lp_range_comment)) {
    token_.after_range_comment = true;
  } else if (take_prefix(text, "Problem name:")) {
    builder_.set_name(trim(text));
  } else if (take_prefix(text, "LP format - for model browsing")) {
    writer_ = Writer::gurobi;
  } else if (take_prefix(text, "File written by HiGHS")) {
    writer_ = Writer::highs;
  } else if (take_prefix(text, "* constant term =")) {
    builder_.warn("constant comment", lines_.number(),
                  "the objective's constant " + quote(first_word(text)) +
                      " stands in a comment, as GLPK writes it, and is left out");
  } else if (writer_ == Writer::unknown && text.starts_with("* ") && trim(text).ends_with("*\\")) {
    writer_ = Writer::pulp;
  }
}

void LpLexer::advance() {
  const bool after_number = token_.kind == Kind::number && !rest_.empty() && !is_space(rest_[0]);
  const LpToken previous = std::exchange(token_, {});
  line_has_name_ = previous.kind == Kind::name || (line_has_name_ && !previous.starts_line);
  const bool after_sign = previous.kind == Kind::plus || previous.kind == Kind::minus;
  token_.after_sense = previous.is_sense() || (after_sign && previous.after_sense);
  rest_ = trim_left(rest_);
  if (rest_.empty()) {
    token_.starts_line = true;
    if (!next_line()) return;
    token_.indented = is_space(lines_.line().front());
    if (read_row_label()) return;
  }
  if (read_operator()) return;
  const std::size_t length = decimal_length(rest_);
  if (length > 0 && !number_begins_name(length, previous)) return read_number(length);
  if (after_number && rest_.starts_with('(')) {
    lines_.fail("the LP format does not multiply out parentheses: write each term by itself");
  }
  read_name(previous);
}

bool LpLexer::number_begins_name(std::size_t length, const LpToken& previous) const {
  if (writer_ == Writer::unknown || writer_ == Writer::pulp) return false;
  const std::string_view word = rest_.substr(0, name_length(rest_, ends_spaced_name));
  if (writer_ == Writer::gurobi) return length < word.size();
  if (section_ == LpKeyword::generals || section_ == LpKeyword::binaries) return true;
  if (section_ == LpKeyword::bounds)
    return length < word.size() || is_bounded_column(word, previous);
  return previous.kind == Kind::number && !previous.after_sense;
}

/// Whether a number in HiGHS's bounds stands where the line's column does.
bool LpLexer::is_bounded_column(std::string_view word, const LpToken& previous) const {
  std::string_view rest = rest_.substr(word.size());
  const std::string_view sense = take_word(rest);
  const std::string_view other = take_word(rest);
  if (!token_.starts_line) return previous.is_sense() && !line_has_name_;
  if (!trim(rest).empty()) return false;
  if (sense != "<=") return is_one_of(sense, {"=", "free"});
  const auto is_column = [&](std::string_view name) {
    return builder_.columns().find(name) != NameTable::absent;
  };
  if (other.starts_with('-') || other.starts_with('+')) return true;
  if (decimal_length(other) < other.size()) return false;
  if (is_column(word) == is_column(other)) {
    lines_.fail("cannot tell which side of " + quote(rest_) + " is the column; use an MPS file");
  }
  return is_column(word);
}

void LpLexer::take(Kind kind, std::size_t length) {
  token_.kind = kind;
  token_.text = rest_.substr(0, length);
  rest_.remove_prefix(length);
}

/// The first word of a line is a label if a colon ends it, whatever else it holds.
bool LpLexer::read_row_label() {
  std::size_t length = name_length(rest_, ends_spaced_name);
  if (length < rest_.size() && !is_space(rest_[length])) {
    const std::string_view name = linopy_name(rest_);
    const bool lists_columns = section_ == LpKeyword::generals || section_ == LpKeyword::binaries;
    if (!has_colon_before_index(name) || rest_.substr(name.size()) == ":" || lists_columns) {
      length = std::max(length, name.size());
    }
  }
  const std::string_view after = trim_left(rest_.substr(length));
  if (length == 0 || !after.starts_with(':')) return false;
  take(Kind::label, length);
  token_.keyword = lp_keyword(token_.text);
  rest_ = after.substr(1);
  return true;
}

bool LpLexer::read_operator() {
  const char first = rest_.front();
  if (rest_.starts_with("->") || rest_.starts_with("<->")) {
    lines_.fail("indicator constraints are not supported: the model is not a linear program");
  }
  if (first == '[' || first == '^') {
    lines_.fail("quadratic terms are not supported: the model is not a linear program");
  }
  if (first == ':') lines_.fail("a colon with no name before it");
  if (first == '+' || first == '-') {
    take(first == '+' ? Kind::plus : Kind::minus, 1);
  } else if (first == '*') {
    take(Kind::times, 1);
  } else if (is_sense(first)) {
    take(Kind::equal,
         rest_.find_first_not_of("<>=") == 1 ? 1 : std::min<std::size_t>(2, rest_.size()));
    if (is_one_of(token_.text, {"<", "<=", "=<"})) {
      token_.kind = Kind::less;
    } else if (is_one_of(token_.text, {">", ">=", "=>"})) {
      token_.kind = Kind::greater;
    } else if (!is_one_of(token_.text, {"=", "=="})) {
      lines_.fail("unknown sense " + quote(token_.text) + "; expected <=, >= or =");
    }
  } else {
    return false;
  }
  return true;
}

void LpLexer::read_number(std::size_t length) {
  const std::string_view after = rest_.substr(length);
  if (after.starts_with(';')) {
    lines_.fail("the LP format ends nothing with ';' (lp_solve's format is not supported)");
  }
  if (after.starts_with('/')) lines_.fail("the LP format has no fractions: write a decimal");
  if (!after.empty() && contains(",.'%", after.front())) {
    const std::size_t end = rest_.find_first_not_of("0123456789,.'%", length);
    lines_.fail(why_not_a_number(rest_.substr(0, end)));
  }
  if (after.size() > 2 && to_lower(after[0]) == 'd' && (after[1] == '+' || after[1] == '-') &&
      is_digit(after[2]) && contains(rest_.substr(0, length), '.')) {
    builder_.warn("D exponent", lines_.number(),
                  "in " + quote(first_word(rest_)) + " the D is read as a column, not an exponent");
  }
  take(Kind::number, length);
}

/// Whether "inf" stands where PuLP writes a column, and no number would make sense.
bool LpLexer::infinity_is_column(const LpToken& previous) const {
  if (writer_ != Writer::pulp) return false;
  if (section_ == LpKeyword::generals || section_ == LpKeyword::binaries) return true;
  if (section_ == LpKeyword::bounds) {
    return builder_.columns().find(token_.text) != NameTable::absent &&
           (token_.starts_line || (previous.is_sense() && !line_has_name_));
  }
  std::string_view rest = rest_of_line();
  const std::string_view sense = take_word(rest);
  const bool opens_range = !sense.empty() && is_sense(sense[0]) && !parse_number(trim(rest));
  return !token_.after_sense && !opens_range;
}

void LpLexer::read_name(const LpToken& previous) {
  std::size_t length = name_length(rest_, written_by_gurobi() ? ends_spaced_name : ends_name);
  if (length < rest_.size() && !is_space(rest_[length])) {
    const std::string_view name = linopy_name(rest_);
    const bool must_be_column = section_ == LpKeyword::bounds || section_ == LpKeyword::generals ||
                                section_ == LpKeyword::binaries ||
                                (previous.kind == Kind::number && !previous.after_sense);
    if (must_be_column || !has_colon_before_index(name)) length = std::max(length, name.size());
  }
  take(Kind::name, length);
  token_.keyword = lp_keyword(token_.text);
  token_.phrase = token_.keyword != LpKeyword::none && contains(token_.text, '-');
  read_phrase();
  if (const std::string_view after = trim_left(rest_); after.starts_with(':')) {
    if (!token_.phrase) token_.kind = Kind::label;
    rest_ = after.substr(1);
  } else if (is_one_of(token_.text, {"inf", "infinity", "nan"}) && !infinity_is_column(previous)) {
    token_.kind = Kind::number;
  } else {
    check_name();
  }
}

void LpLexer::read_phrase() {
  if (!is_one_of(token_.text, {"subject", "such", "lazy", "user", "general", "semi", "multi"})) {
    return;
  }
  const bool hyphen = rest_.starts_with('-');
  const std::string_view after = hyphen ? rest_.substr(1) : trim_left(rest_);
  const std::string_view word = after.substr(0, name_length(after, ends_name));
  const LpKeyword keyword =
      lp_keyword(std::string(token_.text) + (hyphen ? '-' : ' ') + std::string(word));
  if (keyword == LpKeyword::none) return;
  token_.keyword = keyword;
  token_.phrase = true;
  token_.text = {token_.text.begin(), word.end()};
  rest_ = after.substr(word.size());
}

/// These would be valid names, but their authors meant arithmetic.
void LpLexer::check_name() const {
  const std::string_view name = token_.text;
  if (name == "/" && rest_.starts_with('*')) lines_.fail("a comment begins with \\, not with /*");
  if (name.starts_with('/')) lines_.fail("the LP format has no division: write a decimal");
  if (name.starts_with('(') && !contains(name, ')')) {
    lines_.fail("the LP format does not multiply out parentheses: write each term by itself");
  }
  if (is_ascii(name)) return;
  const auto holds = [&](std::string_view symbol) { return name.find(symbol) != name.npos; };
  if (holds("−") || holds("≤") || holds("≥") || holds("∞") || name.starts_with("–") ||
      name.starts_with("—") || name.starts_with("×") || name.starts_with("·")) {
    lines_.fail(quote(name) + " holds a typographic symbol: write -, *, <=, >= and inf in ASCII");
  }
}

}  // namespace circuitlp::io
