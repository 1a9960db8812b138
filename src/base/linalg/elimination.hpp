#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/link.hpp"
#include "base/linalg/list_pool.hpp"
#include "base/linalg/sparse.hpp"
#include "base/support/watch.hpp"

namespace circuitlp {

/// Sparse Gaussian elimination of a basis: logicals, column singletons and row singletons first,
/// which need no arithmetic, then Markowitz's rule with threshold pivoting on the nucleus,
/// and dense elimination once that has filled in.
///
/// The k-th pivot is called slot k. Rows that are left without a pivot get their logicals, and
/// the columns that are left over are dropped, so the outcome is always a nonsingular basis.
class Elimination {
 public:
  struct Pivot {
    int row;
    int variable;
    double value;
  };

  explicit Elimination(const Columns& columns);

  /// If the watch, which may be null, stops a long elimination, the columns that are left are
  /// dropped.
  void heed(Watch* watch) { watch_ = watch; }

  /// Eliminates any number of distinct variables. A pivot in the nucleus is at least `threshold`
  /// times the largest entry of its column.
  void run(std::span<const int> variables, double threshold);

  [[nodiscard]] std::span<const Pivot> pivots() const { return pivots_; }
  [[nodiscard]] std::span<const int> slot_of_row() const { return slot_of_row_; }
  [[nodiscard]] std::int64_t work() const { return work_; }

  /// Writes B = L U D by column and in slots, with no gaps between the lists. D holds the pivots,
  /// and the unit diagonals of L and U are left out.
  void write_factors(ListPool<Link>& lower, ListPool<Link>& upper) const;

 private:
  /// Doubly linked lists of the active rows, or columns, by their number of entries.
  class Buckets {
   public:
    explicit Buckets(int size) : first_(size + 1), next_(size), previous_(size) {}
    void clear(int largest_count);
    void insert(int item, int count);
    void remove(int item);
    /// Among those with no entries, until it is next inserted.
    void put_aside(int item) {
      remove(item);
      insert(item, 0);
    }
    [[nodiscard]] int first(int count) const { return first_[count]; }
    [[nodiscard]] int next(int item) const { return next_[item]; }

   private:
    Buffer<int> first_;
    Buffer<int> next_;
    Buffer<int> previous_;  ///< -1 - count for the first of a bucket
  };
  struct Choice {
    int row = -1;
    int column = -1;
  };

  [[nodiscard]] std::span<const Term> given(int column) const {
    return {given_.data() + given_start_[column], given_.data() + given_start_[column + 1]};
  }
  void record(int row, int column, double value);
  [[nodiscard]] bool should_give_up();
  void build_pattern();
  void take_column_singletons();
  void take_row_singletons();
  int load_nucleus(int largest_count);
  [[nodiscard]] Choice choose_pivot(int largest_count, double threshold);
  [[nodiscard]] double largest_in(int column);
  void eliminate(Choice pivot);
  [[nodiscard]] Term* find(int column, int row);
  [[nodiscard]] bool is_mapped(int column);
  [[nodiscard]] int* places(int column) {
    return places_.data() + static_cast<std::size_t>(map_of_[column]) * columns_.rows;
  }
  void update_mapped_column(int column, int pivot_row);
  void update_column(int column, int pivot_row);
  void finish_densely(int largest_count);

  const Columns& columns_;
  std::vector<Pivot> pivots_;
  std::vector<int> slot_of_row_;  ///< -1 while the row is active
  int nucleus_begin_ = 0;         ///< in slots
  std::int64_t work_ = 0;
  Watch* watch_ = nullptr;
  std::int64_t next_poll_ = 0;  ///< in work

  // A "column" below is a position in structurals_.
  std::vector<int> structurals_;
  Buffer<Term> given_;  ///< their entries, copied side by side so that they stay in the cache
  Buffer<int> given_start_;
  Buffer<int> column_of_slot_;
  Buffer<int> column_count_;  ///< active entries; negative once pivoted
  Buffer<int> row_count_;     ///< likewise
  Buffer<int> queue_;
  ListPool<int> pattern_;      ///< by row: the columns with an entry
  ListPool<Term> active_;      ///< by column: the nucleus's entries in active rows
  ListPool<Term> eliminated_;  ///< by column: its entries in the nucleus's pivoted rows
  Buffer<double> largest_;     ///< by column; negative when it must be recomputed
  Buffer<int> map_of_;         ///< by column: its map in places_, or -1
  Buffer<int> places_;         ///< maps from a row to its place in a long column, or -1
  int maps_ = 0;
  std::vector<double> factor_;  ///< by row: the pivot column's multiplier, else 0
  std::vector<int> seen_;       ///< by row: the last update that met it
  int updates_ = 0;
  std::int64_t active_entries_ = 0;
  Buffer<double> dense_;  ///< the rest of the nucleus, by column
  std::vector<int> dense_rows_;
  PackedVector multipliers_;
  Buckets row_buckets_;
  Buckets column_buckets_;
};

}  // namespace circuitlp
