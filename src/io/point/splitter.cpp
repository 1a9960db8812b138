#include "io/point/splitter.hpp"

#include <algorithm>
#include <utility>

#include "io/point/notation.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr std::size_t none = 0;
/// Keeps the search for a name linear. A list's names, which the last word ends, may hold more.
constexpr std::size_t most_separators_in_a_name = 16;

bool ends_line(std::string_view text, std::size_t at) {
  return at == text.size() || text[at] == '\n';
}

std::size_t skip_spaces(std::string_view text, std::size_t at) {
  while (at < text.size() && text[at] == ' ') ++at;
  return at;
}

std::string unquoted(std::string_view quoted) {
  std::string text;
  for (std::size_t k = 1; k + 1 < quoted.size(); ++k) {
    text += quoted[k];
    if (quoted[k] == '"') ++k;
  }
  return std::string(trim(text));
}

}  // namespace

Splitter::Splitter(char separator, const PointBuilder& point)
    : separator_(separator), point_(point) {
  for (int index = 0; index < point.names().size(); ++index) {
    const std::string_view name = point.names()[index];
    std::size_t count = 0;
    for (std::size_t at = 0; at < name.size(); ++at) count += ends_cell(name, at) ? 1 : 0;
    most_in_a_name_ = std::max(most_in_a_name_, std::min(count, most_separators_in_a_name));
    longest_name_ = std::max(longest_name_, name.size());
  }
}

bool Splitter::ends_cell(std::string_view text, std::size_t at) const {
  if (ends_line(text, at)) return true;
  return separator_ == ' ' ? is_space(text[at]) || contains("=:", text[at])
                           : text[at] == separator_;
}

std::size_t Splitter::cell_end(std::string_view text, std::size_t from) const {
  while (!ends_cell(text, from)) ++from;
  return from;
}

/// Of the longest name that begins the text, and leaves some of the line for a value if any does.
std::size_t Splitter::name_end(std::string_view text) const {
  std::size_t found = none;
  std::size_t end = cell_end(text, 0);
  for (std::size_t count = 0; count <= most_in_a_name_; ++count) {
    const std::string_view name = trim(text.substr(0, end));
    if (name.size() > longest_name_) break;
    if (point_.knows(name) && (found == none || !ends_line(text, end))) found = end;
    if (ends_line(text, end)) break;
    end = cell_end(text, end + 1);
  }
  return found;
}

/// Just past the closing quote. A quote that does not enclose a whole cell is an ordinary letter.
std::size_t Splitter::quoted_end(std::string_view text) const {
  if (!text.starts_with('"')) return none;
  std::size_t close = text.find('"', 1);
  while (close != std::string_view::npos && text.substr(close).starts_with("\"\"")) {
    close = text.find('"', close + 2);
  }
  if (close == std::string_view::npos) return none;
  if (separator_ == ' ' && contains(text.substr(0, close), '\n')) return none;
  const bool is_whole = ends_cell(text, close + 1) || ends_cell(text, skip_spaces(text, close + 1));
  return is_whole ? close + 1 : none;
}

std::string Splitter::take_cell(std::string_view& text) const {
  text.remove_prefix(skip_spaces(text, 0));
  std::size_t end = name_end(text);
  std::string cell;
  if (const std::size_t close = end == none ? quoted_end(text) : none; close != none) {
    cell = unquoted(text.substr(0, close));
    end = cell_end(text, close);
  } else if (end != none) {
    cell = trim(text.substr(0, end));
  } else {
    end = cell_end(text, 0);
    const std::string_view plain = trim(text.substr(0, end));
    const std::string_view before_comment = trim(plain.substr(0, plain.find(" #")));
    cell = is_amount(before_comment) ? before_comment : plain;
  }
  text.remove_prefix(end);
  return cell;
}

Row Splitter::take_row(std::string_view& text, LineNumber line) const {
  const std::string_view whole_line = text.substr(0, text.find('\n'));
  const bool is_list = separator_ == ' ';
  if (const Assignment pair = split_last_word(whole_line);
      is_list && point_.knows(pair.name) && parse_number(pair.value)) {
    text.remove_prefix(whole_line.size());
    return {{cell_of(std::string(pair.name), line, point_),
             cell_of(std::string(pair.value), line, point_)},
            2};
  }
  Row row;
  for (bool has_more = true; has_more; text.remove_prefix(has_more ? 1 : 0)) {
    Cell cell = cell_of(take_cell(text), line, point_);
    // A lone # heads a table's index.
    const bool may_comment = is_list || (row.width == 0 && cell.text != "#");
    const bool is_comment = may_comment && cell.text.starts_with('#') && !cell.is_name &&
                            !is_spreadsheet_fault(cell.text);
    if (is_comment) {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
      break;
    }
    has_more = !ends_line(text, 0);
    check_cells(row.width, line, point_);
    if (is_list && cell.text == "%" && !row.cells.empty()) {
      row.cells.back().text += '%';
    } else if (!cell.text.empty()) {
      row.cells.resize(row.width++, {.text = {}, .line = line});
      row.cells.push_back(std::move(cell));
    } else if (!is_list) {
      ++row.width;
    }
  }
  return row;
}

}  // namespace circuitlp::io
