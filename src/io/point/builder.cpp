#include "io/point/builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/support/text.hpp"
#include "circuitlp/error.hpp"
#include "io/labels/left_out.hpp"
#include "io/point/notation.hpp"
#include "io/point/range_columns.hpp"
#include "io/text/escapes.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr LineNumber warnings_shown = 5;

/// Whether so many letters added, dropped, changed or swapped make the two alike, in any case.
bool is_within(std::string_view a, std::string_view b, int slips) {
  while (!a.empty() && !b.empty() && to_lower(a.front()) == to_lower(b.front())) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty()) return std::ssize(a) + std::ssize(b) <= slips;
  if (slips-- == 0) return false;
  const bool swapped = a.size() > 1 && b.size() > 1 && to_lower(a[0]) == to_lower(b[1]) &&
                       to_lower(a[1]) == to_lower(b[0]);
  return is_within(a.substr(1), b, slips) || is_within(a, b.substr(1), slips) ||
         is_within(a.substr(1), b.substr(1), slips) ||
         (swapped && is_within(a.substr(2), b.substr(2), slips));
}

}  // namespace

Assignment split_last_word(std::string_view line) {
  line = trim(line);
  std::size_t start = line.size();
  while (start > 0 && !is_space(line[start - 1])) --start;
  return {trim(line.substr(0, start)), line.substr(start)};
}

std::optional<std::string> warning_of_a_gap(const Model& model, const std::vector<bool>& named) {
  std::vector<bool> is_missing(model.column_names.size());
  for (std::size_t column = 0; column < is_missing.size(); ++column) {
    is_missing[column] = !named[column] && !is_fixed(model, column);
  }
  const std::optional<LeftOut> gap = word_left_out(model.column_names, is_missing);
  return gap ? std::optional(gap->warning()) : std::nullopt;
}

bool is_fixed(const Model& model, std::size_t column) {
  return column < std::min(model.column_lower.size(), model.column_upper.size()) &&
         model.column_lower[column] == model.column_upper[column];
}

PointBuilder::PointBuilder(const LineReader& lines, const Model& model, const PointOptions& options)
    : PointBuilder([&lines](LineNumber line, auto text) { return lines.locate(line, text); }, model,
                   options) {}

PointBuilder::PointBuilder(Locate locate, const Model& model, const PointOptions& options)
    : locate_(std::move(locate)), model_(model), options_(options) {
  const int size = model.columns() + (options.rows ? model.rows() : 0);
  file_.values.resize(size);
  file_.given.resize(size);
  mentioned_.resize(size);
  lines_.resize(size);
  add_names(0, model.columns());
  if (options.rows) add_rows();
}

void PointBuilder::fail(LineNumber line, std::string_view cause) const {
  throw InputError(locate_(line, cause));
}

std::string PointBuilder::name_of(int column) const {
  return column < model_.columns() ? model_.column_name(column)
                                   : model_.row_name(column - model_.columns());
}

void PointBuilder::add_name(const std::string& name, int column) {
  if (names_.find(name) != NameTable::absent) return;
  names_.add(name);
  columns_.push_back(column);
}

void PointBuilder::add_names(int begin, int end) {
  for (int column = begin; column < end; ++column) add_name(name_of(column), column);
  // Other solvers write an underscore for a space, LineReader makes Unicode spaces plain, and a
  // terminal is shown control characters as escapes.
  for (int column = begin; column < end; ++column) {
    std::string name = name_of(column);
    if (!is_ascii(name)) add_name(clean_text(name).text, column);
    add_name(printable(name), column);
    if (!contains(name, ' ')) continue;
    std::replace(name.begin(), name.end(), ' ', '_');
    add_name(name, column);
  }
}

void PointBuilder::add_rows() {
  add_names(model_.columns(), size());
  for (int k = model_.columns(); k < size(); ++k) {
    const std::string name = name_of(k);
    add_name("row:" + name, k);
    if (const int column = find(name); column < model_.columns())
      add_name("column:" + name, column);
  }
}

void PointBuilder::note_if_shared(std::string_view name, LineNumber line) {
  if (has_noted_shared_ || !knows(fmt::format("row:{}", name))) return;
  has_noted_shared_ = true;
  warn(line,
       fmt::format("{} names both a column and a row, and is read as the column: write {} or {}",
                   quote(name), quote(fmt::format("column:{}", name)),
                   quote(fmt::format("row:{}", name))));
}

int PointBuilder::find(std::string_view name) const {
  int index = names_.find(name);
  if (index == NameTable::absent && contains(name, usual_escape_mark)) {
    index = names_.find(unescaped(name));
  }
  return index == NameTable::absent ? index : columns_[index];
}

bool PointBuilder::is_left_out(std::string_view name) const {
  const int column = find(name);
  return column != NameTable::absent && !file_.given[column];
}

std::optional<std::string> PointBuilder::resembled_by(std::string_view name) const {
  constexpr std::size_t short_name = 5;
  const int most_slips = name.size() <= 1 ? 0 : name.size() <= short_name ? 1 : 2;
  for (int slips = 0; slips <= most_slips; ++slips) {
    for (int index = 0; index < names_.size(); ++index) {
      if (!file_.given[columns_[index]] && is_within(name, names_[index], slips)) {
        return name_of(columns_[index]);
      }
    }
  }
  return std::nullopt;
}

