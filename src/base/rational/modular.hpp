#pragma once

#include <cstdint>
#include <vector>

#include "base/rational/numbers.hpp"

namespace circuitlp::exact {

using Residue = std::uint64_t;

/// Arithmetic modulo a prime of 62 bits, by Montgomery's method. A *factor* is a residue times
/// 2^64: a factor times a residue is a residue, and a factor times a factor is a factor.
class Field {
 public:
  /// Each attempt has another prime.
  explicit Field(int attempt);

  [[nodiscard]] Residue prime() const { return prime_; }
  [[nodiscard]] Residue residue(const Integer& value) const {
    return mpz_fdiv_ui(value.get_mpz_t(), prime_);
  }
  [[nodiscard]] Residue factor(Residue value) const { return times(square_, value); }
  [[nodiscard]] Residue times(Residue factor, Residue value) const {
    const __uint128_t product = static_cast<__uint128_t>(factor) * value;
    const __uint128_t multiple =
        static_cast<__uint128_t>(static_cast<Residue>(product) * inverse_) * prime_;
    return minus(static_cast<Residue>(product >> 64), static_cast<Residue>(multiple >> 64));
  }
  [[nodiscard]] Residue minus(Residue left, Residue right) const {
    return left - right + (left < right ? prime_ : 0);
  }
  /// Of a factor that is not 0, as a factor.
  [[nodiscard]] Residue reciprocal(Residue factor) const;

 private:
  Residue prime_;
  Residue inverse_;  ///< of the prime, modulo 2^64
  Residue one_;      ///< 2^64 modulo the prime
  Residue square_;   ///< 2^128 modulo the prime
};

/// Some columns of a matrix of integers, which belong to the caller.
struct IntegerMatrix {
  int rows = 0;
  std::vector<const Sparse<Integer>*> columns;
};

/// A sparse LU factorisation modulo a prime, of a matrix of any shape.
///
/// The pivots' rows and columns form a submatrix that is nonsingular over the rationals too. It
/// has the whole rank unless the prime is unlucky, so a caller that relies on a column being
/// dependent must check that exactly, and try another prime if it is not.
class ModularLu {
 public:
  /// The first `preferred` columns are pivoted before any other.
  ModularLu(const IntegerMatrix& matrix, int preferred, Field field, Watch& watch);

  [[nodiscard]] const Field& field() const { return field_; }
  [[nodiscard]] int rank() const { return static_cast<int>(pivots_.size()); }
  [[nodiscard]] bool has_row(int row) const { return has_row_[row]; }
  [[nodiscard]] bool has_column(int column) const { return has_column_[column]; }

  /// Solves with the pivots' submatrix, or with its transpose. The right side is used up, and only
  /// the pivots' entries of the solution are written.
  void solve(std::vector<Residue>& by_row, std::vector<Residue>& by_column) const;
  void solve_transposed(std::vector<Residue>& by_column, std::vector<Residue>& by_row) const;

 private:
  class Elimination;
  struct Pivot {
    int row = 0;
    int column = 0;
    Residue reciprocal = 0;
    Sparse<Residue> lower;  ///< by row, the multiples of the pivot's row that were subtracted
    Sparse<Residue> upper;  ///< by column, the rest of that row
  };

  Field field_;
  std::vector<Pivot> pivots_;
  std::vector<bool> has_row_;
  std::vector<bool> has_column_;
};

}  // namespace circuitlp::exact
