#pragma once

#include <span>

#include "walk/oracle/parametric/parametric.hpp"

namespace circuitlp {

/// The rule of steepest descent, in which -lambda is the steepest slope. Any large lambda is a
/// valid place to be, so its way out of numerical trouble is to raise lambda, at last to infinity.
class SteepestOracle final : public ParametricOracle {
 public:
  SteepestOracle(const DirectionSpace& space, std::span<const Blocked> blocked, Watch& watch)
      : ParametricOracle(space, blocked, {}, watch) {}

  bool settle_for(double share) override;
  [[nodiscard]] double steepest_possible() const override { return share_ < 1 ? lambda_ : 0; }

 private:
  void start_again() override { make_placeholders(); }
  void price_again() override { make_placeholders(); }
  void mend_prices() override;
  [[nodiscard]] bool turn_all() override;
};

}  // namespace circuitlp