void PointBuilder::set(std::string_view name, std::string_view number, LineNumber line) {
  const int column = find(name);
  if (column == NameTable::absent) return reject(name, line);
  if (options_.rows && column < model_.columns()) note_if_shared(name, line);
  store(column, name, number, line);
}

void PointBuilder::set(int column, std::string_view number, LineNumber line) {
  store(column, name_of(column), number, line);
}

void PointBuilder::store(int column, std::string_view name, std::string_view number,
                         LineNumber line) {
  const bool is_row = column >= model_.columns();
  if (file_.given[column]) {
    fail(line, (is_row ? "the row " : "the column ") + quote(name) + " is given twice");
  }
  if (options_.lenient && is_one_of(number, {"nan", "null"})) return;
  std::optional<Number> value = parse_number(number);
  if (!value && !may_be_date(number)) value = parse_number(without_fraction(number));
  if (!value || std::isinf(value->value)) {
    fail(line,
         "the value of " + quote(name) + (value ? " is infinite" : ": " + why_no_value(number)));
  }
  file_.given[column] = mentioned_[column] = true;
  lines_[column] = last_line_ = line;
  file_.values[column] = value->value;
  if (contains(number, '/')) {
    file_.exact_values.resize(file_.values.size());
    file_.exact_values[column] = number;
  }
  ++given_count_;
  given_columns_ += is_row ? 0 : 1;
}

int PointBuilder::ranged_row_behind(std::string_view column) {
  const std::optional<std::string_view> row_name = row_of_range_column(column);
  if (!row_name) return NameTable::absent;
  if (!ranged_names_) {
    ranged_names_.emplace();
    for (int row = 0; row < std::ssize(model_.row_lower); ++row) {
      const double width = model_.row_upper[row] - model_.row_lower[row];
      if (width <= 0 || width == infinity) continue;
      ranged_names_->add(model_.row_name(row));
      ranged_rows_.push_back(row);
    }
  }
  const int index = ranged_names_->find(*row_name);
  return index == NameTable::absent ? index : ranged_rows_[index];
}

void PointBuilder::reject(std::string_view name, LineNumber line) {
  if (!options_.weights && ranged_row_behind(name) != NameTable::absent) return;
  if (!counts_unknown()) {
    const std::optional<std::string> meant = resembled_by(name);
    fail(line, "the model has no column " + quote(name) +
                   (options_.rows ? " and no such row" : "") +
                   (meant ? "; it has " + quote(*meant) : ""));
  }
  if (unknown_.size() == 0) first_unknown_line_ = line;
  if (unknown_.find(name) == NameTable::absent) unknown_.add(name);
}

void PointBuilder::warn(LineNumber line, std::string_view text) {
  if (++warning_count_ <= warnings_shown) file_.warnings.push_back(locate_(line, text));
}

void PointBuilder::warn_of_gap(LineNumber line, std::string_view text) {
  has_warned_of_gap_ = true;
  warn(line, text);
}

void PointBuilder::doubt(LineNumber line, std::string_view text) {
  if (first_doubt_.empty()) first_doubt_ = locate_(line, text);
  warn(line, text);
}

PointFile PointBuilder::finish() && {
  if (minds_gaps() && !has_warned_of_gap_ && given_count_ > 0) {
    if (const auto gap = warning_of_a_gap(model_, mentioned_)) warn(last_line_, *gap);
  }
  if (warning_count_ > warnings_shown) {
    file_.warnings.back() +=
        fmt::format(" (and {} more warnings)", warning_count_ - warnings_shown);
  }
  if (unknown_.size() > 0) {
    file_.warnings.push_back(
        locate_(first_unknown_line_,
                fmt::format("{} {} not in the model, and ignored: {}{}", unknown_.size(),
                            unknown_.size() == 1 ? "name is" : "names are", quote(unknown_[0]),
                            unknown_.size() == 1 ? "" : " is the first")));
  }
  const bool is_foreign = given_count_ == 0 && unknown_.size() > 0;
  if (is_foreign && !options_.lenient) {
    fail(first_unknown_line_,
         "the model has none of the file's names, such as " + quote(unknown_[0]));
  }
  if (options_.lenient && (!omits_zeros_ || is_foreign)) {
    for (int column = 0; column < std::ssize(file_.given); ++column) {
      if (!file_.given[column]) file_.values[column] = std::numeric_limits<double>::quiet_NaN();
    }
  }
  for (int column = 0; minds_gaps() && column < model_.columns(); ++column) {
    if (!file_.given[column] && is_fixed(model_, column)) {
      file_.values[column] = model_.column_lower[column];
    }
  }
  if (!options_.weights && !omits_zeros_ && given_count_ > 0) {
    fill_range_columns(model_, file_.given, file_.values);
  }
  for (std::size_t k = 0; k < file_.exact_values.size(); ++k) {
    if (file_.exact_values[k].empty()) file_.exact_values[k] = shortest_decimal(file_.values[k]);
  }
  return std::move(file_);
}

}  // namespace circuitlp::io
