#pragma once

#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// The LP of the least loosening. It has the model's rows, and after its columns one more for each
/// bound that may move, which is how far the variable lies beyond that bound.
class Elastic {
 public:
  /// The weights are as in Relaxation. The model must outlive it.
  Elastic(const Model& model, std::span<const double> weights);

  /// The model's objective, to be minimised, on the columns of `lp`.
  [[nodiscard]] std::vector<double> objective() const;
  /// A point of `lp` as one of the model, and back.
  [[nodiscard]] std::vector<double> to_model(std::span<const double> point) const;
  [[nodiscard]] std::vector<double> from_model(std::span<const double> x) const;
  /// A basis of `lp` as the basic variables of the loosened model.
  [[nodiscard]] std::vector<int> basic_in_model(std::span<const BasisStatus> basis) const;

  Model lp;

 private:
  void add_excess(int j, bool is_upper, double weight);
  [[nodiscard]] static double sign_of(Bound bound) { return bound.is_upper ? 1 : -1; }

  const Model& model_;
  std::vector<Bound> bounds_;  ///< by added column
};

/// The model without the bounds that have a weight. It is infeasible if no loosening will do.
[[nodiscard]] Model without_weighted_bounds(Model model, std::span<const double> weights);

/// By variable of z: a number from 0 up that it shares with all that the duals link it to, or -1 if
/// they give it no part. Each such part of a proof of infeasibility is a proof by itself.
[[nodiscard]] std::vector<int> parts_of_proof(const Model& model, std::span<const double> y);

}  // namespace circuitlp
