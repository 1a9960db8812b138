#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/methods/estimate/estimate.hpp"
#include "engine/routes/barrier_route.hpp"
#include "engine/routes/simplex_route.hpp"

// An estimate of the presolved model, and its finish. They are two routes, so that two threads can
// take them side by side.
//
// How near is near enough differs by orders of magnitude from one model to another. So a finish is
// tried early, and is granted about as much work as the estimate has had. The estimate goes on, and
// the finish begins again whenever that has become much better.
namespace circuitlp {

class EstimateRoute : public Route {
 public:
  /// What the finish may do.
  struct Grant {
    int attempt = 0;        ///< counts the guesses
    Guess guess;            ///< in terms of the presolved model
    std::int64_t work = 0;  ///< for all attempts so far
  };

  /// It begins at x, which is in terms of the whole model and may be empty. It stands back while
  /// the barrier, which may be null, is on its way to a better point.
  EstimateRoute(const Model& model, SharedPresolve& presolve, std::vector<double> x,
                const BarrierRoute* barrier = nullptr)
      : Route(model, "estimate"), presolve_(presolve), x_(std::move(x)), barrier_(barrier) {}

  [[nodiscard]] Forecast forecast() const override;
  void prepare(Watch& watch) override { presolve_.make(watch); }
  void offer(Best& best) override;
  [[nodiscard]] const Grant& grant() const { return grant_; }
  /// Nothing before its first turn.
  [[nodiscard]] const std::optional<estimate::Estimate>& estimate() const { return estimate_; }
  /// Of its point at the last offer, which need not be feasible. NaN before that.
  [[nodiscard]] double objective() const { return objective_; }

 private:
  void advance() override;
  void review(bool has_changed);
  [[nodiscard]] int crew(int threads) const;

  SharedPresolve& presolve_;
  std::vector<double> x_;
  const BarrierRoute* barrier_;
  std::optional<estimate::Estimate> estimate_;
  std::int64_t counted_ = 0;  ///< its work, as if on one thread
  double objective_ = NAN;
  Grant grant_;
  std::int64_t next_grant_ = 0;
  double error_at_guess_ = infinity;
  int grants_ = 0;  ///< for the present guess
};

class FinishRoute final : public SimplexRoute {
 public:
  /// The estimate must outlive it.
  FinishRoute(const Model& model, Plan plan, const EstimateRoute& estimate)
      : SimplexRoute(model, "estimate", std::move(plan)), estimate_(estimate) {}

  [[nodiscard]] Forecast forecast() const override;
  void prepare(Watch& watch) override;

 private:
  void advance() override;

  const EstimateRoute& estimate_;
  int attempt_ = 0;
  std::optional<Guess> fresh_;
  std::int64_t until_ = 0;
};

}  // namespace circuitlp
