#pragma once

#include <optional>

#include "base/model/stacked.hpp"
#include "engine/methods/presolve/presolve.hpp"

namespace circuitlp {

/// The presolved model of one race, which is made when the first route needs it.
class SharedPresolve {
 public:
  /// The model must outlive it.
  explicit SharedPresolve(const Model& model) : model_(model) {}

  /// For Route::prepare().
  void make(Watch& watch) {
    if (!presolved_) presolved_.emplace(presolved(model_, /*with_cost=*/true, watch));
  }
  [[nodiscard]] const Presolved* operator->() const { return &presolved_.value(); }
  /// The presolved model, or the whole one until that is made.
  [[nodiscard]] const Model& lp() const { return presolved_ ? presolved_->model : model_; }

 private:
  const Model& model_;
  std::optional<Presolved> presolved_;
};

}  // namespace circuitlp
