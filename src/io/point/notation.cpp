#include "io/point/notation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/rational/numbers.hpp"
#include "io/text/number.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

bool is_padded(std::string_view digits) { return digits.size() == 2 && digits[0] == '0'; }

bool take_suffix(std::string_view& text, std::string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text = trim(text.substr(0, text.size() - suffix.size()));
  return true;
}

void drop_currency(std::string_view& text) {
  for (const std::string_view sign : {"$", "€", "£", "¥", "₹"}) {
    if (take_prefix(text, sign) || take_suffix(text, sign)) return;
  }
}

/// Removes a sign or an accountant's parentheses, and says whether the number is negative.
bool take_minus(std::string_view& text) {
  if (text.starts_with('(') && take_suffix(text, ")")) return take_prefix(text, "(");
  if (take_prefix(text, "+")) return false;
  return take_prefix(text, "-") || take_prefix(text, "−") || take_prefix(text, "–");
}

/// The digits of a whole number, which may be in groups of three, or in India's groups of two.
std::optional<std::string> ungrouped(std::string_view text, char mark) {
  std::string digits;
  for (bool is_first = true;; is_first = false) {
    const std::size_t size = std::ranges::find_if_not(text, is_digit) - text.begin();
    digits += text.substr(0, size);
    text.remove_prefix(size);
    if (text.empty()) return is_first || size == 3 ? std::optional(digits) : std::nullopt;
    if (size < (is_first ? 1 : 2) || size > 3 || digits.starts_with('0')) return std::nullopt;
    if (text.front() == other_mark(mark) || contains(" '", text.front())) {
      text.remove_prefix(1);
    } else if (!take_prefix(text, "’")) {
      return std::nullopt;
    }
  }
}

/// What a table's values say of their decimal mark.
struct Evidence {
  const Cell* point = nullptr;      ///< the first that needs a decimal point
  const Cell* comma = nullptr;      ///< the first that needs a decimal comma
  const Cell* twofold = nullptr;    ///< the first that is another number with each, as 1.250 is
  bool is_grouped = false;          ///< one has marks of thousands beyond doubt, as 1,250.5 has
  bool has_padded_twofold = false;  ///< one that is twofold ends in 0, which a decimal need not
  bool has_whole = false;

  void add(const Cell& cell) {
    if (cell.is_stored) return;
    const auto marks = std::ranges::count_if(cell.text, [](char c) { return contains(".,", c); });
    has_whole = has_whole || marks == 0;
    if (marks == 0) return;
    const std::optional<std::string> with_point = plain_decimal(cell.text, '.');
    const std::optional<std::string> with_comma = plain_decimal(cell.text, ',');
    if (!with_point && !with_comma) return;
    is_grouped = is_grouped || marks > 1;
    const Cell*& first = !with_comma ? point : !with_point ? comma : twofold;
    if (first == nullptr) first = &cell;
    if (with_point && with_comma && with_point->ends_with('0')) has_padded_twofold = true;
  }
};

std::string other_reading(const Cell& cell, char mark) {
  const auto shown = [&](char with) {
    return parse_number(*plain_decimal(cell.text, with))->value;
  };
  return fmt::format(
      "{} is read as {}, but may mean {}: save the numbers with no marks of thousands, and with "
      "other than three decimals",
      quote(cell.text), shown(mark), shown(other_mark(mark)));
}

}  // namespace

std::optional<std::string> plain_decimal(std::string_view text, char mark) {
  if (text.size() > limits::number_characters) return std::nullopt;
  drop_currency(text);
  std::string decimal = take_minus(text) ? "-" : "";
  drop_currency(text);
  const bool is_percentage = take_suffix(text, "%");
  const std::size_t whole = std::min({text.find(mark), text.find_first_of("eEdD"), text.size()});
  const std::optional<std::string> digits = ungrouped(text.substr(0, whole), mark);
  if (!digits) return std::nullopt;
  text.remove_prefix(whole);
  decimal += *digits;
  if (text.starts_with(mark)) {
    decimal += '.';
    text.remove_prefix(1);
  }
  decimal += text;
  if (is_percentage) decimal += "e-2";
  return parse_number(decimal) ? std::optional(decimal) : std::nullopt;
}

std::string without_fraction(std::string_view text) {
  const bool may_be_fraction = contains(text, '/') && text.size() <= limits::fraction_characters;
  const auto fraction = may_be_fraction ? exact::parse_rational(text) : std::nullopt;
  return fraction ? shortest_decimal(exact::to_double(*fraction)) : std::string(text);
}

