#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/proof/price_mender.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// The best plan and the best bound of one solve. Every method offers what it has, and only what
/// passes its check on the model as given is kept. So the optimum always lies between the two.
class Best {
 public:
  /// The model must outlive it. `gap` is as in Options.
  explicit Best(const Model& model, double gap = 0) : model_(model), wanted_gap_(gap) {}

  /// Whether a point with this objective would be kept, if it is feasible.
  [[nodiscard]] bool would_take(double objective) const;
  /// Whether a plan with this objective would be so much better that it is worth some work to find.
  [[nodiscard]] bool is_worth_seeking(double objective) const;
  [[nodiscard]] bool has_plan() const { return objective_.has_value(); }
  void offer_point(std::vector<double> x);
  /// Row duals for minimising, however rough.
  void offer_prices(std::vector<double> y);
  /// The work that a method should do between offers, for those to cost little beside it.
  [[nodiscard]] std::int64_t offer_interval() const;

  /// Whether a plan with this objective, or else the best one, is as near the bound as was asked.
  [[nodiscard]] bool is_within_gap(std::optional<double> objective = std::nullopt) const;

  [[nodiscard]] std::optional<double> bound() const { return bound_; }
  void show(Progress& progress) const;
  /// Gives the result its bound. Unless its status is proved, it gets the best plan too.
  void complete(Result& result);

 private:
  const Model& model_;
  double wanted_gap_;
  std::optional<PriceMender> mender_;
  std::optional<double> objective_;
  std::vector<double> x_;
  std::optional<double> bound_;
  std::vector<double> y_;  ///< its proof, in the model's own sense
};

}  // namespace circuitlp
