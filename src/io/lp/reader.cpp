#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <utility>

#include "io/common/readers.hpp"
#include "io/lp/lexer.hpp"
#include "io/lp/rows.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

using Kind = LpToken::Kind;

Kind reversed(Kind sense) {
  if (sense == Kind::equal) return sense;
  return sense == Kind::less ? Kind::greater : Kind::less;
}

/// Recursive descent with one token of look-ahead. A keyword is a keyword only where a name would
/// make no sense, so "end" and "bin" can be columns.
class LpReader {
 public:
  LpReader(LineReader& lines, const ReadOptions& options)
      : lines_(lines),
        builder_(lines, options),
        lexer_(lines, builder_),
        token_(lexer_.token()),
        rows_(lines, builder_),
        expression_(options.exact) {}

  ModelFile read() {
    read_objective();
    for (bool first = true; token_.keyword != LpKeyword::end; first = false) read_section(first);
    const bool more_on_line = !lexer_.rest_of_line().empty();
    if (more_on_line || lexer_.next_line()) {
      builder_.warn("after the end", lines_.number(), "the text after End is ignored");
    }
    while (lines_.next()) {  // a packed file's checksum is at its end
    }
    rows_.name_the_rest();
    finish_columns();
    return std::move(builder_).finish();
  }

 private:
  [[nodiscard]] bool at(Kind kind) const { return token_.kind == kind; }
  [[nodiscard]] bool at_sign() const { return at(Kind::plus) || at(Kind::minus); }
  [[nodiscard]] bool at_sense() const { return token_.is_sense(); }
  [[nodiscard]] bool at_name() const { return at(Kind::name) && !token_.phrase; }

  /// Whether the token opens a section, at a place where a statement could begin too.
  [[nodiscard]] bool at_section() const {
    if (token_.keyword == LpKeyword::none) return false;
    if (token_.phrase) return true;
    if (token_.keyword == LpKeyword::minimize || token_.keyword == LpKeyword::maximize)
      return false;
    const std::string_view rest = lexer_.rest_of_line();
    if (at(Kind::label)) return rest.empty() && token_.keyword != LpKeyword::end;
    return rest.empty() || !(contains("<>=+-*", rest[0]) || is_keyword(first_word(rest), "free"));
  }

  /// The same in the middle of an expression, where a section also needs a line of its own.
  [[nodiscard]] bool at_section_line() const {
    return at_section() && (token_.starts_line || token_.phrase);
  }

  [[noreturn]] void expected(std::string_view what, std::string_view advice = {}) const {
    if (at(Kind::end_of_file)) lines_.fail("the file ends without End; it may be truncated");
    lines_.fail(fmt::format("expected {}, not {}{}", what,
                            quote(std::string(token_.text) + (at(Kind::label) ? ":" : "")),
                            advice));
  }

  void read_objective() {
    if (token_.keyword == LpKeyword::constraints) return;  // any feasible point will do
    const bool maximize = token_.keyword == LpKeyword::maximize;
    if (!maximize && token_.keyword != LpKeyword::minimize) expected("Minimize or Maximize");
    builder_.set_sense(maximize ? Sense::maximize : Sense::minimize);
    lexer_.advance();
    if (is_keyword(token_.text, "multi-objectives")) lines_.fail(several_objectives);
    if (token_.phrase && token_.keyword == LpKeyword::unsupported) refuse_section(token_.text);
    if (at(Kind::label) && !at_section()) lexer_.advance();
    if (is_one_of(token_.text, {"Priority", "Weight", "AbsTol", "RelTol"}) &&
        lexer_.rest_of_line().starts_with('=')) {
      lines_.fail(several_objectives);
    }
    if (!at_section_line()) read_terms(false);
    for (const auto& [column, cost] : expression_.terms()) builder_.set_cost(column, cost);
    builder_.set_offset(expression_.constant());
    if (token_.keyword == LpKeyword::none ||
        (at(Kind::label) && token_.keyword != LpKeyword::constraints && !at_section())) {
      const bool may_be_objective =
          at(Kind::label) && lexer_.rest_of_line().find_first_of("<>=") == std::string_view::npos;
      expected("+, - or Subject To in the objective",
               may_be_objective ? fmt::format("; {}", several_objectives) : "");
    }
  }

  [[noreturn]] void refuse_section(std::string_view name, LineNumber line = 0) const {
    lines_.fail_at(line != 0 ? line : lines_.number(),
                   "the section " + quote(name) + " is not supported: only linear programs are");
  }

