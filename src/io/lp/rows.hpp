#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/common/model_builder.hpp"
#include "io/text/name_table.hpp"

namespace circuitlp::io {

/// A linear expression in which repeated terms are summed.
class LpExpression {
 public:
  struct Term {
    int column = 0;
    Number coefficient;
  };

  explicit LpExpression(bool exact) : exact_(exact) {}

  void clear();
  void add_term(int column, const Number& coefficient);
  void add_constant(const Number& constant) { constant_ = add(constant_, constant, exact_); }

  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] const Number& constant() const { return constant_; }

 private:
  bool exact_;
  std::vector<Term> terms_;
  std::vector<std::size_t> places_;  ///< by column: its place in terms_, if it is found there
  Number constant_;
};

/// A constraint as it was written: lower <= expression <= upper.
struct LpConstraint {
  std::string label;
  std::optional<Number> lower;
  std::optional<Number> upper;
  LineNumber line = 0;
  bool after_range_comment = false;
};

/// Turns the constraints of an LP file into rows.
class LpRows {
 public:
  LpRows(const LineReader& lines, ModelBuilder& builder) : lines_(lines), builder_(builder) {}

  void add_row(const LpConstraint& constraint, const LpExpression& expression);
  /// Calls the rows that have no label r1, r2, ... by their place, unless a label took that name.
  void name_the_rest();

 private:
  [[nodiscard]] bool completes_last_row(const LpConstraint& constraint,
                                        const LpExpression& expression) const;

  const LineReader& lines_;
  ModelBuilder& builder_;
  NameTable labels_;
  std::vector<LpExpression::Term> last_terms_;
};

}  // namespace circuitlp::io
