#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/cholesky/factor.hpp"
#include "base/linalg/sparse.hpp"
#include "base/support/watch.hpp"

namespace circuitlp::barrier {

/// Solves A T A' y = b, for a matrix that stays and a positive diagonal T that changes.
///
/// A dense column would fill A T A' in. So it is left out of that product, and gets an unknown and
/// an equation of its own, a'y - u / t = 0. The system is then quasi-definite.
class NormalEquations {
 public:
  /// Plans the factorisation, and takes no memory for it yet. `columns` must outlive it.
  explicit NormalEquations(const Columns& columns);

  /// Nothing if the factor would take too much memory or time. Nothing else may then be called.
  [[nodiscard]] const std::optional<cholesky::Ordering>& ordering() const { return ordering_; }
  /// Those that form the matrix.
  [[nodiscard]] double products() const { return products_; }

  /// With `shift` added to the diagonal. Returns false if the watch has stopped it.
  [[nodiscard]] bool factorize(std::span<const double> t, double shift, int threads, Watch& watch);
  /// In place. Rounding, and rows that depend on others, can leave a residual.
  void solve(std::span<double> b);

 private:
  /// An entry of a sparse column, which gives its row's column of the matrix the rest of it.
  struct Tail {
    int variable;
    int begin;  ///< in sorted_.terms
  };

  [[nodiscard]] bool is_dense(int j) const { return std::ssize(columns_[j]) > longest_; }
  void lay_out();

  const Columns& columns_;
  int longest_;            ///< of the columns that are not dense
  cholesky::Graph graph_;  ///< of the rows, and then the dense columns
  std::optional<cholesky::Ordering> ordering_;
  double products_ = 0;

  // These are indexed as the factor is.
  std::optional<cholesky::Factor> factor_;
  Columns sorted_;  ///< the sparse columns, with their rows in order
  std::vector<int> tail_start_;
  std::vector<Tail> tails_;
  Columns border_;          ///< the dense columns' entries, each in the earlier of its two columns
  std::vector<int> dense_;  ///< the variable, or -1 for a row
  std::vector<double> unknowns_;
};

}  // namespace circuitlp::barrier
