#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/routes/estimate_route.hpp"

namespace circuitlp {

/// Makes a feasible plan of the estimate's point, which misses its rows by a little. It goes on
/// from there with no objective, which takes far fewer iterations than the optimum does and loses
/// little (Applegate and others, 2025).
///
/// It never has an answer, so it runs only where the best plan is much worse than that point, and
/// only for half of the estimate's work.
class PolishRoute final : public Route {
 public:
  /// All four must outlive it.
  PolishRoute(const Model& model, const SharedPresolve& presolve, const EstimateRoute& source,
              const Best& best)
      : Route(model, "polish"), presolve_(presolve), source_(source), best_(best) {}

  [[nodiscard]] Forecast forecast() const override;
  void prepare(Watch& watch) override;
  [[nodiscard]] bool has_news() const override { return plan_.has_value(); }
  void offer(Best& best) override;

 private:
  void advance() override;
  [[nodiscard]] bool is_wanted() const;
  [[nodiscard]] std::int64_t allowance() const { return source_.work() / 2; }
  void judge();

  const SharedPresolve& presolve_;
  const EstimateRoute& source_;
  const Best& best_;
  std::optional<estimate::Estimate> polish_;
  std::int64_t counted_ = 0;        ///< of its work
  std::int64_t source_at_try_ = 0;  ///< the estimate's work when the last polish began
  double first_error_ = 0;          ///< of that polish, at its first restart
  std::int64_t until_ = 0;
  std::optional<std::vector<double>> plan_;  ///< until it is offered
};

}  // namespace circuitlp
