#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <random>
#include <utility>
#include <vector>

#include "circuitlp/model.hpp"
#include "support/build_model.hpp"

namespace circuitlp::testing {

/// Draws that are the same with every standard library, which its distributions are not.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  int between(int least, int most) {
    return least + static_cast<int>(engine_() % (most - least + 1));
  }
  bool percent(int chance) { return between(0, 99) < chance; }
  int nonzero(int largest) {
    const int size = between(1, largest);
    return percent(50) ? size : -size;
  }
  std::vector<int> permutation(int size) {
    std::vector<int> order(size);
    std::iota(order.begin(), order.end(), 0);
    for (int k = size - 1; k > 0; --k) std::swap(order[k], order[between(0, k)]);
    return order;
  }

 private:
  std::mt19937 engine_;
};

struct RandomLp {
  Model model;
  std::optional<std::vector<double>> point;  ///< feasible, where the generator knows such a point
};

/// Builds an LP with small integer data around a planted point.
class LpGenerator {
 public:
  LpGenerator(std::uint32_t seed, int largest) : dice_(seed), largest_(largest) {}

  RandomLp generate() && {
    shape_ = static_cast<Shape>(dice_.between(0, 9));
    density_ = dice_.between(25, 90);
    entry_size_ = dice_.percent(50) ? 1 : 6;
    const int columns = dice_.percent(1) ? 0 : dice_.between(1, largest_);
    for (int j = 0; j < columns; ++j) add_column();
    const int rows = dice_.between(0, largest_);
    for (int i = 0; i < rows; ++i) add_row();
    if (dice_.percent(60)) bound_the_cost();
    if (shape_ == Shape::line && columns > 0) add_line();
    const bool is_displaced = dice_.percent(25) && displace_rows();

    RandomLp lp{build_model(columns_, rows_), point_};
    if (is_displaced) lp.point.reset();
    if (dice_.percent(30)) lp.model.offset = dice_.between(-20, 20);
    if (dice_.percent(30)) {
      lp.model.sense = Sense::maximize;
      for (double& cost : lp.model.cost) cost = -cost;
    }
    return lp;
  }

 private:
  /// The numbers after these stand for a mixture of every kind of bound.
  enum class Shape : std::uint8_t {
    no_inequalities,  ///< B is empty
    cone,             ///< every bound is tight at the point
    interior,         ///< no inequality is tight at the point
    standard,         ///< Ax = b, x >= 0
    line,             ///< the polyhedron contains a line
  };

  double room() {
    if (shape_ == Shape::cone) return 0;
    return shape_ != Shape::interior && dice_.percent(35) ? 0 : dice_.between(1, 6);
  }

  std::pair<double, double> bounds_around(double value, int percent_fixed) {
    if (dice_.percent(percent_fixed)) return {value, value};
    if (shape_ == Shape::no_inequalities || dice_.percent(12)) return {-infinity, infinity};
    const int sides = dice_.between(0, shape_ == Shape::cone ? 1 : 2);
    return {sides == 0 ? -infinity : value - room(), sides == 1 ? infinity : value + room()};
  }

  void add_column() {
    const bool is_standard = shape_ == Shape::standard;
    point_.push_back(is_standard ? room() : dice_.between(-4, 4));
    const auto [lower, upper] =
        is_standard ? std::pair(0.0, infinity) : bounds_around(point_.back(), 7);
    columns_.push_back({dice_.percent(15) ? 0.0 : dice_.nonzero(entry_size_ + 2), lower, upper});
  }

  [[nodiscard]] double at_point(const std::vector<double>& coefficients) const {
    return std::inner_product(point_.begin(), point_.end(), coefficients.begin(), 0.0);
  }

  void push_row(const std::vector<double>& coefficients, bool is_equality = false) {
    int percent_fixed = shape_ == Shape::no_inequalities ? 90 : 15;
    if (is_equality || shape_ == Shape::standard) percent_fixed = 100;
    const auto [lower, upper] = bounds_around(at_point(coefficients), percent_fixed);
    rows_.push_back({lower, coefficients, upper});
  }

  /// A row with at most this many entries.
  std::vector<double> short_row(int entries) {
    std::vector<double> coefficients(columns_.size());
    for (int k = 0; k < entries && !columns_.empty(); ++k) {
      const int j = any_index(columns_);
      coefficients[j] = dice_.nonzero(entry_size_);
    }
    return coefficients;
  }

  void add_row() {
    const int kind = dice_.between(0, 24);
    if (kind <= 1) {
      push_row(short_row(kind));  // empty, or a singleton
    } else if (kind == 2) {
      push_row(short_row(2), /*is_equality=*/true);
    } else if (kind == 3) {
      add_forcing_row();
    } else if (kind == 4) {
      add_redundant_equality();
    } else if (kind == 5 && !rows_.empty()) {
      rows_.push_back(Row(rows_[any_index(rows_)]));
    } else if (kind <= 7 && !rows_.empty()) {
      std::vector<double> parallel = rows_[any_index(rows_)].coefficients;
      const int factor = dice_.nonzero(3);
      for (double& value : parallel) value *= factor;
      push_row(parallel);
    } else {
      std::vector<double> coefficients(columns_.size());
      for (double& value : coefficients)
        value = dice_.percent(density_) ? dice_.nonzero(entry_size_) : 0;
      push_row(coefficients);
    }
  }

