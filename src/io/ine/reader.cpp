#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "base/rational/numbers.hpp"
#include "io/common/model_builder.hpp"
#include "io/common/readers.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

bool is_ine_comment(std::string_view line) { return trim_left(line).find_first_of("*#%") == 0; }
bool is_linearity(std::string_view word) {
  return is_one_of(word, {"linearity", "equality", "partial_enum"});
}
bool is_objective(std::string_view word) {
  return is_one_of(word, {"maximize", "minimize", "maximise", "minimise"});
}

bool is_ine_keyword_line(std::string_view line) {
  const std::string_view word = take_word(line);
  if (is_one_of(word, {"H-representation", "V-representation"})) return true;
  if (is_one_of(word, {"begin", "nonnegative"})) return trim(line).empty();
  return is_linearity(word) && !trim(line).empty() &&
         std::ranges::all_of(line, [](char c) { return is_digit(c) || is_space(c); });
}

Number number_of(const exact::Rational& fraction) {
  const double value = exact::to_double(fraction);
  if (!std::isfinite(value) || fraction == exact::from_double(value)) return {value};
  return {value, fraction.get_str()};
}

/// The line `b a1 ... an` says b + ax >= 0, and becomes the row -ax <= b of free columns. The files
/// exist for exact work, so their fractions are always kept.
class IneReader {
 public:
  explicit IneReader(LineReader& lines) : lines_(lines), builder_(lines, {.exact = true}) {}

  /// Passes over the name and the comments, up to a line that no other format has.
  bool recognise() {
    constexpr int most_lines = 10000;
    lines_.put_back();  // whether or not it was, it is now taken once
    lines_.next();
    for (int seen = 0; !is_ine_keyword_line(lines_.line()); ++seen) {
      if (trim(lines_.line()).ends_with(';') && !is_ine_comment(lines_.line())) return false;
      read_remark();
      if (seen == most_lines || !lines_.next()) return false;
    }
    return true;
  }

  ModelFile read() {
    read_heading();
    read_size();
    read_rows();
    read_options();
    bound_rows();
    return std::move(builder_).finish();
  }

 private:
  /// Empty at the end of the file. Numbers may be spread over the lines in any way.
  std::string_view next_word() {
    begins_line_ = trim(rest_).empty();
    while (trim(rest_).empty()) {
      if (!lines_.next()) return rest_ = {};
      rest_ = is_ine_comment(lines_.line()) ? std::string_view() : lines_.line();
    }
    return take_word(rest_);
  }

