#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "base/model/blocked.hpp"

namespace circuitlp {

/// The rules that a Reduction applied, in order, from which come the duals of the rows that went.
class ReductionLog {
 public:
  enum class Rule : std::uint8_t { merged, forced, parallel };
  /// merged: `row` gave g_variable = factor * g_other.
  /// forced: `row` fixed `variable`; `other` is the bit that blocked every term, if any did.
  /// parallel: factor times the row `other` was subtracted from `row`.
  struct Record {
    Rule rule;
    int row;
    int variable;
    int other;
    double factor;
    double entry;  ///< of `variable` in `row`
  };

  ReductionLog() = default;
  /// `columns` and `cost` are by variable of z, as they were when it went or the reduction ended.
  /// Only the variables that the records name need a column.
  ReductionLog(std::vector<Record> records, Columns columns, std::vector<double> cost)
      : records_(std::move(records)), columns_(std::move(columns)), cost_(std::move(cost)) {}

  /// Given y on the surviving rows and 0 elsewhere, fills in the removed rows, so that each reduced
  /// cost lands on a bound that is tight at the point where the variables are blocked like this.
  ///
  /// `is_basic`, by variable of z, holds a basis of the surviving rows and the logicals of the
  /// others. It becomes the basis that has those duals.
  void complete(std::span<double> y, std::span<std::uint8_t> is_basic,
                std::span<const Blocked> blocked) const;

 private:
  /// Returns the variable that is left without a reduced cost.
  int undo_forcing(std::span<const Record> records, std::span<double> y, std::span<double> d) const;
  [[nodiscard]] double reduced_cost(int variable, std::span<const double> y) const;

  std::vector<Record> records_;
  Columns columns_;
  std::vector<double> cost_;
};

}  // namespace circuitlp
