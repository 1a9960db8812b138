#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/list_pool.hpp"
#include "base/linalg/sparse.hpp"
#include "base/model/blocked.hpp"
#include "base/model/norm.hpp"
#include "circuitlp/model.hpp"
#include "walk/directions/reduction_log.hpp"

namespace circuitlp {

/// Shrinks the equations [M -I] g = 0 of the directions without changing any feasible circuit or
/// its steepness. Variables are those of z = (x, Mx).
///
/// The polyhedron lies within its cone of feasible directions at any one of its points, so what
/// cannot move at the start can never move. The rules need signs only:
///  - a variable that is blocked both ways is fixed;
///  - an equation whose terms can only rise, or only fall, fixes them all;
///  - an equation with two terms makes their facets parallel: one variable is merged into the
///    other, which takes on its weight, cost and blocked sides. This covers bounds written as rows;
///  - parallel rows are merged in the same way, and rows without bounds or weight are dropped.
class Reduction {
 public:
  /// g_variable = factor * g_(the surviving variable `into`), or 0 if into is -1.
  struct Image {
    int into;
    double factor;
  };

  /// Unless it `merges`, it only leaves out fixed variables.
  Reduction(const Model& model, std::span<const Blocked> blocked, const Norm& norm, bool merges);

  [[nodiscard]] bool has_row(int row) const { return row_state_[row] != RowState::removed; }
  [[nodiscard]] bool has_variable(int variable) const { return alive_[variable] != 0; }
  /// A surviving variable's column, in which removed rows may linger.
  [[nodiscard]] std::span<const Term> column(int variable) const { return columns_[variable]; }
  /// To be minimised.
  [[nodiscard]] double cost(int variable) const { return cost_[variable]; }
  [[nodiscard]] std::vector<Image> images() const;

  /// What the duals need of all this, which is little. Ends the use of this object.
  [[nodiscard]] ReductionLog log() &&;

 private:
  enum class RowState : std::uint8_t { idle, queued, removed };
  using Record = ReductionLog::Record;
  using Rule = ReductionLog::Rule;

  void load(const Model& model, const Norm& norm, bool drops_free_rows);
  void enqueue_rows_of(int variable);
  void drain_queue();
  void examine(int row);
  void fix(int variable);
  void force(int row, Blocked way);
  void merge_pair(int row, Term first, Term second);
  void merge(int row, Term term, int into, double factor);
  void add_column(int variable, int into, double factor);
  void merge_parallel_rows();
  bool merge_if_parallel(int row, int kept, std::span<double> scratch);

  int structurals_;
  ListPool<Term> columns_;  ///< frozen when the variable goes
  ListPool<Term> rows_;     ///< entries of variables that have gone are erased when next met
  std::vector<double> cost_;
  std::vector<double> cost_size_;  ///< the sum of the sizes of the costs merged into it
  std::vector<Blocked> blocked_;
  std::vector<std::uint8_t> alive_;
  std::vector<RowState> row_state_;
  std::vector<int> queue_;
  std::vector<Record> records_;
  std::int64_t budget_;  ///< for searching lists while merging, which keeps the time linear
};

}  // namespace circuitlp