  int whole_number(std::string_view word, std::string_view what, int least) {
    int value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error != std::errc{} || end != word.end() || value < least || value > limits::dimension) {
      lines_.fail(fmt::format("{} must be a whole number from {} to the limit of {}, not {}", what,
                              least, limits::dimension, quote(word)));
    }
    return value;
  }

  Number number(std::string_view word) {
    std::optional<Number> read;
    if (contains(word, '/') && word.size() <= limits::number_characters) {
      const std::optional<exact::Rational> fraction = exact::parse_rational(word);
      if (!fraction) lines_.fail(quote(word) + " is not a whole number over a nonzero one");
      read = checked(*fraction);
    } else {
      read = parse_number(word, true);
    }
    if (!read) lines_.fail(why_not_a_number(word));
    if (std::isinf(read->value)) lines_.fail(quote(word) + " is too large for double precision");
    return std::move(*read);
  }

  Number checked(const exact::Rational& fraction) {
    Number read = number_of(fraction);
    if (read.value == 0 && fraction != 0) lines_.fail("a number is too small for double precision");
    return read;
  }

  void read_remark() {
    const std::string_view line = trim(lines_.line());
    if (is_ine_comment(line) || line.starts_with("ine_file:")) return;
    if (is_objective(first_word(line)) && has_name_) {
      builder_.warn("early objective", lines_.number(),
                    "an objective before 'begin' is ignored: it belongs after 'end'");
    }
    if (!std::exchange(has_name_, true) && line.size() <= limits::name_bytes)
      builder_.set_name(line);
  }

  void read_heading() {
    for (rest_ = lines_.line();; rest_ = {}) {
      const std::string_view word = next_word();
      if (word.empty()) lines_.fail("there is no line 'begin'");
      if (is_keyword(word, "begin")) return;
      if (is_keyword(word, "V-representation")) refuse_vertices();
      if (is_linearity(word)) {
        read_linearity();
      } else if (is_keyword(word, "nonnegative")) {
        is_nonnegative_ = true;
      } else if (is_keyword(word, "H-representation")) {
        has_name_ = true;
      } else {
        read_remark();
      }
    }
  }

  [[noreturn]] void refuse_vertices() const {
    lines_.fail(
        "this file lists vertices, and a model needs inequalities: lrs or scdd_gmp converts it");
  }

  void read_linearity() {
    const int count = whole_number(next_word(), "the number of linearities", 0);
    for (int k = 0; k < count; ++k) {
      const int row = whole_number(next_word(), fmt::format("linearity {} of {}", k + 1, count), 1);
      equalities_.emplace_back(row, lines_.number());
    }
    if (!trim(rest_).empty() && !is_ine_comment(rest_)) {
      lines_.fail(fmt::format("'linearity {}' is followed by more than that many rows", count));
    }
  }

  void read_size() {
    // lrs does not know the number of rows when it begins to write, and puts stars in its place.
    if (trim(rest_).empty()) {
      while (lines_.next() && is_ine_comment(lines_.line()) && !has_stars(lines_.line())) {
      }
      rest_ = lines_.line();
    }
    if (has_stars(rest_)) {
      take_word(rest_);
    } else {
      promised_rows_ = whole_number(next_word(), "the number of rows", 0);
    }
    width_ = whole_number(next_word(), "the number of columns", 1);
    size_line_ = lines_.number();
    const std::string_view type = next_word();
    if (!is_one_of(type, {"integer", "rational", "real"})) {
      lines_.fail("expected integer, rational or real after the size, not " + quote(type));
    }
  }

  static bool has_stars(std::string_view line) {
    const std::string_view stars = take_word(line);
    const std::string_view next = first_word(line);
    return stars.find_first_not_of('*') == std::string_view::npos && !next.empty() &&
           is_digit(next.front());
  }

  void read_rows() {
    std::vector<Number> row;
    LineNumber uneven = 0;  // the first line on which a row begins after another's end
    for (std::string_view word; !is_keyword(word = next_word(), "end");) {
      if (word.empty()) lines_.fail("the file ends before 'end'; it may be truncated");
      if (row.empty() && !begins_line_ && uneven == 0) uneven = lines_.number();
      row.push_back(number(word));
      if (std::ssize(row) < width_) continue;
      add_row(row);
      row.clear();
    }
    const int rows = builder_.model().rows();
    if (!row.empty() || rows != promised_rows_.value_or(rows)) {
      lines_.fail(
          fmt::format("line {} promises {}rows of {} numbers, but there are {} such rows{}{}",
                      size_line_, promised_rows_ ? fmt::format("{} ", *promised_rows_) : "", width_,
                      rows, row.empty() ? "" : fmt::format(" and {} left over", row.size()),
                      uneven == 0 ? "" : fmt::format("; see line {} and the one before", uneven)));
    }
    if (uneven != 0) {
      builder_.warn("uneven", uneven,
                    fmt::format("a row begins within this line, as each has {} numbers", width_));
    }
    // So that a short file cannot claim memory by its size line alone.
    constexpr int unused_columns = 100'000;
    if (rows == 0 && width_ - 1 > unused_columns) {
      lines_.fail_at(
          size_line_,
          fmt::format("there is no row, and more columns than the limit of {}", unused_columns));
    }
    add_columns();
  }

  void add_columns() {
    for (int j = builder_.model().columns(); j < width_ - 1; ++j) {
      builder_.add_column(fmt::format("x{}", j + 1));
      if (!is_nonnegative_) builder_.replace_bound(Field::column_lower, j, -infinity);
    }
  }

  void add_row(std::vector<Number>& numbers) {
    add_columns();
    if (std::abs(numbers[0].value) >= file_infinity) scale_down(numbers);
    const int row = builder_.add_row(fmt::format("r{}", builder_.model().rows() + 1));
    for (int j = 1; j < width_; ++j) {
      if (numbers[j].value != 0) builder_.add_entry(row, j - 1, -numbers[j]);
    }
    constants_.emplace_back(std::move(numbers[0]), lines_.number());
  }

  /// lrs clears denominators, which can make a constant so large that it would count as infinite.
  void scale_down(std::vector<Number>& numbers) {
    const std::string divisor =
        fmt::format("1e{}", static_cast<int>(std::log10(std::abs(numbers[0].value))));
    const exact::Rational power = exact::parse_rational(divisor).value_or(1);
    for (Number& entry : numbers) {
      entry = checked(exact::parse_rational(entry.exact()).value_or(0) / power);
    }
    builder_.warn("scaled row", lines_.number(),
                  fmt::format("the row is divided by {}, as its constant would count as infinite; "
                              "that changes steepness and imbalance, but not the circuits",
                              divisor));
  }

  /// The others tell cdd and lrs what to compute and print.
  void read_options() {
    for (std::string_view word; !(word = next_word()).empty(); rest_ = {}) {
      if (is_one_of(word, {"hull", "V-representation"})) refuse_vertices();
      if (is_keyword(word, "begin")) lines_.fail("a second polyhedron begins: keep only one");
      if (is_keyword(word, "nonnegative")) lines_.fail("'nonnegative' belongs before 'begin'");
      if (is_linearity(word))
        read_linearity();
      else if (is_objective(word))
        read_objective(to_lower(word[1]) == 'a');
    }
  }

  void read_objective(bool maximizes) {
    if (std::exchange(has_objective_, true)) lines_.fail(several_objectives);
    builder_.set_sense(maximizes ? Sense::maximize : Sense::minimize);
    const std::string wanted =
        fmt::format("the objective needs {} numbers: its constant, and then the costs", width_);
    for (int j = 0; j < width_; ++j) {
      const std::string_view word = next_word();
      if (word.empty() || word.find_first_of("0123456789") == std::string::npos)
        lines_.fail(wanted);
      j == 0 ? builder_.set_offset(number(word)) : builder_.set_cost(j - 1, number(word));
    }
    if (!trim(rest_).empty() && !is_ine_comment(rest_)) lines_.fail(wanted);
  }

  void bound_rows() {
    const int rows = builder_.model().rows();
    for (int row = 0; row < rows; ++row) {
      builder_.set_bound(Field::row_upper, row, constants_[row].first, constants_[row].second);
    }
    for (const auto& [row, line] : equalities_) {
      if (row > rows) {
        lines_.fail_at(line, fmt::format("linearity names row {}, but there are {}", row, rows));
      }
      builder_.set_bound(Field::row_lower, row - 1, constants_[row - 1].first, line);
    }
  }

  LineReader& lines_;
  ModelBuilder builder_;
  std::string_view rest_;
  bool begins_line_ = true;  ///< whether the last word did
  bool has_name_ = false;
  bool has_objective_ = false;
  bool is_nonnegative_ = false;
  std::optional<int> promised_rows_;
  int width_ = 0;  ///< the constant and the columns
  LineNumber size_line_ = 0;
  std::vector<std::pair<int, LineNumber>> equalities_;  ///< rows from 1
  std::vector<std::pair<Number, LineNumber>> constants_;
};

}  // namespace

std::optional<ModelFile> read_if_ine(LineReader& lines) {
  IneReader reader(lines);
  if (!reader.recognise()) return {};
  return reader.read();
}

}  // namespace circuitlp::io