bool is_fraction(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t slash = text.find('/');
  return slash != std::string_view::npos && is_digits(text.substr(0, slash)) &&
         is_digits(text.substr(slash + 1));
}

bool is_year(std::string_view text) {
  return text.size() == 4 && is_digits(text) && text >= "1950" && text <= "2100";
}

bool may_be_date(std::string_view text) {
  if (text.size() > std::size("2025/2026") - 1 || !is_fraction(text) || !is_digit(text[0])) {
    return false;
  }
  const std::string above(text.substr(0, text.find('/')));
  const std::string below(text.substr(above.size() + 1));
  const int top = std::stoi(above);
  const int bottom = std::stoi(below);
  const auto is_month = [](int number) { return number >= 1 && number <= 12; };
  if (is_padded(above) || is_padded(below) || (is_month(top) && is_year(below))) return true;
  return is_year(above) && below.size() > 1 &&
         (is_month(bottom) || bottom == top + 1 || bottom == (top + 1) % 100);
}

bool is_spreadsheet_fault(std::string_view text) {
  if (text.starts_with('=')) return true;
  return text.starts_with('#') && !contains(text, ' ') &&
         (text.ends_with('!') || text.ends_with('?') || text == "#N/A");
}

bool is_dash(std::string_view text) { return is_one_of(text, {"-", "–", "—"}); }

std::string why_no_value(std::string_view text) {
  if (text.starts_with('=')) {
    return fmt::format(
        "the formula {} has no stored value: calculate it in a spreadsheet program, "
        "and save the file from there",
        quote(text));
  }
  if (is_spreadsheet_fault(text)) return why_not_a_number(text) + ", but a formula's error";
  if (may_be_date(text)) return quote(text) + " may be a date: write the number as a decimal";
  return why_not_a_number(text);
}

std::string decimal_of(const Cell& cell, char mark, char separator) {
  const std::string& text = cell.text;
  const bool is_list = separator == ' ';
  if (cell.is_stored || (is_list && contains(text, ','))) return text;
  // An exact solution is a list, and may well hold 1/2000. Its fractions are in lowest terms.
  if (is_list && may_be_date(text)) {
    const std::string below = text.substr(text.find('/') + 1);
    if (text[0] != '0' && below[0] != '0' && std::gcd(std::stoi(text), std::stoi(below)) == 1) {
      return without_fraction(text);
    }
  }
  return plain_decimal(text, mark).value_or(text);
}

bool is_amount(std::string_view text) {
  return std::ranges::any_of(text, is_digit) &&
         (parse_number(text) || plain_decimal(text, '.') || plain_decimal(text, ','));
}

char decimal_mark(std::span<const Cell* const> values, char separator, PointBuilder& point) {
  if (separator == ' ') return '.';  // in a list, no separator says what a comma is
  Evidence seen;
  for (const Cell* value : values) seen.add(*value);
  if (seen.point != nullptr && seen.comma != nullptr) {
    point.fail(std::max(seen.point->line, seen.comma->line),
               fmt::format("the numbers have both points and commas for decimals, as in {} and {}: "
                           "use one of them",
                           quote(seen.point->text), quote(seen.comma->text)));
  }
  const bool is_told = seen.point != nullptr || seen.comma != nullptr;
  char mark = seen.comma != nullptr ? ',' : '.';
  if (seen.twofold == nullptr) return mark;
  if (!is_told && separator == ';') {
    // Spreadsheets that part cells by semicolons write decimal commas. Programs write points, but
    // not 1.250 beside 640.
    const bool has_commas =
        std::ranges::any_of(values, [](const Cell* value) { return contains(value->text, ','); });
    if (has_commas || (seen.has_padded_twofold && seen.has_whole)) mark = ',';
  }
  const auto thousands = std::ranges::find_if(values, [&](const Cell* value) {
    return !value->is_stored && contains(value->text, other_mark(mark)) &&
           plain_decimal(value->text, '.') && plain_decimal(value->text, ',');
  });
  if (thousands != values.end()) {
    if (!seen.is_grouped) point.doubt((*thousands)->line, other_reading(**thousands, mark));
  } else if (!is_told && (separator != ',' || seen.has_whole)) {
    const bool is_unusual = separator == ';' && mark == '.';
    if (is_unusual || seen.has_padded_twofold) {
      point.warn(seen.twofold->line, other_reading(*seen.twofold, mark));
    }
  }
  return mark;
}

}  // namespace circuitlp::io
