#include "io/lp/rows.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/words.hpp"

namespace circuitlp::io {

void LpExpression::clear() {
  terms_.clear();
  constant_ = {};
}

void LpExpression::add_term(int column, const Number& coefficient) {
  if (static_cast<std::size_t>(column) >= places_.size()) places_.resize(column + 1);
  std::size_t& place = places_[column];
  if (place < terms_.size() && terms_[place].column == column) {
    terms_[place].coefficient = add(terms_[place].coefficient, coefficient, exact_);
  } else {
    place = terms_.size();
    terms_.push_back({column, coefficient});
  }
}

bool LpRows::completes_last_row(const LpConstraint& constraint,
                                const LpExpression& expression) const {
  const Model& model = builder_.model();
  if (!constraint.after_range_comment || constraint.lower || model.rows() == 0) return false;
  const auto same = [](const LpExpression::Term& left, const LpExpression::Term& right) {
    return left.column == right.column && left.coefficient == right.coefficient;
  };
  return model.row_upper.back() == infinity &&
         std::equal(last_terms_.begin(), last_terms_.end(), expression.terms().begin(),
                    expression.terms().end(), same);
}

void LpRows::add_row(const LpConstraint& constraint, const LpExpression& expression) {
  if (!constraint.label.empty()) {
    if (labels_.find(constraint.label) != NameTable::absent) {
      lines_.fail_at(constraint.line, "the row " + quote(constraint.label) + " is declared twice");
    }
    labels_.add(constraint.label);
  }
  if (!completes_last_row(constraint, expression)) {
    const int row = builder_.add_row(constraint.label);
    for (const auto& [column, coefficient] : expression.terms()) {
      builder_.add_entry(row, column, coefficient);
    }
    last_terms_ = expression.terms();
  }
  const auto set = [&](Field field, const Number& side) {
    const Number bound = std::abs(side.value) >= file_infinity
                             ? side
                             : add(side, -expression.constant(), builder_.exact());
    builder_.set_bound(field, builder_.model().rows() - 1, bound, constraint.line);
  };
  if (constraint.lower) set(Field::row_lower, *constraint.lower);
  if (constraint.upper) set(Field::row_upper, *constraint.upper);
}

void LpRows::name_the_rest() {
  for (int row = 0; row < builder_.model().rows(); ++row) {
    if (!builder_.model().row_names[row].empty()) continue;
    builder_.rename_row(row, labels_.unused("r" + std::to_string(row + 1)));
  }
}

}  // namespace circuitlp::io
