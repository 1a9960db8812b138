#include "base/rational/rational_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/model/stacked.hpp"
#include "base/rational/linear_system.hpp"
#include "base/support/text.hpp"

namespace circuitlp::exact {
namespace {

using Place = Literal::Field;

/// A literal that is a sum was rounded term by term, so it may be this far from its double, over
/// 1 + its size.
constexpr double literal_rounding = 1e-15;

std::optional<Rational> exact_bound(double bound) {
  if (std::isinf(bound)) return {};
  return from_double(bound);
}

Rational value_of(const Literal& literal, const Model& model) {
  const Place field = literal.field;
  const bool of_row = field == Place::row_lower || field == Place::row_upper;
  const bool has_row = of_row || field == Place::matrix;
  const bool has_column = !of_row && field != Place::offset;
  if ((has_row && (literal.row < 0 || literal.row >= model.rows())) ||
      (has_column && (literal.column < 0 || literal.column >= model.columns()))) {
    throw InputError(fmt::format("a literal is at row {} and column {}, outside the model",
                                 literal.row, literal.column));
  }
  Rational sum;
  for (const std::string& term : literal.terms) {
    const std::optional<Rational> value = parse_rational(term);
    if (!value) throw InputError(fmt::format("the literal '{}' is not a number", printable(term)));
    sum += *value;
  }
  return sum;
}

}  // namespace

RationalModel::RationalModel(const Model& model) : model_(model) {
  const Stacked stacked(model);
  for (int j = 0; j < size(); ++j) {
    lower_.push_back(exact_bound(stacked.lower(j)));
    upper_.push_back(exact_bound(stacked.upper(j)));
    cost_.push_back(from_double(j < columns() ? model.cost[j] : 0));
  }
  offset_ = from_double(model.offset);
  std::vector<Sparse<Rational>> matrix(columns());
  for (int j = 0; j < columns(); ++j) {
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      matrix[j].push_back({model.matrix.index[k], from_double(model.matrix.value[k])});
    }
  }
  for (const Literal& literal : model.literals) apply(literal, matrix);
  clear_denominators(matrix);
  for (int j = 0; j < size(); ++j) {
    weight_.push_back(is_fixed(j) ? 0 : (lower_[j] ? 1 : 0) + (upper_[j] ? 1 : 0));
  }
}

void RationalModel::apply(const Literal& literal, std::vector<Sparse<Rational>>& matrix) {
  const Rational value = value_of(literal, model_);
  const auto present = [](std::optional<Rational>& bound) { return bound ? &*bound : nullptr; };
  Rational* const number = [&]() -> Rational* {
    switch (literal.field) {
      case Place::cost:
        return &cost_[literal.column];
      case Place::offset:
        return &offset_;
      case Place::column_lower:
        return present(lower_[literal.column]);
      case Place::column_upper:
        return present(upper_[literal.column]);
      case Place::row_lower:
        return present(lower_[columns() + literal.row]);
      case Place::row_upper:
        return present(upper_[columns() + literal.row]);
      case Place::matrix:
        break;
    }
    Sparse<Rational>& entries = matrix[literal.column];
    const auto place = std::ranges::find(entries, literal.row, &Entry<Rational>::index);
    if (place != entries.end()) return &place->value;
    entries.push_back({literal.row, 0});
    return &entries.back().value;
  }();
  if (number != nullptr &&
      to_double(abs(value - *number)) <= literal_rounding * (1 + std::abs(to_double(*number)))) {
    *number = value;
  } else if (warnings_.empty()) {
    warnings_.push_back(
        fmt::format("an exact number near {} does not agree with the model's value in its place, "
                    "so the model's value is used, as for any other such number",
                    to_double(value)));
  }
}

void RationalModel::clear_denominators(const std::vector<Sparse<Rational>>& matrix) {
  multiplier_.assign(rows(), 1);
  for (const Sparse<Rational>& entries : matrix) {
    for (const auto& [row, value] : entries) {
      if (value.get_den() != 1) multiplier_[row] = lcm(multiplier_[row], value.get_den());
    }
  }
  equations_.resize(size());
  for (int j = 0; j < columns(); ++j) {
    for (const auto& [row, value] : matrix[j]) {
      if (value == 0) continue;
      equations_[j].push_back({row, multiplier_[row] / value.get_den() * value.get_num()});
    }
  }
  for (int row = 0; row < rows(); ++row) {
    equations_[columns() + row].push_back({row, -multiplier_[row]});
  }
}

