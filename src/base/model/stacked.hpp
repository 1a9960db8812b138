#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"

namespace circuitlp {

/// A sum, beside the sum of the sizes of its terms, which is the scale of its rounding error.
struct Sum {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
};

[[nodiscard]] inline Sum sum_of_products(std::span<const double> a, std::span<const double> b) {
  Sum sum;
  for (std::size_t k = 0; k < a.size(); ++k) sum.add(a[k] * b[k]);
  return sum;
}

/// Many such sums.
struct Sums {
  std::vector<double> value;
  std::vector<double> size;
};

/// The unscaled model seen through z = (x, Mx), so that every constraint is a bound on some z_j.
/// Column j is z_j, and row i is z_{columns + i}. The model must outlive the view.
class Stacked {
 public:
  explicit Stacked(const Model& model) : model_(model), columns_(model.columns()) {}

  [[nodiscard]] int size() const { return columns_ + model_.rows(); }

  /// The work of one pass over the matrix.
  [[nodiscard]] std::int64_t pass() const { return std::ssize(model_.matrix.value) + size(); }

  [[nodiscard]] double lower(int j) const {
    return j < columns_ ? model_.column_lower[j] : model_.row_lower[j - columns_];
  }
  [[nodiscard]] double upper(int j) const {
    return j < columns_ ? model_.column_upper[j] : model_.row_upper[j - columns_];
  }

  /// How many rows of B the bounds of z_j make, which is its weight in the paper's norm.
  [[nodiscard]] double weight(int j) const {
    if (lower(j) == upper(j)) return 0;
    return (lower(j) > -infinity ? 1 : 0) + (upper(j) < infinity ? 1 : 0);
  }

  [[nodiscard]] Bound bound(int j, bool is_upper) const {
    return {
        .is_row = j >= columns_, .index = j < columns_ ? j : j - columns_, .is_upper = is_upper};
  }
  [[nodiscard]] int index(Bound bound) const {
    return bound.is_row ? columns_ + bound.index : bound.index;
  }

  /// The first variable whose lower bound is above its upper one.
  [[nodiscard]] std::optional<int> first_crossed() const {
    for (int j = 0; j < size(); ++j) {
      if (lower(j) > upper(j)) return j;
    }
    return std::nullopt;
  }

  /// z = (x, Mx), of a point or a direction.
  [[nodiscard]] Sums values(std::span<const double> x) const {
    Sums z;
    compute_values(x, z);
    return z;
  }
  /// The same, in storage that is used again.
  void compute_values(std::span<const double> x, Sums& z) const {
    const SparseMatrix& matrix = model_.matrix;
    z.value.assign(size(), 0);
    z.size.assign(size(), 0);
    for (int j = 0; j < columns_; ++j) {
      if (x[j] == 0) continue;
      z.value[j] = x[j];
      z.size[j] = std::abs(x[j]);
      for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
        const double term = matrix.value[k] * x[j];
        z.value[columns_ + matrix.index[k]] += term;
        z.size[columns_ + matrix.index[k]] += std::abs(term);
      }
    }
  }

  /// (cost - M'y, y): the multiplier of each z_j. An empty cost is zero. A row's multiplier is
  /// given, not summed, so its size is 0.
  [[nodiscard]] Sums multipliers(std::span<const double> cost, std::span<const double> y) const {
    const SparseMatrix& matrix = model_.matrix;
    Sums d{std::vector<double>(size()), std::vector<double>(size())};
    for (int j = 0; j < columns_; ++j) {
      double sum = 0;
      double sizes = 0;
      for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
        const double term = matrix.value[k] * y[matrix.index[k]];
        sum += term;
        sizes += std::abs(term);
      }
      const double own = cost.empty() ? 0 : cost[j];
      d.value[j] = own - sum;
      d.size[j] = std::abs(own) + sizes;
    }
    for (int i = 0; i < model_.rows(); ++i) d.value[columns_ + i] = y[i];
    return d;
  }

 private:
  const Model& model_;
  int columns_;
};

/// The largest magnitude, or 0 if there are no values.
[[nodiscard]] inline double largest_size(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

/// 1 when minimising and -1 when maximising: the factor that makes a model's cost one to minimise.
[[nodiscard]] inline double sense_sign(const Model& model) {
  return model.sense == Sense::minimize ? 1 : -1;
}

}  // namespace circuitlp
