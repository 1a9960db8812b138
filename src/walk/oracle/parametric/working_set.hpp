#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/linalg/pivot_row.hpp"
#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// The variables that take part in pivots, and their pivot row. It is at first the whole space.
///
/// Each has a place, and the places have no gaps, so that a sweep over them stays in the cache.
class WorkingSet {
 public:
  /// `columns` must outlive it.
  explicit WorkingSet(const Columns& columns);
  WorkingSet(const WorkingSet&) = delete;
  WorkingSet& operator=(const WorkingSet&) = delete;

  /// Keeps these structurals and all the logicals. Every one is then listed in the row.
  void narrow_to(std::span<const int> structurals);
  void widen();

  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] int size() const { return columns().variables(); }
  /// -1 for a variable that is left out.
  [[nodiscard]] int place(int variable) const { return is_whole_ ? variable : place_[variable]; }
  [[nodiscard]] int variable(int place) const { return is_whole_ ? place : variable_[place]; }
  /// The variable that a loop over the places should prefetch when it is at this one.
  [[nodiscard]] int ahead_of(int place) const {
    return is_whole_ ? place : variable_[std::min<std::size_t>(place + 16, variable_.size() - 1)];
  }
  /// By place.
  [[nodiscard]] const Columns& columns() const { return is_whole_ ? all_ : kept_; }
  /// By place.
  [[nodiscard]] PivotRow& row() { return *row_; }  // NOLINT(*-unchecked-optional-access)
  void set_listed(int variable, bool listed) { row().set_listed(place(variable), listed); }

  /// Nonzeros touched so far.
  [[nodiscard]] std::int64_t work() const { return work_ + (row_ ? row_->work() : 0); }

 private:
  void renew_row();

  const Columns& all_;
  bool is_whole_ = true;
  Columns kept_;
  std::vector<int> place_;
  std::vector<int> variable_;
  std::optional<PivotRow> row_;
  std::int64_t work_ = 0;  ///< but for that of the present row
};

}  // namespace circuitlp
