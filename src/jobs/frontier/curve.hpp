#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// Collects the corners of a frontier, and the moves between them if they are to be kept. From one
/// corner to the next the change grows and the objective improves, even where rounding hides that.
class Curve {
 public:
  /// `frontier` must outlive it.
  Curve(const Model& model, Frontier& frontier, bool keeps_segments);

  /// A new corner at x, which differs from the last only in `columns`.
  void add(Frontier::Corner corner, std::span<const double> x, std::span<const int> columns);
  /// The same where any column may differ.
  void add(Frontier::Corner corner, std::span<const double> x) { add(corner, x, all_columns_); }
  /// Moves the last corner to a point that differs from it by rounding.
  void correct(Frontier::Corner corner, std::span<const double> x);

 private:
  void add_moves(std::span<const double> x, std::span<const int> columns);
  void merge_level_corners();

  Frontier& frontier_;
  double sign_;
  bool keeps_segments_;
  std::vector<int> all_columns_;
  std::vector<double> replay_;  ///< the sum of the moves so far
};

}  // namespace circuitlp
