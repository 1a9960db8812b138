#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// A basic solution of a model that is to be minimised.
struct Solution {
  std::vector<double> x;
  std::vector<double> y;   ///< row duals
  std::vector<int> basis;  ///< in variables of z
};

/// The reductions of a presolve, in the order in which they were made, and how to undo each.
class Postsolve {
 public:
  enum class Rule : std::uint8_t {
    fixed,        ///< `column` was set to `lower`; terms: the column
    forcing,      ///< `row` could be met only with every column on a bound; terms: the row
    tightened,    ///< `row` gave `column` these bounds; terms: the row's other entry, if any
    substituted,  ///< `row`, equal to `lower`, gave `column`; terms: the row, then the column
    slack,        ///< `column` was in `row` alone, whose bounds took it in; terms: the row
    absorbed,     ///< `column` can always meet `row` at no cost; terms: the row
    parallel,     ///< `row` was `entry` times the row `column`, and gave it these bounds
    twin,         ///< `column` was `entry` times the column `row`, which took it in
  };
  struct Record {
    Rule rule;
    int row = -1;
    int column = -1;
    double entry = 0;  ///< of the column in the row; for `forcing`, 1 at the upper bound, or -1
    double cost = 0;
    double lower = 0;  ///< of the row, or those that were given, which are infinite if none was
    double upper = 0;
    double column_lower = 0;  ///< for a rule that gives bounds, those that result
    double column_upper = 0;
    int begin = 0;  ///< the terms, which leave out the entry itself
    int middle = 0;
    int end = 0;
  };

  Postsolve(int columns, int rows) : columns_(columns), rows_(rows) {}

  void push(Record record, std::span<const Term> terms = {}, std::span<const Term> more = {});
  [[nodiscard]] std::size_t size() const { return records_.size(); }
  /// By variable of the reduced model's z, its variable in the whole one.
  std::vector<int> origin;

  /// A point of the whole model as one of the reduced one, which has this many columns.
  [[nodiscard]] std::vector<double> carry(std::vector<double> x, int columns) const;
  /// The whole model's solution from that of the reduced one.
  [[nodiscard]] Solution undo(const Model& reduced, const Solution& solution) const;
  /// The same for any feasible point, for any prices, and for Farkas multipliers.
  [[nodiscard]] std::vector<double> undo_point(const Model& reduced, std::vector<double> x) const;
  [[nodiscard]] std::vector<double> undo_prices(const Model& reduced, std::vector<double> y) const {
    return undo_multipliers(reduced, std::move(y), Kind::prices);
  }
  [[nodiscard]] std::vector<double> undo_farkas(const Model& reduced, std::vector<double> y) const {
    return undo_multipliers(reduced, std::move(y), Kind::farkas);
  }

 private:
  class Undoing;
  /// With the last two the values mean nothing, and with the last the costs count as 0.
  enum class Kind : std::uint8_t { basic, prices, farkas };

  [[nodiscard]] std::vector<double> undo_multipliers(const Model& reduced, std::vector<double> y,
                                                     Kind kind) const;

  int columns_;
  int rows_;
  std::vector<Record> records_;
  std::vector<Term> terms_;
};

}  // namespace circuitlp
