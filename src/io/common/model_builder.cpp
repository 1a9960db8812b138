#include "io/common/model_builder.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <utility>

#include "base/model/relaxation.hpp"
#include "io/text/escapes.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr int warnings_shown = 3;
/// CPLEX and HiGHS take a bound of this size for infinite.
constexpr double infinity_elsewhere = 1e20;

}  // namespace

void ModelBuilder::note_escapes(std::string_view comment) {
  if (escape_mark_ == '\0') escape_mark_ = escape_mark_in(comment);
}

void ModelBuilder::check_new_name(std::string_view name, int count, std::string_view plural) {
  if (count == limits::dimension) {
    lines_.fail(fmt::format("more {} than the limit of {}", plural, limits::dimension));
  }
  if (name.size() > limits::name_bytes) {
    lines_.fail(fmt::format("the name {} is longer than the limit of {} bytes", quote(name),
                            limits::name_bytes));
  }
  if (!warned_of_legacy_names_ && lines_.last_legacy_line() == lines_.number() && !is_ascii(name)) {
    warned_of_legacy_names_ = true;
    warn("code page", lines_.number(),
         "the file is not UTF-8, so names such as " + quote(name) + " are read as Windows-1252");
  }
}

int ModelBuilder::add_column(std::string_view name) {
  check_new_name(name, model_.columns(), "columns");
  model_.cost.push_back(0);
  model_.column_lower.push_back(0);
  model_.column_upper.push_back(infinity);
  column_counts_.push_back(0);
  states_.emplace_back();
  columns_.add(name);
  return model_.matrix.columns++;
}

int ModelBuilder::add_row(std::string_view name) {
  check_new_name(name, model_.rows(), "rows");
  model_.row_lower.push_back(-infinity);
  model_.row_upper.push_back(infinity);
  model_.row_names.emplace_back(name);
  return model_.matrix.rows++;
}

void ModelBuilder::check_coefficient(const Number& number) {
  if (std::abs(number.value) < file_infinity) return;
  if (std::isinf(number.value)) {
    lines_.fail("a coefficient or constant is infinite, or too large for double precision");
  }
  warn("huge coefficient", lines_.number(),
       fmt::format("the coefficient {} is read as a finite number", number.value));
}

void ModelBuilder::keep_literal(Field field, int row, int column, const Number& number) {
  if (!exact_) return;
  if (number.decimal.empty()) {
    literals_.erase({field, row, column});
  } else {
    literals_[{field, row, column}] = number.decimal;
  }
}

void ModelBuilder::add_entry(int row, int column, const Number& number) {
  check_coefficient(number);
  keep_literal(Field::matrix, row, column, number);
  if (number.value == 0) return;
  if (column < last_entry_column_ && entry_columns_.empty()) {
    for (int earlier = 0; earlier <= last_entry_column_; ++earlier) {
      entry_columns_.insert(entry_columns_.end(), column_counts_[earlier], earlier);
    }
  }
  if (!entry_columns_.empty()) entry_columns_.push_back(column);
  last_entry_column_ = column;
  ++column_counts_[column];
  model_.matrix.index.push_back(row);
  model_.matrix.value.push_back(number.value);
}

void ModelBuilder::set_cost(int column, const Number& number) {
  check_coefficient(number);
  keep_literal(Field::cost, 0, column, number);
  model_.cost[column] = number.value;
}

void ModelBuilder::set_offset(const Number& number) {
  check_coefficient(number);
  keep_literal(Field::offset, 0, 0, number);
  model_.offset = number.value;
}

Number ModelBuilder::as_bound(const Number& number, LineNumber line) {
  if (std::abs(number.value) >= file_infinity) return {std::copysign(infinity, number.value)};
  if (std::abs(number.value) >= infinity_elsewhere) {
    warn("huge bound", line,
         fmt::format("{} is read as a finite number; infinity begins at 1e30", number.value));
  }
  return number;
}

