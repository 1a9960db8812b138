#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "support/build_model.hpp"

namespace circuitlp::testing {

using Vector = std::vector<double>;

inline double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// By Gaussian elimination with complete pivoting, for small rows of moderate numbers.
inline int rank(std::vector<Vector> rows) {
  for (int found = 0;; ++found) {
    Vector pivot_row;
    int pivot = 0;
    double largest = 1e-9;
    for (const Vector& row : rows) {
      for (int j = 0; j < std::ssize(row); ++j) {
        if (std::abs(row[j]) <= largest) continue;
        largest = std::abs(row[j]);
        pivot_row = row;
        pivot = j;
      }
    }
    if (pivot_row.empty()) return found;
    for (Vector& row : rows) {
      const double factor = row[pivot] / pivot_row[pivot];
      for (int j = 0; j < std::ssize(row); ++j) row[j] -= factor * pivot_row[j];
    }
  }
}

/// A model as the paper writes it, {Ax = b, Bx <= d}, in dense rows and with no code of the
/// library's, so that the definitions can be checked as they stand.
class Polyhedron {
 public:
  /// normal'x = limit in A, and normal'x <= limit in B.
  struct Constraint {
    Vector normal;
    double limit = 0;
    Bound bound;

    /// Over 1 + the sizes of the terms.
    [[nodiscard]] double slack(const Vector& x) const {
      double size = 1;
      for (int j = 0; j < std::ssize(x); ++j) size += std::abs(normal[j] * x[j]);
      return (limit - dot(normal, x)) / size;
    }
  };

  explicit Polyhedron(const Model& model) {
    std::vector<Vector> rows(model.rows(), Vector(model.columns()));
    for (int j = 0; j < model.columns(); ++j) {
      Vector unit(model.columns());
      unit[j] = 1;
      add(unit, model.column_lower[j], model.column_upper[j], /*is_row=*/false, j);
      for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
        rows[model.matrix.index[k]][j] = model.matrix.value[k];
      }
    }
    for (int i = 0; i < model.rows(); ++i) {
      add(rows[i], model.row_lower[i], model.row_upper[i], /*is_row=*/true, i);
    }
  }

  [[nodiscard]] const std::vector<Constraint>& inequalities() const { return inequalities_; }

  [[nodiscard]] bool contains(const Vector& x, double tolerance) const {
    return std::ranges::all_of(
               equalities_,
               [&](const Constraint& row) { return std::abs(row.slack(x)) <= tolerance; }) &&
           std::ranges::all_of(inequalities_,
                               [&](const Constraint& row) { return row.slack(x) >= -tolerance; });
  }

  /// Bg.
  [[nodiscard]] Vector change(const Vector& g) const {
    Vector result;
    result.reserve(inequalities_.size());
    for (const Constraint& row : inequalities_) result.push_back(dot(row.normal, g));
    return result;
  }

  /// The rank of A and B together: less than the number of columns if there is a line.
  [[nodiscard]] int full_rank() const { return rank_of_still_rows(Vector(inequalities_.size())); }

  /// Whether Ag = 0 and the support of Bg is minimal, for a g with ||Bg||_1 = 1. It is minimal
  /// when the rows that g leaves still determine it, up to its length and the polyhedron's lines.
  [[nodiscard]] bool is_circuit(const Vector& g) const {
    const auto is_still = [&](const Constraint& row) {
      return std::abs(dot(row.normal, g)) <= 1e-8;
    };
    return std::ranges::all_of(equalities_, is_still) &&
           rank_of_still_rows(change(g)) == full_rank() - 1;
  }

  /// The paper's direction LP at x: minimise c'g over Ag = 0, Bg = y+ - y-, sum(y) <= 1 and
  /// y >= 0, with y+ = 0 on the rows that are within `tight`.
  [[nodiscard]] Model direction_lp(const Vector& cost, const Vector& x, double tight) const {
    const auto width = cost.size() + 2 * inequalities_.size();
    const auto widened = [&](Vector row, double filler) {
      row.resize(width, filler);
      return row;
    };
    std::vector<Column> columns;
    for (const double value : cost) columns.push_back({value, -infinity, infinity});
    std::vector<Row> rows = {{-infinity, widened(Vector(cost.size()), 1), 1}};
    for (const Constraint& row : equalities_) rows.push_back({0, widened(row.normal, 0), 0});
    for (const Constraint& row : inequalities_) {
      rows.push_back({0, widened(row.normal, 0), 0});
      rows.back().coefficients[columns.size()] = -1;
      columns.push_back({0, 0, row.slack(x) <= tight ? 0 : infinity});
      rows.back().coefficients[columns.size()] = 1;
      columns.push_back({0, 0, infinity});
    }
    return build_model(columns, rows);
  }

 private:
  void add(Vector normal, double lower, double upper, bool is_row, int index) {
    if (lower == upper) {
      equalities_.push_back({normal, upper, {is_row, index, true}});
      return;
    }
    if (upper < infinity) inequalities_.push_back({normal, upper, {is_row, index, true}});
    for (double& value : normal) value = -value;
    if (lower > -infinity) inequalities_.push_back({normal, -lower, {is_row, index, false}});
  }

  [[nodiscard]] int rank_of_still_rows(const Vector& change) const {
    std::vector<Vector> still;
    for (const Constraint& row : equalities_) still.push_back(row.normal);
    for (int i = 0; i < std::ssize(change); ++i) {
      if (std::abs(change[i]) <= 1e-10) still.push_back(inequalities_[i].normal);
    }
    return rank(still);
  }

  std::vector<Constraint> equalities_;
  std::vector<Constraint> inequalities_;
};

}  // namespace circuitlp::testing
