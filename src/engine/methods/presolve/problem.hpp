#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/list_pool.hpp"
#include "base/linalg/sparse.hpp"
#include "base/model/tolerances.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp::presolve {

/// a + b, or 0 if that is rounding error.
inline double sum_or_zero(double a, double b) {
  return std::abs(a + b) < tolerance::presolve_cancellation * std::abs(b) ? 0 : a + b;
}

/// A model to be minimised, as it shrinks. Each change puts the rows and columns that it touches
/// on a list of those to be looked at again.
class Problem {
 public:
  struct Entry {
    int row;
    int column;
    double value;  ///< 0 once it is gone
  };
  /// A row or a column.
  struct Line {
    double lower = 0;
    double upper = 0;
    int size = 0;
    bool alive = true;
    bool listed = true;
    bool has_slack = false;  ///< a row that has been tried for one
  };
  /// One end of the range of a row's sum, given the columns' bounds.
  struct Extreme {
    double finite = 0;
    double size = 0;  ///< of the finite terms
    int infinite = 0;
  };
  struct Activity {
    Extreme least;
    Extreme most;
    double largest_entry = 0;
    bool known = false;
  };

  Problem(const Model& model, bool with_cost);

  /// Positions in `entries`. They last until an entry is added.
  [[nodiscard]] std::span<const int> row(int i) { return live(by_row_, i, rows[i].size); }
  [[nodiscard]] std::span<const int> column(int j) { return live(by_column_, j, columns[j].size); }
  /// Copies, which leave out one column or row, and last until the next of their kind.
  std::span<const Term> row_terms(int i, int but_column = -1);
  std::span<const Term> column_terms(int j, int but_row = -1);
  /// The position of an entry, or -1.
  [[nodiscard]] int find(int i, int j);

  [[nodiscard]] const Activity& activity(int i);
  /// Whether activity() would cost little.
  [[nodiscard]] bool is_activity_at_hand(int i) const {
    return activities_[i].known || rows[i].size <= 40;
  }

  void remove_row(int i);
  void remove_column(int j);
  void add_to_entry(int i, int j, double value);
  void shift_row(int i, double by);
  void add_to_cost(int j, double value);
  void set_column_bounds(int j, double lower, double upper);
  void set_row_bounds(int i, double lower, double upper);

  void list_all_columns();

  /// What is left, with the variable of z that each of its variables was.
  [[nodiscard]] Model remainder(std::vector<int>& origin);

  std::vector<Entry> entries;
  std::vector<Line> rows;
  std::vector<Line> columns;
  std::vector<double> cost;
  std::vector<int> listed_rows;
  std::vector<int> listed_columns;
  std::int64_t work = 0;  ///< entries touched

 private:
  std::span<const int> live(ListPool<int>& lists, int list, int size);
  void remove_entry(Entry& entry);
  void list_row(int i);
  void list_column(int j);

  ListPool<int> by_row_;
  ListPool<int> by_column_;
  std::vector<Activity> activities_;
  std::vector<Term> row_copy_;
  std::vector<Term> column_copy_;
};

}  // namespace circuitlp::presolve