void ModelBuilder::set_bound(Field field, int index, const Number& number, LineNumber line) {
  const bool lower = field == Field::column_lower || field == Field::row_lower;
  const bool of_row = field == Field::row_lower || field == Field::row_upper;
  const auto subject = [&] {
    const std::string_view name = of_row ? model_.row_names[index] : columns_[index];
    return fmt::format("the {} bound of {} {}", lower ? "lower" : "upper",
                       of_row ? "row" : "column",
                       name.empty() ? std::to_string(index + 1) : quote(name));
  };
  const Number bound = as_bound(number, line);
  if (bound.value == (lower ? infinity : -infinity)) {
    lines_.fail_at(line, fmt::format("{} is {}infinity", subject(), lower ? '+' : '-'));
  }
  if (of_row) {
    (lower ? model_.row_lower : model_.row_upper)[index] = bound.value;
    keep_literal(field, index, 0, bound);
    return;
  }
  const double earlier = (lower ? model_.column_lower : model_.column_upper)[index];
  if (has_bound(field, index) && earlier != bound.value) {
    warn("bound given twice", line,
         fmt::format("{} is given twice; {} replaces {}", subject(), bound.value, earlier));
  }
  replace_bound(field, index, bound.value);
  keep_literal(field, 0, index, bound);
}

bool ModelBuilder::has_bound(Field field, int column) const {
  return field == Field::column_lower ? states_[column].has_lower : states_[column].has_upper;
}

void ModelBuilder::replace_bound(Field field, int column, double value) {
  const bool lower = field == Field::column_lower;
  (lower ? model_.column_lower : model_.column_upper)[column] = value;
  (lower ? states_[column].has_lower : states_[column].has_upper) = true;
  keep_literal(field, 0, column, {value});
}

void ModelBuilder::mark_integer(int column, LineNumber line) {
  if (model_.integer.empty()) first_integer_line_ = line;
  model_.integer.resize(model_.columns());
  model_.integer[column] = true;
}

void ModelBuilder::warn(std::string_view kind, LineNumber line, std::string_view text) {
  WarningKind& seen = warning_kinds_[kind];
  if (++seen.count > warnings_shown) return;
  seen.last_shown = warnings_.size();
  warnings_.push_back(lines_.locate(line, text));
}

void ModelBuilder::build_matrix() {
  SparseMatrix& matrix = model_.matrix;
  matrix.start.resize(column_counts_.size() + 1);
  std::partial_sum(column_counts_.begin(), column_counts_.end(), matrix.start.begin() + 1);
  if (entry_columns_.empty()) return;
  std::vector<int> next = matrix.start;
  std::vector<int> index(matrix.index.size());
  std::vector<double> value(matrix.value.size());
  for (std::size_t entry = 0; entry < entry_columns_.size(); ++entry) {
    const int place = next[entry_columns_[entry]]++;
    index[place] = matrix.index[entry];
    value[place] = matrix.value[entry];
  }
  matrix.index = std::move(index);
  matrix.value = std::move(value);
}

ModelFile ModelBuilder::finish() && {
  build_matrix();
  model_.column_names.reserve(columns_.size());
  for (int column = 0; column < columns_.size(); ++column) {
    model_.column_names.emplace_back(columns_[column]);
  }
  unescape_all(model_.column_names, escape_mark_);
  unescape_all(model_.row_names, escape_mark_);
  for (auto& [place, decimal] : literals_) {
    const auto [field, row, column] = place;
    model_.literals.push_back({field, row, column, {std::move(decimal)}});
  }
  if (const auto relaxed = relaxation_warning(model_)) {
    model_.integer.resize(model_.columns());
    warn("integer", first_integer_line_, *relaxed);
  }
  for (const auto& [kind, seen] : warning_kinds_) {
    if (seen.count <= warnings_shown) continue;
    warnings_[seen.last_shown] +=
        fmt::format(" (and {} more like it)", seen.count - warnings_shown);
  }
  return {std::move(model_), std::move(warnings_)};
}

}  // namespace circuitlp::io
