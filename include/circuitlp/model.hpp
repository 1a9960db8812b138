#pragma once

#include <limits>
#include <string>
#include <tuple>
#include <vector>

#include "circuitlp/error.hpp"

namespace circuitlp {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

enum class Sense { minimize, maximize };

/// A matrix in compressed sparse columns. Column j holds the entries start[j] <= k < start[j + 1],
/// in any order of rows and with no row twice.
struct SparseMatrix {
  struct Entry {
    int row = 0;
    int column = 0;
    double value = 0;
  };

  int rows = 0;
  int columns = 0;
  std::vector<int> start = {0};
  std::vector<int> index;
  std::vector<double> value;

  /// Entries at the same place are summed, and zeros are dropped.
  static SparseMatrix from_entries(int rows, int columns, const std::vector<Entry>& entries);
  /// Each inner vector is a row of `columns` values.
  static SparseMatrix from_rows(int columns, const std::vector<std::vector<double>>& rows);

  bool operator==(const SparseMatrix&) const = default;
};

/// A number of the model as its file spelled it. Exact arithmetic reads a double as its shortest
/// decimal, so that 0.1 is 1/10; a Literal stands in where that is not the file's number.
struct Literal {
  enum class Field { cost, offset, matrix, column_lower, column_upper, row_lower, row_upper };

  Field field = Field::matrix;
  int row = 0;                     ///< unused by the fields that have no row
  int column = 0;                  ///< unused by the fields that have no column
  std::vector<std::string> terms;  ///< decimals such as "-1.5e3", whose sum is the number

  bool operator==(const Literal&) const = default;
};

/// Optimise cost'x + offset over column_lower <= x <= column_upper and
/// row_lower <= matrix x <= row_upper.
///
/// As a polyhedron {Ax = b, Bx <= d}, each pair of equal bounds is a row of A and every other
/// finite bound is a row of B. Circuits and steepness refer to that A and B.
///
/// A bound of size 1e30 or more counts as infinite, as it does in a file.
struct Model {
  std::string name;
  Sense sense = Sense::minimize;
  std::vector<double> cost;
  double offset = 0;
  SparseMatrix matrix;
  std::vector<double> column_lower;
  std::vector<double> column_upper;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  std::vector<std::string> column_names;  ///< distinct; leave empty for x1, x2, ...
  std::vector<std::string> row_names;     ///< distinct; leave empty for r1, r2, ...
  std::vector<Literal> literals;          ///< filled only when a file is read for exact work
  /// By column, whether it should be whole. Columns beyond its end need not be, so it may be empty.
  /// Every answer is that of the LP relaxation, and has a warning that says so.
  std::vector<bool> integer = {};

  /// Minimise c'x over {Ax = b, Bx <= d}: free columns, then the rows of A, then those of B.
  static Model from_polyhedron(const SparseMatrix& equalities, const std::vector<double>& b,
                               const SparseMatrix& inequalities, const std::vector<double>& d,
                               const std::vector<double>& c);

  [[nodiscard]] int columns() const { return matrix.columns; }
  [[nodiscard]] int rows() const { return matrix.rows; }
  [[nodiscard]] std::string column_name(int column) const;
  [[nodiscard]] std::string row_name(int row) const;
  [[nodiscard]] bool is_integer(int column) const {
    return column < std::ssize(integer) && integer[column];
  }

  /// Throws InputError for sizes that disagree, a NaN, an infinite coefficient, a lower bound of
  /// +infinity or an upper bound of -infinity. Crossed bounds are valid, and infeasible.
  void validate() const;

  /// Compares the LPs and their names. `integer` plays no part, so a model equals its relaxation.
  bool operator==(const Model& other) const {
    const auto compared = [](const Model& m) {
      return std::tie(m.name, m.sense, m.cost, m.offset, m.matrix, m.column_lower, m.column_upper,
                      m.row_lower, m.row_upper, m.column_names, m.row_names, m.literals);
    };
    return compared(*this) == compared(other);
  }
};

}  // namespace circuitlp
