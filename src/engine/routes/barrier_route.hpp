#pragma once

#include <cstdint>
#include <optional>

#include "base/barrier/barrier.hpp"
#include "base/barrier/pace.hpp"
#include "engine/routes/simplex_route.hpp"

namespace circuitlp {

/// Solves the presolved model by the interior point method, and finishes its point as a guess.
///
/// Its first turn only plans the factorisation. That tells what the rest will cost, so it goes on
/// only if no other route expects to be sooner, and not at all if the factor would not fit.
class BarrierRoute : public SimplexRoute {
 public:
  BarrierRoute(const Model& model, Plan plan) : SimplexRoute(model, "barrier", std::move(plan)) {}

  [[nodiscard]] Forecast forecast() const override;
  void offer(Best& best) override;
  /// Whether it has begun its iterations, and has not failed.
  [[nodiscard]] bool is_under_way() const { return pace_.least_error() < infinity && !has_ended(); }

 private:
  void advance() override;
  [[nodiscard]] bool has_converged();
  void finish();

  std::optional<barrier::Barrier> barrier_;
  std::int64_t counted_ = 0;  ///< of its work
  barrier::Pace pace_;
  std::optional<Guess> limit_;  ///< of the iterate with the least error
  std::vector<double> x_;       ///< the last that was nearly feasible, until it is offered
  std::vector<double> y_;
  bool is_finishing_ = false;
  std::int64_t before_prices_ = 0;  ///< its work until the finish began to seek them
};

}  // namespace circuitlp