  /// A row that holds only when each of its columns is on a bound.
  void add_forcing_row() {
    std::vector<double> coefficients(columns_.size());
    for (int j = 0; j < std::ssize(columns_); ++j) {
      if (dice_.percent(30)) continue;
      if (point_[j] == columns_[j].lower) coefficients[j] = dice_.between(1, entry_size_);
      if (point_[j] == columns_[j].upper) coefficients[j] = -dice_.between(1, entry_size_);
    }
    const bool has_inequalities = shape_ != Shape::no_inequalities && shape_ != Shape::interior;
    const double value = at_point(coefficients);
    rows_.push_back({has_inequalities ? -infinity : value, coefficients, value});
  }

  void add_redundant_equality() {
    std::vector<double> sum(columns_.size());
    for (const Row& row : rows_) {
      if (row.lower != row.upper) continue;
      const int factor = dice_.between(-1, 2);
      for (int j = 0; j < std::ssize(sum); ++j) sum[j] += factor * row.coefficients[j];
    }
    push_row(sum, /*is_equality=*/true);
  }

  double multiplier(double lower, double upper) {
    return dice_.between(upper < infinity ? -3 : 0, lower > -infinity ? 3 : 0);
  }

  /// Makes the cost a sum of constraints' normals, so that there is no ray.
  void bound_the_cost() {
    for (Column& column : columns_) column.cost = multiplier(column.lower, column.upper);
    for (const Row& row : rows_) {
      const double y = multiplier(row.lower, row.upper);
      for (int j = 0; j < std::ssize(columns_); ++j) columns_[j].cost += y * row.coefficients[j];
    }
  }

  /// Frees a column and repeats it. The cost mostly stays level along the line.
  void add_line() {
    const int j = any_index(columns_);
    for (Row& row : rows_) row.coefficients.push_back(2 * row.coefficients[j]);
    columns_[j].lower = -infinity;
    columns_[j].upper = infinity;
    columns_.push_back({2 * columns_[j].cost + (dice_.percent(20) ? 1 : 0), -infinity, infinity});
    point_.push_back(0);
  }

  /// Moves rows away from the point, which often leaves no point at all.
  bool displace_rows() {
    for (Row& row : rows_) {
      const int shift = dice_.percent(50) ? dice_.nonzero(8) : 0;
      row.lower += shift;
      row.upper += shift;
    }
    return !rows_.empty();
  }

  template <typename Item>
  int any_index(const std::vector<Item>& items) {
    return dice_.between(0, static_cast<int>(items.size()) - 1);
  }

  Dice dice_;
  int largest_;
  Shape shape_ = Shape::interior;
  int density_ = 0;
  int entry_size_ = 1;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
  std::vector<double> point_;
};

/// An LP of any status and every kind of bound, with up to about `largest` rows and columns.
inline RandomLp random_lp(std::uint32_t seed, int largest = 8) {
  return LpGenerator(seed, largest).generate();
}

/// The same problem with its rows and columns shuffled, and scaled by powers of ten up to the
/// given exponents. Its status and optimum are the same; its circuits' steepness is not.
inline Model disguised(const Model& model, std::uint32_t seed, int row_exponent,
                       int column_exponent = 0) {
  Dice dice(seed);
  const std::vector<int> row = dice.permutation(model.rows());
  const std::vector<int> column = dice.permutation(model.columns());
  Model result = model;
  std::vector<double> row_factor;
  for (int i = 0; i < model.rows(); ++i) {
    row_factor.push_back(std::pow(10.0, dice.between(-row_exponent, row_exponent)));
    result.row_lower[row[i]] = model.row_lower[i] * row_factor[i];
    result.row_upper[row[i]] = model.row_upper[i] * row_factor[i];
    if (!model.row_names.empty()) result.row_names[row[i]] = model.row_names[i];
  }
  std::vector<SparseMatrix::Entry> entries;
  for (int j = 0; j < model.columns(); ++j) {
    const double factor = std::pow(10.0, dice.between(-column_exponent, column_exponent));
    result.cost[column[j]] = model.cost[j] * factor;
    result.column_lower[column[j]] = model.column_lower[j] / factor;
    result.column_upper[column[j]] = model.column_upper[j] / factor;
    if (!model.column_names.empty()) result.column_names[column[j]] = model.column_names[j];
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      const int i = model.matrix.index[k];
      entries.push_back({row[i], column[j], model.matrix.value[k] * row_factor[i] * factor});
    }
  }
  result.matrix = SparseMatrix::from_entries(model.rows(), model.columns(), entries);
  return result;
}

}  // namespace circuitlp::testing
