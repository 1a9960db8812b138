#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "base/model/stacked.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// The norm in which a walk measures its directions: the sum of weight(j) |g_j| over the variables
/// of z = (x, Mx).
class Norm {
 public:
  /// The paper's ||Bg||_1, with each row's weight multiplied by `row_weight`.
  explicit Norm(const Model& model, double row_weight = 1) {
    const Stacked stacked(model);
    weights_.reserve(stacked.size());
    for (int j = 0; j < stacked.size(); ++j) {
      weights_.push_back((j < model.columns() ? 1 : row_weight) * stacked.weight(j));
    }
  }
  explicit Norm(std::vector<double> weights) : weights_(std::move(weights)) {}

  [[nodiscard]] double weight(int j) const { return weights_[j]; }
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }

  /// Of a direction that is given as Stacked::values(g).value.
  [[nodiscard]] double of(std::span<const double> change) const {
    double sum = 0;
    for (std::size_t j = 0; j < weights_.size(); ++j) sum += weights_[j] * std::abs(change[j]);
    return sum;
  }

 private:
  std::vector<double> weights_;
};

/// That of a result's steps. Throws InputError if its weights are not of the model.
[[nodiscard]] inline Norm norm_of(const Model& model, const Result& result) {
  if (result.weights.empty()) return Norm(model, result.row_weight);
  if (std::ssize(result.weights) != model.columns() + model.rows()) {
    throw InputError("the result must have a weight for each column and each row, or none");
  }
  return Norm(result.weights);
}

}  // namespace circuitlp
