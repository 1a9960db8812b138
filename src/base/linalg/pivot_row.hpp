#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// alpha = rho'[A -I] over the listed variables, which are meant to be those that could enter the
/// basis. It keeps the matrix by rows, with the entries of listed variables first in each row.
class PivotRow {
 public:
  struct Entry {
    int variable;
    int term;  ///< its position in Columns::terms
    double value;
  };

  /// Starts with every variable listed. alpha() has `padded_size` places.
  PivotRow(const Columns& columns, int padded_size);

  void set_listed(int variable, bool listed) {
    if ((listed_[variable] != 0) != listed) relist(variable, listed);
  }

  /// The caller must have zeroed alpha() again since the last call.
  void compute(const PackedVector& rho);
  /// Moves the significant entries of alpha() into `entries`, and leaves it zero.
  void take(PackedVector& entries);
  /// Zeroes alpha(), for a caller who has no use for it.
  void clear() {
    if (dense_) return std::fill(alpha_.begin(), alpha_.end(), 0);
    for (const int place : support()) alpha_[place] = 0;
  }

  [[nodiscard]] double* alpha() { return alpha_.data(); }
  /// Whether so many places were touched that support() was not kept.
  [[nodiscard]] bool dense() const { return dense_; }
  /// The places touched. Each comes once for every row that touched it.
  [[nodiscard]] std::span<const int> support() const {
    return {support_.data(), static_cast<std::size_t>(terms_)};
  }
  /// The entries of the matrix that went into alpha.
  [[nodiscard]] std::int64_t terms() const { return terms_; }
  /// A whole row of [A -I].
  [[nodiscard]] std::span<const Entry> entries(int row) const {
    return {entries_.data() + rows_[row].begin, entries_.data() + rows_[row].end};
  }
  /// [A -I] v over all the variables, by row.
  void multiply(std::span<const double> v, PackedVector& product) const;

  /// Nonzeros touched so far.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Row {
    int begin;
    int listed_end;
    int end;
  };

  void relist(int variable, bool listed);

  const Columns& columns_;
  std::vector<Row> rows_;
  Buffer<Entry> entries_;
  Buffer<int> place_of_term_;
  std::vector<std::uint8_t> listed_;
  Aligned<double> alpha_;
  Buffer<int> support_;
  std::int64_t terms_ = 0;
  bool dense_ = false;
  std::int64_t work_ = 0;
};

}  // namespace circuitlp
