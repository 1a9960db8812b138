#include "io/point/builder.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {

Assignment split_last_word(std::string_view line) {
  line = trim(line);
  std::size_t start = line.size();
  while (start > 0 && !is_space(line[start - 1])) --start;
  return {trim(line.substr(0, start)), line.substr(start)};
}

PointBuilder::PointBuilder(const LineReader& lines, const Model& model)
    : lines_(lines), model_(model), point_(model.columns()), given_(model.columns()) {
  const auto add = [&](const std::string& name, int column) {
    if (knows(name)) return;
    names_.add(name);
    columns_.push_back(column);
  };
  for (int column = 0; column < model.columns(); ++column) add(model.column_name(column), column);
  // Other solvers write an underscore for a space, and LineReader makes Unicode spaces plain.
  for (int column = 0; column < model.columns(); ++column) {
    std::string name = model.column_name(column);
    if (!is_ascii(name)) add(clean_text(name).text, column);
    if (!contains(name, ' ')) continue;
    std::replace(name.begin(), name.end(), ' ', '_');
    add(name, column);
  }
}

int PointBuilder::find(std::string_view name) const {
  const int index = names_.find(name);
  return index == NameTable::absent ? index : columns_[index];
}

void PointBuilder::set(std::string_view name, std::string_view number, LineNumber line,
                       bool may_have_decimal_comma) {
  const int column = find(name);
  if (column == NameTable::absent) lines_.fail_at(line, "the model has no column " + quote(name));
  if (given_[column]) lines_.fail_at(line, "the column " + quote(name) + " is given twice");
  std::string decimal(number);
  if (may_have_decimal_comma) {
    has_decimal_comma_ = has_decimal_comma_ || contains(number, ',');
    has_decimal_point_ = has_decimal_point_ || contains(number, '.');
    if (has_decimal_comma_ && has_decimal_point_) {
      lines_.fail_at(
          line,
          "the numbers have both points and commas: save them without separators of thousands");
    }
    std::ranges::replace(decimal, ',', '.');
  }
  const std::optional<Number> value = parse_number(decimal);
  if (!value || std::isinf(value->value)) {
    lines_.fail_at(line, "the value of " + quote(name) +
                             (value ? " is infinite" : ": " + why_not_a_number(number)));
  }
  given_[column] = true;
  point_[column] = value->value;
}

}  // namespace circuitlp::io
