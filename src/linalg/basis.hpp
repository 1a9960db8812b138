#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linalg/elimination.hpp"
#include "linalg/list_pool.hpp"
#include "linalg/sparse.hpp"

namespace circuitlp {

/// A nonsingular set B of `rows` columns of [A -I], kept as B = L U with Forrest-Tomlin updates.
///
/// The factors are indexed by slot, in pivot order. An exchange retires the leaving variable's
/// slot and opens a new last one, which adds a row to L and a column to U. Both therefore stay
/// triangular with no renumbering, and each solve is two sweeps that visit only the slots marked in
/// a bitmap: its cost follows the nonzeros that it touches.
///
/// One exchange: solve_entering(q) and solve_leaving(p), in either order, then exchange().
/// Call factorize() when stale(). Vectors "by variable" are indexed by the basic variables.
class Basis {
 public:
  /// Starts as the logicals. `columns` must outlive it.
  explicit Basis(const Columns& columns);

  /// Factorises any number of distinct variables. Dependent ones are dropped, and logicals fill
  /// the gaps. Returns whether the basis is exactly the set asked for.
  bool factorize(std::span<const int> variables);
  /// Factorises the current basis afresh. Returns false if it had to be repaired.
  bool factorize();
  /// Makes later factorisations more stable and less sparse. Returns false if they cannot be.
  bool pivot_more_carefully();

  /// Whether the updates have cost as much as a fresh factorisation would, or no more fit.
  [[nodiscard]] bool stale() const;
  [[nodiscard]] int updates() const { return slots_ - columns_.rows; }
  [[nodiscard]] bool contains(int variable) const { return slot_of_variable_[variable] >= 0; }
  /// Calls visit(variable) for each basic variable.
  template <class Visit>
  void for_each(Visit visit) const {
    for (int slot = 0; slot < slots_; ++slot) {
      if (inverse_pivot_[slot] != 0) visit(variable_of_slot_[slot]);
    }
  }
  /// Nonzeros touched so far.
  [[nodiscard]] std::int64_t work() const { return work_; }

  /// B^-1 b, by variable, for b by row.
  void solve(std::span<const Term> b, PackedVector& by_variable);
  /// B^-T b, by row, for b by basic variable.
  void solve_transposed(std::span<const Term> b, PackedVector& by_row);
  /// B^-1 a_q, by variable, for the variable q that may enter next.
  void solve_entering(int variable, PackedVector& by_variable);
  /// B^-T e_p, by row, for the basic variable p that may leave next.
  void solve_leaving(int variable, PackedVector& by_row);
  /// Exchanges those two variables. `pivot` is the leaving variable's entry in B^-1 a_q.
  void exchange(double pivot);

 private:
  using Word = std::uint64_t;

  void load(int slot, double value);
  template <class Finish>
  void descend(Finish finish, const std::int64_t& work);
  void sweep_lower(std::span<const Term> b);
  void sweep_upper(PackedVector& by_variable);
  void sweep_upper_transposed(int first_slot, PackedVector& by_slot);
  void sweep_lower_transposed(PackedVector& by_row);
  void transpose(const ListPool<Term>& by_column, ListPool<Term>& by_row);
  [[nodiscard]] int words() const { return (slots_ + 63) / 64; }

  const Columns& columns_;
  Elimination elimination_;
  double threshold_;
  int capacity_;   ///< in slots
  int slots_ = 0;  ///< in use, retired ones included

  std::vector<int> slot_of_variable_;  ///< -1 if nonbasic
  Buffer<int> variable_of_slot_;
  Buffer<int> row_of_slot_;       ///< for the slots of the factorisation
  Buffer<double> inverse_pivot_;  ///< 0 for a retired slot, which silences its leftover entries
  ListPool<Term> lower_columns_;
  ListPool<Term> lower_rows_;
  ListPool<Term> upper_columns_;
  ListPool<Term> upper_rows_;
  std::vector<Word> has_lower_column_;

  // Between solves, x_ and marks_ are all zero.
  std::vector<double> x_;
  std::vector<Word> marks_;
  bool dense_ = false;  ///< the solve under way has stopped marking, and looks at every slot

  int entering_ = -1;
  int leaving_ = -1;
  PackedVector spike_;        ///< L^-1 a_q, the new column of U
  PackedVector combination_;  ///< U^-T e_p, from which comes the new row of L
  PackedVector scratch_terms_;
  std::vector<int> scratch_;

  std::int64_t work_ = 0;
  std::int64_t factor_work_ = 0;  ///< of the last factorisation
  std::int64_t update_work_ = 0;  ///< that solves have spent on updates since then
};

}  // namespace circuitlp