  void read_section(bool first) {
    const LpKeyword section = token_.keyword;
    const std::string name(token_.text);
    const LineNumber line = lines_.number();
    if (section == LpKeyword::minimize || section == LpKeyword::maximize) {
      lines_.fail(several_objectives);
    }
    if (section == LpKeyword::constraints && !first) {
      lines_.fail(quote(name) + " must come once, straight after the objective");
    }
    if (section == LpKeyword::unsupported && !lexer_.rest_of_line().empty()) refuse_section(name);
    lexer_.enter(section);
    lexer_.advance();
    if (section == LpKeyword::generals || section == LpKeyword::binaries) {
      return read_integers(section == LpKeyword::binaries);
    }
    while (!at_section()) {
      if (at(Kind::end_of_file)) expected("End");
      if (section == LpKeyword::unsupported) refuse_section(name, line);  // HiGHS writes empty ones
      section == LpKeyword::bounds ? read_bound() : read_constraint();
      // Otherwise the y of "x >= 2 y" would begin the next statement.
      if (!token_.starts_line && !at(Kind::label) && !at_section() &&
          !(section == LpKeyword::bounds && at_name())) {
        expected("the end of the line (the right-hand side is one number)");
      }
    }
  }

  /// Reads any run of signs, and says whether they make a minus.
  bool read_signs() {
    bool negative = false;
    for (; at_sign(); lexer_.advance()) negative = negative != at(Kind::minus);
    return negative;
  }

  /// The number that the token spells, without moving on.
  [[nodiscard]] Number number_here(bool negative) const {
    if (!at(Kind::number)) expected("a number");
    const std::optional<Number> number = parse_number(token_.text, builder_.exact());
    if (!number) lines_.fail(why_not_a_number(token_.text));
    return negative ? -*number : *number;
  }

  Number read_number() {
    Number number = number_here(read_signs());
    lexer_.advance();
    return number;
  }

  Kind read_sense(std::string_view wanted) {
    if (!at_sense()) expected(wanted);
    const Kind sense = token_.kind;
    lexer_.advance();
    return sense;
  }

  /// `section` names a section in which a new column is probably a mistake.
  int read_column(std::string_view section = {}) {
    if (!at_name()) expected("a column's name");
    int column = builder_.columns().find(token_.text);
    if (column == NameTable::absent) {
      column = builder_.add_column(token_.text);
      warn_of_new_column(section);
    }
    lexer_.advance();
    return column;
  }

  void warn_of_new_column(std::string_view section) {
    const std::string_view name = token_.text;
    if (!section.empty()) {
      builder_.warn("unused column", lines_.number(),
                    fmt::format("the column {} of {} is in neither the objective nor a constraint",
                                quote(name), section));
    }
    const std::string_view stem = name.substr(0, name.find_last_not_of("0123456789.") + 1);
    const std::string_view outside =
        name.substr(0, name.find_first_of(contains(name, '#') ? "[(" : "["));
    if ((is_digit(name[0]) && lexer_.written_by_gurobi()) || stem.ends_with('/') ||
        name.ends_with(';') || outside.find_first_of("+-*^") != name.npos) {
      builder_.warn("operator in name", lines_.number(),
                    quote(name) + " is read as the name of one column");
    }
  }

  /// Adds terms to expression_ for as long as signs join them. `negative` is a sign already read.
  void read_terms(bool negative) {
    do {
      negative = negative != read_signs();
      read_term(std::exchange(negative, false));
    } while (at_sign());
  }

  void read_term(bool negative) {
    Number coefficient{negative ? -1.0 : 1.0};
    if (at(Kind::number)) {
      coefficient = number_here(negative);
      const LineNumber line = lines_.number();
      lexer_.advance();
      const bool times = at(Kind::times);
      if (times) lexer_.advance();
      const bool constant = !times && (!at_name() || at_section_line());
      if (std::isinf(coefficient.value) && !(constant && at_sense())) {
        lines_.fail_at(line, "a coefficient or constant is infinite (inf cannot name a column)");
      }
      if (constant) return expression_.add_constant(coefficient);
    }
    if (!at_name()) expected("a number or a column's name");
    expression_.add_term(read_column(), coefficient);
    if (at(Kind::times)) {
      lines_.fail(
          "a column times something: write the coefficient first; quadratic terms are not "
          "supported");
    }
  }

  /// Records "expression `sense` side".
  void set_side(LpConstraint& constraint, Kind sense, const Number& side) const {
    if ((sense != Kind::less && constraint.lower) || (sense != Kind::greater && constraint.upper)) {
      lines_.fail_at(constraint.line, "the two senses of a range must both be <= or both be >=");
    }
    if (sense != Kind::less) constraint.lower = side;
    if (sense != Kind::greater) constraint.upper = side;
  }

  /// At a row that begins with its sense, which could be meant as the other side of the row before.
  void warn_if_meant_as_range() {
    const Model& model = builder_.model();
    if (model.rows() == 0 || expression_.terms().empty() || at(Kind::equal)) return;
    if (std::isfinite(at(Kind::less) ? model.row_upper.back() : model.row_lower.back())) return;
    builder_.warn(
        "no terms", lines_.number(),
        "this is read as a row with no terms, and not as a second side of the row before");
  }

