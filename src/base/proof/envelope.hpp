#pragma once

#include <span>
#include <vector>

#include "base/model/change.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// Lines that the true frontier is proved never to cross. It lies between them and any chord of two
/// feasible points.
class Envelope {
 public:
  /// Both must outlive it. The lines are anchored at the change `origin`, near the curve's first.
  Envelope(const Model& model, const Change& change, double origin)
      : model_(model), change_(change), origin_(origin) {}

  /// Returns whether the tangent proves a line.
  bool add(const Frontier::Tangent& tangent);
  /// As Result::gap, for each segment between these corners. A lone corner counts as one.
  [[nodiscard]] std::vector<double> gaps(std::span<const Frontier::Corner> corners) const;

 private:
  /// For minimising: objective >= height - price * (change - origin).
  struct Line {
    double price;
    double height;
  };

  [[nodiscard]] double gap(Frontier::Corner from, Frontier::Corner to, double gain) const;

  const Model& model_;
  const Change& change_;
  double origin_;
  std::vector<Line> lines_;  ///< in ascending order of price
};

}  // namespace circuitlp
