#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/bitmap.hpp"
#include "base/linalg/elimination.hpp"
#include "base/linalg/list_pool.hpp"
#include "base/linalg/simd.hpp"
#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// A nonsingular set B of `rows` columns of [A -I], kept as B = L U D with Forrest-Tomlin updates.
///
/// The factors are indexed by slot, in pivot order. An exchange retires the leaving variable's
/// slot and opens a new last one, which adds a row to L and a column to U, so both stay triangular
/// with no renumbering.
///
/// Each factor is solved with in one of two ways, whichever has lately been cheaper. A sparse sweep
/// visits only the slots marked in a bitmap, so its cost follows the nonzeros that it touches, but
/// each visit costs a mispredicted branch or two. A flat sweep runs through every entry of a factor
/// with no branch.
///
/// One exchange: solve_entering(q) and solve_leaving(p), in either order, then exchange().
/// Call factorize() when stale(). Vectors "by variable" are indexed by the basic variables.
class Basis {
 public:
  /// While one of these lasts, solves are not counted, and so sway no later decision.
  class Aside;

  /// Starts as factorize(variables) would. `columns` must outlive it.
  explicit Basis(const Columns& columns, std::span<const int> variables = {},
                 Watch* watch = nullptr);

  /// A long factorisation that the watch stops ends as a repair. It may be null.
  void heed(Watch* watch) { elimination_.heed(watch); }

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
  /// The same, and B^-1 b in the same sweep. of_b[k] gets its entry for the basic variable
  /// wanted[k].index. `wanted` may be `by_variable` itself, as the solve leaves it.
  void solve_entering(int variable, PackedVector& by_variable, std::span<const Term> b,
                      const PackedVector& wanted, std::span<double> of_b);
  /// B^-T e_p, by row, for the basic variable p that may leave next.
  void solve_leaving(int variable, PackedVector& by_row);
  /// Only the part of that which the exchange needs.
  void choose_leaving(int variable);
  /// Exchanges those two variables. `pivot` is the leaving variable's entry in B^-1 a_q.
  void exchange(double pivot);

 private:
  using Word = Marks::Word;
  using Pair = simd::Pair;
  /// Each kind of solve has its own forecast of how dense it will be.
  enum class Kind : std::uint8_t { pivot, other };
  /// Running means of the nonzeros after L and after U, and of a transposed solve's.
  struct Forecast {
    double spike = 0;
    double solution = 0;
    double transposed = 0;
  };
  struct Outputs {
    PackedVector& first;
    PackedVector* spike;
    const PackedVector& wanted;
    std::span<double> second;
  };

  void solve_pair(std::span<const Term> first, std::span<const Term> second, Outputs outputs,
                  Kind kind);
  void sweep_lower_sparse(PackedVector* spike);
  void sweep_lower_flat(PackedVector* spike);
  int sweep_upper_sparse(Outputs outputs);
  int sweep_upper_flat(Outputs outputs);
  void load_transposed(int variable, double value);
  void sweep_transposed(PackedVector& by_slot, PackedVector& by_row, Kind kind);
  void sweep_upper_transposed(PackedVector& by_slot);
  void sweep_lower_transposed_sparse(PackedVector& by_row);
  void sweep_lower_transposed_flat(PackedVector& by_row);
  void transpose(const ListPool<Link>& by_column, ListPool<Link>& by_row, int spare);

  const Columns& columns_;
  Elimination elimination_;
  double threshold_;
  int capacity_;   ///< in slots
  int slots_ = 0;  ///< in use, retired ones included

  std::vector<int> slot_of_variable_;  ///< -1 if nonbasic
  Buffer<int> variable_of_slot_;
  Buffer<int> row_of_slot_;        ///< for the slots of the factorisation
  Aligned<double> inverse_pivot_;  ///< 0 for a retired slot, which silences what is left in its row
  // Each pool begins with the entries of the factorisation in slot order, which the flat sweeps
  // run through. A list moves away before it grows, and leaves those entries behind.
  ListPool<Link> lower_columns_;
  ListPool<Link> lower_rows_;
  ListPool<Link> upper_columns_;
  ListPool<Link> upper_rows_;
  int lower_entries_ = 0;  ///< of the factorisation
  int upper_entries_ = 0;
  int update_entries_ = 0;
  int lower_update_entries_ = 0;  ///< the part of those in L
  std::vector<Word> has_lower_column_;

  // Between solves, these are all zero.
  Aligned<Pair> x_;
  Aligned<double> y_;
  Marks marks_;

  Buffer<double> second_;  ///< by slot: where a sparse sweep leaves its second solution

  std::array<Forecast, 2> forecasts_{};

  int entering_ = -1;
  int leaving_ = -1;
  PackedVector spike_;        ///< L^-1 a_q, the new column of U D
  PackedVector combination_;  ///< (U D)^-T e_p, from which comes the new row of L
  PackedVector scratch_terms_;
  const PackedVector no_terms_;
  std::vector<int> scratch_;

  std::int64_t work_ = 0;
  std::int64_t factor_work_ = 0;  ///< of the last factorisation
  std::int64_t update_work_ = 0;  ///< that solves have spent on updates since then
};

class Basis::Aside {
 public:
  explicit Aside(Basis& basis)
      : basis_(basis),
        forecasts_(basis.forecasts_),
        work_(basis.work_),
        update_work_(basis.update_work_) {}
  Aside(const Aside&) = delete;
  Aside& operator=(const Aside&) = delete;
  ~Aside() {
    basis_.forecasts_ = forecasts_;
    basis_.work_ = work_;
    basis_.update_work_ = update_work_;
  }

 private:
  Basis& basis_;
  std::array<Forecast, 2> forecasts_;
  std::int64_t work_;
  std::int64_t update_work_;
};

}  // namespace circuitlp
