#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/methods/estimate/estimate.hpp"
#include "engine/routes/simplex_route.hpp"

namespace circuitlp {

/// Makes an estimate of the presolved model, and finishes it as a guess.
///
/// How near is near enough differs by orders of magnitude from one model to another. So a finish is
/// tried early, and gets as much work as the estimate has had. The estimate then goes on, and the
/// finish begins again whenever that has become much better.
class EstimateRoute final : public SimplexRoute {
 public:
  using SimplexRoute::SimplexRoute;

  /// 1 if its error has fallen tenfold while its work has tripled, or if it is too early to say.
  [[nodiscard]] double pace() const override;

 private:
  void advance() override;
  /// Returns whether the turn is over.
  [[nodiscard]] bool refine();

  std::optional<estimate::Estimate> estimate_;
  std::int64_t estimating_ = 0;  ///< the part of the route's work
  std::int64_t finishing_until_ = 0;
  std::int64_t estimating_until_ = 0;
  std::vector<std::pair<std::int64_t, double>>
      records_;  ///< iterations, and the least error by then
  double error_at_finish_ = infinity;
  int turns_ = 0;  ///< that the present finish has had
};

}  // namespace circuitlp
