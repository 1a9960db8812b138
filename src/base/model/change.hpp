#pragma once

#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// The distance of z = (x, Mx) from a plan: the sum of weight_j |z_j - the plan's z_j|.
///
/// Within the bounds that is `unavoidable` + the sum of weight_j |z_j - anchor_j|, where the anchor
/// is the plan's value brought within its bounds.
struct Change {
  /// `weights` is by variable of z. No bounds of the model may be crossed.
  Change(const Model& model, std::span<const double> plan, std::vector<double> weights);

  [[nodiscard]] double of(std::span<const double> z) const;
  /// Of the plan itself, which is the scale of a change's rounding error.
  [[nodiscard]] double size() const;

  std::vector<double> weight;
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