  void read_constraint() {
    LpConstraint constraint;
    constraint.line = lines_.number();
    constraint.after_range_comment = token_.after_range_comment;
    if (at(Kind::label)) {
      constraint.label = token_.text;
      lexer_.advance();
    }
    const bool empty = at_sense();
    if (empty && constraint.label.empty()) warn_if_meant_as_range();
    expression_.clear();
    if (!empty) read_terms(false);
    const Kind sense = read_sense("+, -, <=, >= or =");
    const bool negative = read_signs();
    // "0 >= -3" is a row with no terms, and "0 >= -3 x" has its number on the left.
    const std::string_view rest = first_word(lexer_.rest_of_line());
    const bool ends_here = at(Kind::number) && (rest.empty() || rest.ends_with(':'));
    if (empty || !expression_.terms().empty() || ends_here) {
      if (at_name()) expected("a number (columns belong on the left)");
      if (expression_.terms().empty() && expression_.constant().value != 0) {
        builder_.warn("two numbers", constraint.line, "this constraint compares two numbers");
      }
      set_side(constraint, sense, number_here(negative));
      add_row(constraint);
      return lexer_.advance();
    }
    set_side(constraint, reversed(sense), expression_.constant());
    expression_.clear();
    read_terms(negative);
    if (at_sense()) {
      if (constraint.label.empty() && lines_.number() != constraint.line) {
        builder_.warn("long range", constraint.line,
                      fmt::format("this line and those up to {} are read as one ranged row",
                                  lines_.number()));
      }
      const Kind second = read_sense({});
      set_side(constraint, second, read_number());
    }
    add_row(constraint);
  }

  void add_row(const LpConstraint& constraint) {
    if (!std::isfinite(expression_.constant().value)) {
      lines_.fail_at(constraint.line, "a coefficient or constant is infinite");
    }
    rows_.add_row(constraint, expression_);
  }

  void read_bound() {
    LpConstraint bound;
    bound.line = lines_.number();
    if (at_sign() || at(Kind::number)) {
      const Number side = read_number();
      set_side(bound, reversed(read_sense("<=, >= or = (a bound has no coefficient)")), side);
    }
    const int column = read_column("Bounds");
    const bool number_first = bound.lower || bound.upper;
    if (!number_first && at_name() && is_keyword(token_.text, "free")) {
      bound.lower = {-infinity};
      bound.upper = {infinity};
      lexer_.advance();
    } else if (!number_first || at_sense()) {
      const Kind sense = read_sense("<=, >=, = or free (a bound has one column)");
      set_side(bound, sense, read_number());
      if (at_name() && !token_.starts_line && !at_section()) expected("the end of the line");
    }
    if (bound.lower) builder_.set_bound(Field::column_lower, column, *bound.lower, bound.line);
    if (bound.upper) builder_.set_bound(Field::column_upper, column, *bound.upper, bound.line);
    if (bound.upper && bound.upper->value < 0) negative_uppers_.emplace_back(column, bound.line);
  }

  /// In a list of names, a keyword that is also a column is taken for the column if it is indented
  /// or shares its line.
  [[nodiscard]] bool at_end_of_list() const {
    if (!at_section()) return false;
    if (!at_name() || builder_.columns().find(token_.text) == NameTable::absent) return true;
    return token_.starts_line && !token_.indented && lexer_.rest_of_line().empty();
  }

  void read_integers(bool binary) {
    while (!at_end_of_list()) {
      if (!at_name()) expected("a column's name");
      const LineNumber line = lines_.number();
      const int column = read_column(binary ? "Binaries" : "Generals");
      builder_.mark_integer(column, line);
      if (binary) binaries_.push_back(column);
    }
  }

  void finish_columns() {
    const Model& model = builder_.model();
    for (const int column : binaries_) {
      if (model.column_lower[column] < 0) builder_.replace_bound(Field::column_lower, column, 0);
      if (model.column_upper[column] > 1) builder_.replace_bound(Field::column_upper, column, 1);
    }
    for (const auto& [column, line] : negative_uppers_) {
      if (builder_.has_bound(Field::column_lower, column)) continue;
      if (model.column_upper[column] >= 0) continue;
      builder_.warn("negative upper", line,
                    "the column " + quote(builder_.columns()[column]) +
                        " has a negative upper bound and keeps its lower bound of 0; write "
                        "-inf <= before it to lift that");
    }
  }

  LineReader& lines_;
  ModelBuilder builder_;
  LpLexer lexer_;
  const LpToken& token_;
  LpRows rows_;
  LpExpression expression_;
  std::vector<int> binaries_;
  std::vector<std::pair<int, LineNumber>> negative_uppers_;
};

}  // namespace

ModelFile read_lp(LineReader& lines, const ReadOptions& options) {
  return LpReader(lines, options).read();
}

}  // namespace circuitlp::io
