#pragma once

#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

struct Frontier;

/// The distance of z = (x, Mx) from a plan: the sum of up_j times the rise of z_j from the plan's,
/// and down_j times its fall.
///
/// Within the bounds that is `unavoidable` + the same sum from the anchor, which is the plan's
/// value brought within its bounds.
struct Change {
  /// The weights are by variable of z. With none for the falls, they count as the rises do. No
  /// bounds of the model may be crossed.
  Change(const Model& model, std::span<const double> plan, std::vector<double> weights,
         std::vector<double> weights_down = {});
  Change(const Model& model, const Frontier& frontier);

  /// Of a unit of z_j on this side of its anchor.
  [[nodiscard]] double weight_on(int j, double side) const { return side > 0 ? up[j] : down[j]; }
  /// What it counts that z_j is this far above its anchor.
  [[nodiscard]] double of(int j, double offset) const {
    return weight_on(j, offset) * std::abs(offset);
  }
  [[nodiscard]] double of(std::span<const double> z) const;
  /// Of the plan itself, which is the scale of a change's rounding error.
  [[nodiscard]] double size() const;

  std::vector<double> up;
  std::vector<double> down;
  std::vector<double> weight;  ///< the larger of the two
  std::vector<double> anchor;
  double unavoidable = 0;
};

/// 1 for each column, and 0 for each row.
[[nodiscard]] std::vector<double> column_weights(const Model& model);

/// The columns that differ most between two points, such as "a 1 -> 2, b 0 -> 5 and 3 more".
[[nodiscard]] std::string largest_moves(const Model& model, std::span<const double> from,
                                        std::span<const double> to, int most);
/// The columns that differ by more than rounding, in descending order of weight times distance, and
/// then of distance. Empty weights are all 1.
[[nodiscard]] std::vector<int> moved_columns(std::span<const double> from,
                                             std::span<const double> to,
                                             std::span<const double> weights = {});

}  // namespace circuitlp
