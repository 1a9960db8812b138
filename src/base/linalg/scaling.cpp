#include "base/linalg/scaling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include "base/linalg/balance.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// A column of entries that are tiny beside their rows stays tiny. Magnified, it would look like
/// any other, and be given a value of 1e70 where it is not needed at all.
constexpr double most_column_scale = 1e6;
/// The scatter of a model whose units are wild. That of Netlib's is under 30, and random powers of
/// two up to 2^8 on its rows and columns add 48.
constexpr double wild_scatter = 40;
constexpr int least_spare_entries = 16;

/// The least and greatest magnitudes in a row or a column.
struct Spread {
  double least = std::numeric_limits<double>::infinity();
  double greatest = 0;

  void add(double magnitude) {
    least = std::min(least, magnitude);
    greatest = std::max(greatest, magnitude);
  }
  /// The scale that centres them on 1. Entries far below the greatest are mostly residue of the
  /// modeller's arithmetic, and do not pull.
  [[nodiscard]] double centring() const {
    return greatest == 0 ? 1 : 1 / (greatest * std::sqrt(std::max(least / greatest, 1e-8)));
  }
};

double nearest_power_of_two(double value) { return power_of_two(value * 1.4142); }

int exponent_of(double value) {
  return static_cast<int>(std::bit_cast<std::uint64_t>(std::abs(value)) >> 52U) - 1023;
}

Scales no_scales(const Columns& columns) {
  return {std::vector<double>(columns.rows, 1), std::vector<double>(columns.variables(), 1)};
}

/// The variance of the binary exponents of some numbers.
class Scatter {
 public:
  void add(double value) {
    const std::int64_t exponent = exponent_of(value);
    ++count_;
    sum_ += exponent;
    squares_ += exponent * exponent;
  }
  [[nodiscard]] double variance() const {
    const auto count = static_cast<double>(count_);
    const double mean = static_cast<double>(sum_) / count;
    return static_cast<double>(squares_) / count - mean * mean;
  }

 private:
  std::int64_t count_ = 0;
  std::int64_t sum_ = 0;
  std::int64_t squares_ = 0;
};

double scatter(std::span<const double> values) {
  Scatter all;
  for (const double value : values) all.add(value);
  return all.variance();
}

/// Of the scaled entries.
double scatter(const Columns& columns, const Scales& scales) {
  Scatter all;
  for (int j = 0; j < columns.variables(); ++j) {
    for (const auto [row, value] : columns[j]) all.add(scales.row[row] * value * scales.column[j]);
  }
  return all.variance();
}

/// Geometric-mean scaling from these scales of the columns. Then each column's largest entry is
/// brought to 1.
Scales centred(const Columns& columns, const std::vector<double>& first) {
  const int count = columns.variables();
  Scales scales = no_scales(columns);
  const auto spread_of = [&](int j) {
    Spread spread;
    for (const auto [row, value] : columns[j]) spread.add(std::abs(value) * scales.row[row]);
    return spread;
  };
  constexpr int rounds = 2;
  std::vector<Spread> rows(columns.rows);
  for (int round = 0; round < rounds; ++round) {
    std::ranges::fill(rows, Spread{});
    for (int j = 0; j < count; ++j) {
      const double scale =
          std::min(round == 0 ? first[j] : spread_of(j).centring(), most_column_scale);
      for (const auto [row, value] : columns[j]) rows[row].add(std::abs(value) * scale);
    }
    std::ranges::transform(rows, scales.row.begin(), &Spread::centring);
  }
  for (double& scale : scales.row) scale = nearest_power_of_two(scale);
  for (int j = 0; j < count; ++j) {
    const double greatest = spread_of(j).greatest;
    scales.column[j] =
        greatest == 0 ? 1 : nearest_power_of_two(std::min(1 / greatest, most_column_scale));
  }
  return scales;
}

}  // namespace

double power_of_two(double size) {
  constexpr std::uint64_t exponent_bits = 0x7ff0'0000'0000'0000;
  const double moderate = std::clamp(size, 0x1p-500, 0x1p500);
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(moderate) & exponent_bits);
}

double typical_magnitude(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) {
    if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
  }
  std::int64_t exponents = 0;
  std::int64_t count = 0;
  for (const double value : values) {
    if (!(std::abs(value) > tolerance::negligible * largest && std::isfinite(value))) continue;
    exponents += exponent_of(value);
    ++count;
  }
  return count == 0 ? 1
                    : std::ldexp(1.0, std::clamp(static_cast<int>(exponents / count), -1000, 500));
}

std::optional<Scales> scales_for_wild_units(const Columns& columns) {
  const Scales none = no_scales(columns);
  // Each scale can fit one entry, so only the spare ones are evidence of units.
  const int spare = columns.nonzeros() - columns.rows - columns.variables();
  if (spare < least_spare_entries) return std::nullopt;
  const double given = scatter(columns, none);
  if (given <= wild_scatter) return std::nullopt;
  const Scales exact = least_squares_scales(columns);
  // Units that were chosen apart scatter the entries as much as they scatter themselves. Scales
  // that scatter far more are following a decay from one period to the next, which is no matter of
  // units.
  if (scatter(exact.row) + scatter(exact.column) > 2 * given) return std::nullopt;
  Scales fitted = centred(columns, exact.column);
  // Residue of the modeller's arithmetic scatters the entries too, and pulls at a fit.
  if (scatter(columns, fitted) >= scatter(columns, centred(columns, none.column)))
    return std::nullopt;
  return fitted;
}

Scales scale_entries(Columns& columns) {
  const int count = columns.variables();
  Scales scales = no_scales(columns);
  if (std::ranges::all_of(columns.terms, [](Term term) { return std::abs(term.value) == 1; })) {
    return scales;
  }
  std::optional<Scales> fitted = scales_for_wild_units(columns);
  scales = fitted ? std::move(*fitted) : centred(columns, scales.column);
  for (int j = 0; j < count; ++j) {
    for (int k = columns.start[j]; k < columns.start[j + 1]; ++k) {
      columns.terms[k].value *= scales.row[columns.terms[k].index] * scales.column[j];
    }
  }
  return scales;
}

Columns scaled_columns(const SparseMatrix& matrix, Scales& scales) {
  Columns columns = columns_of(matrix);
  scales = scale_entries(columns);
  columns.append_logicals();
  return columns;
}

std::vector<double> balanced_units(const SparseMatrix& matrix) {
  Columns columns = columns_of(matrix);
  Scales scales = scale_entries(columns);
  for (const double of_row : scales.row) scales.column.push_back(1 / of_row);
  return std::move(scales.column);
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
