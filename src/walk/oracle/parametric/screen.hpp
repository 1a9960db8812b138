#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/oracle/parametric/candidate.hpp"

namespace circuitlp {

/// Proves that the structurals outside a working set are within their limits, while looking at few.
///
/// If no price moves by more than t, and lambda falls by at most t * pace, then the distance of d_j
/// from its limit shrinks by at most t (|a_j|_1 + pace w_j). So that distance gives each column a
/// range: how far the prices may travel before it has to be looked at again.
class Screen {
 public:
  /// The arguments are by variable, and must outlive it. At first no column has any range.
  Screen(const DirectionSpace& space, std::span<const VariableState> states,
         std::span<const double> weights);

  /// Moves to these prices. Returns whether every column outside the set is still within its range.
  bool move_to(std::span<const double> y, double lambda);
  /// The column has lost a bound that was tight, and with it its range.
  void forget(int structural) { range_[structural] = horizon_ = 0; }

  /// Looks at the columns whose ranges are nearly spent, and chooses the next set: about `count`
  /// columns that are nearest to their limits. Returns whether all of those outside the last set
  /// are within `zero` of their limits. If not, or with `only_adds`, half as many are added to the
  /// last set instead. The set also holds the structurals among `needed`.
  bool sweep(int count, std::span<const int> needed, double zero, bool only_adds);
  /// In ascending order.
  [[nodiscard]] std::span<const int> chosen() const { return chosen_; }

  /// Nonzeros touched so far.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  [[nodiscard]] double distance_from_limit(int structural) const;
  [[nodiscard]] double cut_for(int count);
  void choose(double cut);

  const Columns& columns_;
  std::span<const VariableState> states_;
  std::span<const double> weights_;
  double pace_ = 1;

  std::vector<double> y_;
  double lambda_ = 0;
  std::vector<double> swept_y_;  ///< at the last sweep
  double swept_lambda_ = 0;
  double travelled_ = 0;       ///< how far they are from there
  std::vector<double> range_;  ///< from the last sweep; -infinity in the set
  double horizon_ = 0;         ///< at most the least range outside the set
  double outlook_ = infinity;  ///< a sweep looks at the columns with less range than this left
  Buffer<int> near_;
  std::vector<double> ranges_of_near_;
  std::vector<int> chosen_;
  std::int64_t work_ = 0;
};

}  // namespace circuitlp
