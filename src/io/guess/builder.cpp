#include "io/guess/builder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/stacked.hpp"
#include "base/support/text.hpp"
#include "io/common/writers.hpp"
#include "io/guess/unnamed_rows.hpp"
#include "io/text/escapes.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr std::array kinds = {Kind::column, Kind::row};

std::string name_of(const Model& model, Kind kind, int index) {
  return kind == Kind::row ? model.row_name(index) : model.column_name(index);
}

}  // namespace

GuessBuilder::GuessBuilder(const LineReader& lines, const Model& model)
    : model_(model), point_(lines, model, {.lenient = true}) {}

int GuessBuilder::count(Kind kind) const {
  return kind == Kind::row ? model_.rows() : model_.columns();
}

void GuessBuilder::Names::add(std::string_view name, int position) {
  if (table.find(name) != NameTable::absent) return;
  table.add(name);
  index.push_back(position);
}

int GuessBuilder::find(Kind kind, std::string_view name) {
  Names& known = names(kind);
  if (known.index.empty()) {
    for (int k = 0; k < count(kind); ++k) known.add(name_of(model_, kind, k), k);
  }
  if (const int entry = known.table.find(name); entry >= 0) return known.index[entry];
  if (const int entry = known.table.find(unescaped(name)); entry >= 0) return known.index[entry];
  if (std::exchange(has_other_spellings_, true)) return NameTable::absent;
  add_other_spellings();
  return find(kind, name);
}

/// Those of our own writers, of HiGHS, which puts an underscore for a space, and of Clp, which
/// drops it.
void GuessBuilder::add_other_spellings() {
  const WrittenNames written(model_, respell_for_mps);
  for (const Kind kind : kinds) {
    Names& known = names(kind);
    for (int k = 0; k < count(kind); ++k) known.add(name_of(model_, kind, k), k);
    for (int k = 0; k < count(kind); ++k) {
      known.add(kind == Kind::row ? written.row(k) : written.column(k), k);
    }
    for (int k = 0; k < count(kind); ++k) {
      std::string name = name_of(model_, kind, k);
      known.add(printable(name), k);
      if (std::erase(name, ' ') > 0) known.add(name, k);
    }
  }
}

bool GuessBuilder::tally(Kind kind, int index, std::string_view name, LineNumber line) {
  ++(index >= 0 ? names(kind).found : names(kind).missed);
  if (index < 0) point_.reject(name, line);
  return index >= 0;
}

void GuessBuilder::begin_basis() {
  if (!guess_.basis.empty()) return;
  guess_.basis.assign(model_.columns(), BasisStatus::lower);
  guess_.basis.resize(Stacked(model_).size(), BasisStatus::basic);
  has_status_.resize(guess_.basis.size());
}

void GuessBuilder::set_status(Kind kind, std::string_view name, BasisStatus status,
                              LineNumber line) {
  const int index = find(kind, name);
  if (index < 0 && kind == Kind::row) {
    unknown_rows_.emplace_back(name);
    unknown_statuses_.emplace_back(status, line);
  } else if (const int row = index < 0 ? point_.ranged_row_behind(name) : -1; row >= 0) {
    if (status == BasisStatus::basic) slack_ranges_.push_back(row);
  } else {
    place(kind, index, name, status, line);
  }
}

void GuessBuilder::place_unknown_rows() {
  if (unknown_rows_.empty()) return;
  const std::vector<int> rows = find_unnamed_rows(model_, unknown_rows_, counts_from_one_);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto [status, line] = unknown_statuses_[k];
    const bool is_free = rows[k] >= 0 && !has_status_[model_.columns() + rows[k]];
    place(Kind::row, is_free ? rows[k] : NameTable::absent, unknown_rows_[k], status, line);
  }
}

void GuessBuilder::place(Kind kind, int index, std::string_view name, BasisStatus status,
                         LineNumber line) {
  if (!tally(kind, index, name, line)) return;
  const int j = kind == Kind::row ? model_.columns() + index : index;
  if (has_status_[j]) {
    point_.fail(line,
                (kind == Kind::row ? "the row " : "the column ") + quote(name) + " is given twice");
  }
  has_status_[j] = true;
  guess_.basis[j] = status;
}

void GuessBuilder::set_status(Kind kind, int index, BasisStatus status) {
  guess_.basis[kind == Kind::row ? model_.columns() + index : index] = status;
}

void GuessBuilder::set_dual(std::string_view row, std::string_view number, LineNumber line) {
  const std::optional<Number> dual = parse_number(number);
  if (!dual || std::isinf(dual->value)) {
    point_.fail(line, "the dual of " + quote(row) + " is not a finite number");
  }
  guess_.row_duals.resize(model_.rows());
  if (const int index = find(Kind::row, row); tally(Kind::row, index, row, line)) {
    guess_.row_duals[index] = dual->value;
  }
}

/// Solvers disagree on which side of a one-sided row is "lower", and a bound may have gone since.
void GuessBuilder::rest_on_finite_bounds() {
  const Stacked stacked(model_);
  for (int j = 0; j < std::ssize(guess_.basis); ++j) {
    BasisStatus& status = guess_.basis[j];
    const bool has_lower = stacked.lower(j) > -infinity;
    const bool has_upper = stacked.upper(j) < infinity;
    if (status == BasisStatus::basic || status == BasisStatus::between) continue;
    if (has_lower && has_upper) continue;
    status = has_lower ? BasisStatus::lower : has_upper ? BasisStatus::upper : BasisStatus::between;
  }
}

GuessFile GuessBuilder::finish() && {
  place_unknown_rows();
  for (const int row : slack_ranges_) set_status(Kind::row, row, BasisStatus::basic);
  PointFile point = std::move(point_).finish();
  if (!std::ranges::all_of(point.values, [](double value) { return std::isnan(value); })) {
    guess_.x = std::move(point.values);
  }
  if (std::ranges::any_of(names_, [](const Names& known) { return known.missed > known.found; })) {
    guess_.basis.clear();
    guess_.row_duals.clear();
  }
  rest_on_finite_bounds();
  return {std::move(guess_), std::move(point.warnings)};
}

}  // namespace circuitlp::io
