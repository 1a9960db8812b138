#include "linalg/units.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "model/tolerances.hpp"

namespace circuitlp {
namespace {

/// The sizes of the nonzeros in one row or column.
struct Spread {
  double least = infinity;
  double most = 0;

  void add(double size) {
    if (size == 0) return;
    least = std::min(least, size);
    most = std::max(most, size);
  }
  [[nodiscard]] double top() const { return most == 0 ? 1 : power_of_two(most); }
  [[nodiscard]] double middle() const {
    return most == 0 ? 1 : power_of_two(std::sqrt(least) * std::sqrt(most));
  }
};

/// Divides each row, then each column, by a measure of its entries. Returns the largest
/// ratio that is left between two entries of a column.
double balance(const SparseMatrix& matrix, double (Spread::*measure)() const,
               std::vector<double>& unit) {
  std::vector<Spread> rows(matrix.rows);
  for (int j = 0; j < matrix.columns; ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      rows[matrix.index[k]].add(std::abs(matrix.value[k]) * unit[j]);
    }
  }
  std::vector<double> row_factor(matrix.rows);
  for (int i = 0; i < matrix.rows; ++i) {
    unit[matrix.columns + i] = (rows[i].*measure)();
    row_factor[i] = 1 / unit[matrix.columns + i];
  }
  double ratio = 1;
  for (int j = 0; j < matrix.columns; ++j) {
    Spread column;
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      column.add(std::abs(matrix.value[k]) * row_factor[matrix.index[k]]);
    }
    unit[j] = 1 / (column.*measure)();
    ratio = std::max(ratio, column.most / column.least);
  }
  return ratio;
}

}  // namespace

double power_of_two(double size) {
  constexpr std::uint64_t exponent_bits = 0x7ff0'0000'0000'0000;
  const double moderate = std::clamp(size, 0x1p-500, 0x1p500);
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(moderate) & exponent_bits);
}

std::vector<double> balanced_units(const SparseMatrix& matrix) {
  constexpr int most_passes = 30;
  std::vector<double> unit(matrix.columns + matrix.rows, 1);
  double before = infinity;
  for (int pass = 0; pass < most_passes; ++pass) {
    const double ratio = balance(matrix, &Spread::middle, unit);
    if (ratio <= tolerance::balanced_ratio || ratio >= before) break;
    before = ratio;
  }
  balance(matrix, &Spread::top, unit);
  return unit;
}

SparseMatrix in_units(SparseMatrix matrix, std::span<const double> unit) {
  for (int j = 0; j < matrix.columns; ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      matrix.value[k] = matrix.value[k] / unit[matrix.columns + matrix.index[k]] * unit[j];
    }
  }
  return matrix;
}

}  // namespace circuitlp
