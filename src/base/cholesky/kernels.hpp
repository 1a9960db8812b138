#pragma once

#include <cstddef>
#include <span>

// The dense work of a factorisation. It uses fused multiply-add where the processor has that, so
// its rounding is the same from run to run, but not from one kind of processor to another.
namespace circuitlp::cholesky {

/// A matrix that is stored column by column, with nothing between them.
template <class Number>
struct Block {
  Number* values;
  int height;
  int width;

  [[nodiscard]] Number* column(int j) const {
    return values + static_cast<std::ptrdiff_t>(j) * height;
  }
};

/// With S the rows of `source` from `first` on, subtracts the first `count` columns of S D S' from
/// the target, at least on and below the diagonal. Row i of S is row place[i] there, and likewise
/// the columns. `scratch` has room for the square of the widest panel.
void subtract_product(Block<const double> source, const double* pivots, int first, int count,
                      const int* place, Block<double> target, double* scratch);

/// Factorises the square top of the block as L D L', and leaves L in the block and D in `pivots`.
/// Those come in with their signs, and the size below which they are rounding error. Such a pivot
/// is made huge, which leaves its row out of the system.
void factorize_block(Block<double> block, double* pivots, double* scratch);

/// Solves with the block's columns of L, for a vector that has an entry for each of its rows.
void solve_forward(Block<const double> block, double* x);
/// The same with their transpose, which changes only the first `width` entries.
void solve_backward(Block<const double> block, double* x);

}  // namespace circuitlp::cholesky