Rational RationalModel::objective(std::span<const Rational> z) const {
  Rational sum = offset_;
  for (int j = 0; j < columns(); ++j) {
    if (cost_[j] != 0 && z[j] != 0) sum += cost_[j] * z[j];
  }
  return sum;
}

int RationalModel::excess(int j, const Rational& value) const {
  if (lower_[j] && value < *lower_[j]) return -1;
  return upper_[j] && value > *upper_[j] ? 1 : 0;
}

std::vector<Rational> RationalModel::values(std::span<const Rational> x) const {
  const Fractions common(x);
  std::vector<Integer> sums(rows());
  for (int j = 0; j < columns(); ++j) {
    for (const auto& [row, value] : column(j)) add_product(sums[row], value, common.numerators[j]);
  }
  std::vector<Rational> z(x.begin(), x.end());
  for (int row = 0; row < rows(); ++row) {
    z.push_back(ratio(sums[row], multiplier_[row] * common.denominator));
  }
  return z;
}

Sparse<Rational> RationalModel::change(const Sparse<Integer>& g) const {
  struct Product {
    int row;
    const Integer* entry;
    const Integer* rate;
  };
  std::vector<Product> products;
  Sparse<Rational> z;
  for (const auto& [j, rate] : g) {
    z.push_back({j, Rational(rate)});
    for (const auto& [row, value] : column(j)) products.push_back({row, &value, &rate});
  }
  std::ranges::sort(products, {}, &Product::row);
  Integer sum;
  for (auto next = products.begin(); next != products.end(); sum = 0) {
    const int row = next->row;
    for (; next != products.end() && next->row == row; ++next) {
      add_product(sum, *next->entry, *next->rate);
    }
    if (sum != 0) z.push_back({columns() + row, ratio(sum, multiplier_[row])});
  }
  return z;
}

Rational RationalModel::norm(const Sparse<Rational>& change) const {
  Rational sum;
  for (const auto& [j, value] : change) {
    if (weight(j) > 0) sum += abs(value) * weight(j);
  }
  return sum;
}

Rational RationalModel::gain(const Sparse<Rational>& change) const {
  Rational sum;
  for (const auto& [j, value] : change) {
    if (cost_[j] != 0) sum += cost_[j] * value;
  }
  return sum;
}

std::vector<Sparse<Integer>> RationalModel::kernel(std::span<const int> of_columns,
                                                   std::span<const int> of_rows, int most,
                                                   Watch& watch) const {
  std::vector<Sparse<Integer>> entries(of_columns.size());
  IntegerMatrix matrix{static_cast<int>(of_rows.size()), {}};
  for (std::size_t k = 0; k < of_columns.size(); ++k) {
    for (const auto& [row, value] : column(of_columns[k])) {
      const auto place = std::ranges::lower_bound(of_rows, row);
      if (place == of_rows.end() || *place != row) continue;
      entries[k].push_back({static_cast<int>(place - of_rows.begin()), value});
    }
    matrix.columns.push_back(&entries[k]);
  }
  std::vector<Sparse<Integer>> vectors = exact::kernel(matrix, most, watch);
  for (Sparse<Integer>& vector : vectors) {
    for (auto& entry : vector) entry.index = of_columns[entry.index];
  }
  return vectors;
}

std::optional<std::string> RationalModel::line(Watch& watch) const {
  std::vector<int> free_columns;
  std::vector<int> bounded_rows;
  for (int j = 0; j < size(); ++j) {
    if (j < columns() && is_free(j)) free_columns.push_back(j);
    if (j >= columns() && !is_free(j)) bounded_rows.push_back(j - columns());
  }
  const std::vector<Sparse<Integer>> lines = kernel(free_columns, bounded_rows, 1, watch);
  if (lines.empty()) return {};
  const auto others = lines[0].size() - 1;
  return fmt::format(
      "the polyhedron contains a line, and circuits need one that does not: no constraint notices "
      "when the free column {} moves{}",
      printable(model_.column_name(lines[0][0].index)),
      others == 0 ? "" : fmt::format(" with {} other{}", others, others == 1 ? "" : "s"));
}

}  // namespace circuitlp::exact
