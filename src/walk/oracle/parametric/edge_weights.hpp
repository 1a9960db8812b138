#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/pivot_row.hpp"
#include "base/linalg/sparse.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/oracle/parametric/candidate.hpp"

namespace circuitlp {

/// Dual steepest-edge weights. The worst offender has the largest g_p^2 / weight_p, where weight_p
/// is the squared length of the edge along which the duals move when p is let go.
///
/// Plain weights measure rho_p = B^-T e_p. Keeping them costs little, and they favour sparse rows.
///
/// Bordered weights measure the true edge, which also lowers lambda, and do so in the reduced
/// costs: e_j = alpha_pj - g_p h_j, for the circuit g scaled to denominator 1. Keeping them takes a
/// pass over the whole matrix in every pivot. That pays only on models that need hundreds of
/// pivots for each direction.
///
/// Either update needs a solve. It is put off until the next candidate's column is solved for, and
/// shares that sweep. As long as the pivots are small, that solve would be most of their work, and
/// plain weights are estimated as if the rows were orthogonal.
class EdgeWeights {
 public:
  /// Writes the weights into `states`. Both arguments must outlive it.
  EdgeWeights(const DirectionSpace& space, std::span<VariableState> states);

  [[nodiscard]] bool bordered() const { return bordered_; }
  [[nodiscard]] std::int64_t work() const { return work_; }

  /// Changes to bordered weights if the totals show that they would pay.
  void review(std::int64_t pivots, std::int64_t directions, std::int64_t work);

  /// For bordered weights: `leaving` is about to leave the circuit. Unless it is the candidate,
  /// `row` holds its pivot row. `h` is by variable, and padded like that row.
  void note_edge(const Candidate& candidate, const PackedVector& column, Term leaving,
                 PivotRow& row, std::span<const double> h);
  /// The offender's row of B^-1 shows its true plain weight. If the one that was kept is far too
  /// small, this mends it and returns false: another offender may be worse.
  [[nodiscard]] bool confirm(int leaving, const PackedVector& rho);
  /// For plain weights: `entering` has replaced `leaving`, an entry of its column that was
  /// confirmed last. Takes over the contents of both vectors.
  void note_exchange(int entering, PackedVector& column, Term* leaving, PackedVector& rho,
                     std::int64_t row_terms);
  /// Drops an update that is pending, because the basis has changed in another way.
  void forget() { pending_ = false; }

  /// Solves for the column of a new candidate, whose side and weight are set.
  void solve_entering(Basis& basis, const Candidate& candidate, PackedVector& column);

 private:
  void update_plain();
  void update_bordered(const Candidate& candidate, const PackedVector& column);

  const DirectionSpace& space_;
  std::span<VariableState> states_;
  bool bordered_ = false;
  bool fresh_ = false;  ///< bordered weights have yet to be given a first value

  double typical_size_ = 0;  ///< a running mean of the pivots' sizes
  bool is_exact_ = false;    ///< plain weights are no longer estimated

  bool pending_ = false;
  double pivot_ = 0;         ///< the leaving variable's entry in last_
  double length_ = 0;        ///< its edge's, squared
  PackedVector last_;        ///< plain: the last column; bordered: the basis, with the last circuit
  PackedVector right_side_;  ///< whose solution gives the other edges' products with that edge
  Buffer<double> products_;  ///< in the order of last_
  std::vector<double> circuit_;       ///< by variable
  std::vector<double> last_weights_;  ///< in the order of last_
  std::vector<double> edge_;
  std::vector<double>
      movable_;  ///< 0 for a fixed variable, whose reduced cost has no limit, else 1

  struct Totals {
    std::int64_t pivots = 0;
    std::int64_t directions = 0;
    std::int64_t work = 0;
  };
  Totals reviewed_;
  std::int64_t work_ = 0;
};

}  // namespace circuitlp
