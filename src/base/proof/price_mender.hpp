#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp {

/// Turns rough prices into ones that prove a bound, as far as the model lets it.
///
/// Prices prove nothing while a reduced cost pulls its column toward a bound that is not there. But
/// often a row implies that bound, given the bounds of its other columns. A shift of that row's
/// price then moves the pull to those. Bounds may be implied in chains, which are followed back.
///
/// Columns that are left, such as capacities that can be bought without limit, are mended by
/// moving all prices toward some that are known to leave those columns a margin.
class PriceMender {
 public:
  /// The model must outlive it.
  explicit PriceMender(const Model& model);

  /// Both are row duals for minimising. The outcome has yet to be checked.
  [[nodiscard]] std::vector<double> mended(std::vector<double> y) const;

 private:
  /// One side of a row, and the columns to which it gave a bound.
  struct Link {
    int row;
    double side;  ///< 1 for its upper bound, and -1 for its lower one
    int end;      ///< of its entries in bounded_, which follow those of the link before
  };

  [[nodiscard]] static std::size_t place(int k, double side) { return 2 * k + (side > 0 ? 1 : 0); }
  void note_bound(int j, double side);
  void follow_rows();
  /// Returns the reduced costs.
  std::vector<double> shift(std::vector<double>& y) const;

  const Model& model_;
  Columns rows_;
  std::vector<std::uint8_t> is_bounded_;  ///< by place of a column's side
  std::vector<int> open_;  ///< by place of a row's side: its terms that can back away for ever
  std::vector<std::size_t> due_;
  std::vector<Link> links_;
  std::vector<Term> bounded_;
  std::vector<double> safe_;   ///< prices that prove some bound; empty if none are known
  std::vector<Term> margins_;  ///< their reduced costs that point away from a missing bound
};

}  // namespace circuitlp
