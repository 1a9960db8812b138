// The end of an elimination, once the nucleus has filled in.
#include <algorithm>
#include <cmath>
#include <utility>

#include "base/linalg/elimination.hpp"
#include "base/linalg/simd.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Subtracts from a column its multiples of the `done` columns of L before it. Each column is
/// `stride` long, a whole number of lanes, and those of L are zero down to their diagonal.
void apply_lower(const double* lower, int done, std::size_t stride, double* column) {
  simd::run_vectorised([=] {
    for (int k = 0; k < done; ++k) {
      const double above = column[k];
      if (std::abs(above) <= tolerance::drop) continue;
      const double* multipliers = lower + k * stride;
      for (std::size_t i = (k + 1) - (k + 1) % simd::width; i < stride; i += simd::width) {
        simd::at(column + i).lanes -= above * simd::at(multipliers + i).lanes;
      }
    }
  });
}

}  // namespace

// Left-looking, with the sparsest columns first and partial pivoting. Row k of the dense block is
// dense_rows_[k], and the pivoted rows come first.
void Elimination::finish_densely(int largest_count) {
  dense_rows_.clear();
  for (int row = 0; row < columns_.rows; ++row) {
    if (slot_of_row_[row] >= 0) continue;
    seen_[row] = static_cast<int>(dense_rows_.size());
    dense_rows_.push_back(row);
  }
  queue_.clear();
  for (int count = 1; count <= largest_count; ++count) {
    for (int column = column_buckets_.first(count); column >= 0;
         column = column_buckets_.next(column)) {
      queue_.push_back(column);
    }
  }
  const int rows = static_cast<int>(dense_rows_.size());
  const std::size_t stride = rows + (-rows & (simd::width - 1));
  dense_.resize(std::max(dense_.size(), stride * std::min(dense_rows_.size(), queue_.size())));

  int done = 0;
  for (const int column : queue_) {
    if (done == rows || should_give_up()) break;
    double* values = dense_.data() + done * stride;
    std::fill_n(values, stride, 0);
    for (const Term& term : active_[column]) values[seen_[term.index]] = term.value;
    apply_lower(dense_.data(), done, stride, values);
    work_ += 2LL * rows + 1LL * done * (rows - done / 2) / 8;

    const double* largest = std::max_element(
        values + done, values + rows, [](double a, double b) { return std::abs(a) < std::abs(b); });
    const double pivot = *largest;
    if (std::abs(pivot) < tolerance::singular) continue;
    const auto place = largest - values;
    for (int k = 0; k <= done; ++k)
      std::swap(dense_[k * stride + done], dense_[k * stride + place]);
    std::swap(dense_rows_[done], dense_rows_[place]);
    seen_[dense_rows_[done]] = done;
    seen_[dense_rows_[place]] = static_cast<int>(place);

    for (int k = 0; k < done; ++k) {
      if (std::abs(values[k]) <= tolerance::drop) continue;
      eliminated_.append(column, {dense_rows_[k], values[k]});
    }
    std::fill_n(values, done + 1, 0);
    active_.open(column, rows - done);
    for (int k = done + 1; k < rows; ++k) {
      values[k] /= pivot;
      active_.place(column, {dense_rows_[k], values[k]});
    }
    record(dense_rows_[done++], column, pivot);
  }
}

}  // namespace circuitlp
