#pragma once

#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp {

/// For each row, the few columns that would gain the most, or lose the least. The best of all the
/// columns would crowd into a few rows.
class Shortlist {
 public:
  /// `matrix` must outlive it. Each row has so many places.
  Shortlist(const SparseMatrix& matrix, int places);

  /// The column takes the place of the weakest one in any of its rows, if it is better. So the best
  /// one that is offered is always on the list.
  void offer(int column, double gain) {
    int weakest = matrix_.rows;  // a row for the columns that have none
    double least = matrix_.start[column] == matrix_.start[column + 1] ? least_[weakest] : gain;
    for (int k = matrix_.start[column]; k < matrix_.start[column + 1]; ++k) {
      if (least_[matrix_.index[k]] < least) least = least_[weakest = matrix_.index[k]];
    }
    if (least < gain) insert(weakest, {column, gain});
  }
  /// Adds the columns on the list.
  void append_to(std::vector<int>& columns) const;

 private:
  void insert(int row, Term column);

  const SparseMatrix& matrix_;
  std::size_t places_;
  std::vector<double> least_;  ///< by row: the gain of its weakest column
  std::vector<Term> heaps_;    ///< one after another, each with that column first
};

}  // namespace circuitlp
