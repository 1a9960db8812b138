#include "io/point/builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/support/text.hpp"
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

PointBuilder::PointBuilder(const LineReader& lines, const Model& model, const PointOptions& options)
    : lines_(lines), model_(model), options_(options) {
  file_.values.resize(model.columns());
  file_.given.resize(model.columns());
  const auto add = [&](const std::string& name, int column) {
    if (knows(name)) return;
    names_.add(name);
    columns_.push_back(column);
  };
  for (int column = 0; column < model.columns(); ++column) add(model.column_name(column), column);
  // Other solvers write an underscore for a space, LineReader makes Unicode spaces plain, and a
  // terminal is shown control characters as escapes.
  for (int column = 0; column < model.columns(); ++column) {
    std::string name = model.column_name(column);
    if (!is_ascii(name)) add(clean_text(name).text, column);
    add(printable(name), column);
    if (!contains(name, ' ')) continue;
    std::replace(name.begin(), name.end(), ' ', '_');
    add(name, column);
  }
}

int PointBuilder::find(std::string_view name) const {
  const int index = names_.find(name);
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
        return model_.column_name(columns_[index]);
      }
    }
  }
  return std::nullopt;
}

void PointBuilder::set(std::string_view name, std::string_view number, LineNumber line) {
  const int column = find(name);
  if (column == NameTable::absent) return reject(name, line);
  if (file_.given[column]) lines_.fail_at(line, "the column " + quote(name) + " is given twice");
  if (options_.lenient && is_one_of(number, {"nan", "null"})) return;
  const std::optional<Number> value = parse_number(number);
  if (!value || std::isinf(value->value)) {
    lines_.fail_at(line, "the value of " + quote(name) +
                             (value ? " is infinite" : ": " + why_not_a_number(number)));
  }
  file_.given[column] = true;
  file_.values[column] = value->value;
  ++given_count_;
}

void PointBuilder::reject(std::string_view name, LineNumber line) {
  if (!options_.lenient) {
    const std::optional<std::string> meant = resembled_by(name);
    lines_.fail_at(line, "the model has no column " + quote(name) +
                             (meant ? "; it has " + quote(*meant) : ""));
  }
  if (unknown_count_++ > 0) return;
  first_unknown_ = name;
  first_unknown_line_ = line;
}

void PointBuilder::warn(LineNumber line, std::string_view text) {
  if (++warning_count_ <= warnings_shown) file_.warnings.push_back(lines_.locate(line, text));
}

void PointBuilder::doubt(LineNumber line, std::string_view text) {
  if (first_doubt_.empty()) first_doubt_ = lines_.locate(line, text);
  warn(line, text);
}

PointFile PointBuilder::finish() && {
  if (warning_count_ > warnings_shown) {
    file_.warnings.back() +=
        fmt::format(" (and {} more warnings)", warning_count_ - warnings_shown);
  }
  if (unknown_count_ > 0) {
    file_.warnings.push_back(lines_.locate(
        first_unknown_line_,
        fmt::format("{} {} not in the model, and ignored: {}{}", unknown_count_,
                    unknown_count_ == 1 ? "name is" : "names are", quote(first_unknown_),
                    unknown_count_ == 1 ? "" : " is the first")));
  }
  const bool is_foreign = given_count_ == 0 && unknown_count_ > 0;
  if (options_.lenient && (!omits_zeros_ || is_foreign)) {
    for (int column = 0; column < model_.columns(); ++column) {
      if (!file_.given[column]) file_.values[column] = std::numeric_limits<double>::quiet_NaN();
    }
  }
  return std::move(file_);
}

}  // namespace circuitlp::io
