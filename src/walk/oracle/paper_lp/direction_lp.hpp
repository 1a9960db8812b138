#pragma once

#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "base/model/blocked.hpp"
#include "circuitlp/model.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/oracle/paper_lp/kernel.hpp"

namespace circuitlp {

/// The direction LP of Borgwardt and Viss, over a DirectionSpace:
///
///     min cost'g   over   [A -I] g = 0,   g_j = y+_j - y-_j,   sum_j weight_j (y+_j + y-_j) <= 1.
///
/// A weighted variable has the two columns y+ and y-, and a blocked side has the upper bound 0.
/// A free variable has one free column. A fixed one has none, nor has a free one that depends on
/// other free ones, which spans a line. So the LP is always feasible and bounded.
///
/// The costs, the weights and the right side 1 are each scaled to suit Clp's absolute tolerances.
class DirectionLp {
 public:
  /// `space` must outlive it. The kernel is used, and not kept.
  DirectionLp(const DirectionSpace& space, Kernel& kernel);

  /// With no side blocked. Its rows are those of the space, and then the norm.
  [[nodiscard]] const Model& model() const { return model_; }
  /// What its costs and weights are, over those of the space.
  [[nodiscard]] double cost_scale() const { return cost_scale_; }
  [[nodiscard]] double weight_scale() const { return weight_scale_; }

  /// The variable that a column moves, and by how much: 1 or -1.
  [[nodiscard]] Term move(int column) const { return moves_[column]; }
  /// A variable's columns are those from first_column(variable) to first_column(variable + 1).
  [[nodiscard]] int first_column(int variable) const { return first_column_[variable]; }
  [[nodiscard]] double upper(int column, Blocked blocked) const {
    return (blocked & against(moves_[column].value)) != 0 ? 0 : model_.column_upper[column];
  }

  /// A basis of the point 0 that holds every free column, as columns and then rows. Free columns
  /// never leave a basis, and only with all of them in it is a vertex of the LP a circuit.
  [[nodiscard]] const std::vector<int>& start() const { return start_; }
  /// A line of the polyhedron along which the cost falls, or nothing if every line is level.
  [[nodiscard]] const std::vector<Term>& line() const { return line_; }

 private:
  void add_column(int variable, double sign);
  void look_for_slope(Kernel& kernel, int variable);

  const DirectionSpace& space_;
  double cost_scale_;
  double weight_scale_;
  Model model_;
  std::vector<Term> moves_;
  std::vector<int> first_column_;
  std::vector<int> start_;
  std::vector<Term> line_;
};

/// Appends the column that makes this move, with its weight in the row of the norm.
void append_column(SparseMatrix& matrix, const DirectionSpace& space, Term move, double weight);
/// Gives the model its rows: this many equations with the right side 0, and then the norm.
void close_rows(Model& model, int equations, double norm);
/// Tightens what counts as a reduced cost of 0. Returns false if it is as tight as it can be.
bool sharpen_zero(double& zero, const DirectionSpace& space);

}  // namespace circuitlp
