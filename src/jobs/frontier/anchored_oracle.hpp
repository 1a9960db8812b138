#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "walk/oracle/parametric/parametric.hpp"

namespace circuitlp {

/// The rule of the frontier, in which lambda is the price of change. A variable that is away from
/// its anchor has the weight -w for moving back, and only one side. The point is best at just this
/// lambda, so there is no starting again: in numerical trouble, find() fails.
class AnchoredOracle final : public ParametricOracle {
 public:
  /// Goes on from a basis, given with its sides, whose prices are feasible at `lambda`. That may be
  /// infinite. `away` is by variable: the side of its anchor that it is on, or 0.
  /// `side_shares` is as in ParametricOracle.
  AnchoredOracle(const DirectionSpace& space, std::span<const Blocked> blocked,
                 std::span<const int> basis, std::span<const Term> sides,
                 std::span<const std::int8_t> away, std::vector<std::array<double, 2>> side_shares,
                 double lambda, Watch& watch);

  /// Whether the last direction moved this variable to its side, so that it may leave its anchor.
  [[nodiscard]] bool has_side(int variable, double move) const {
    return variable == candidate_.variable || (variables_[variable].offends & against(move)) == 0;
  }
  void set_away(int variable, std::int8_t away);
  /// The basic variables, each with the sign of its side.
  [[nodiscard]] std::vector<Term> sides() const;

 private:
  void start_again() override { troubles_ = most_troubles + 1; }
  void mend_prices() override { start_again(); }
  void price_again() override;
  void note_noise(double error) override;
  /// A gain that takes no change comes before every other.
  [[nodiscard]] bool comes_first(double gain) const override {
    return lambda_ == infinity && gain > 0 &&
           candidate_.denominator() <= tolerance::nearest_tie * candidate_.norm;
  }
  /// Such a gain would carry the frontier far past the nearest optimum.
  [[nodiscard]] double gain_noise() const override {
    return breakpoints_.zero() * candidate_.largest;
  }
  /// A variable may have no weight to measure it by, so it is measured by its circuit's norm.
  [[nodiscard]] double price_noise() const override {
    return tolerance::level * lambda_ * candidate_.norm;
  }
  /// A pivot on such an entry would ruin the prices.
  [[nodiscard]] double entry_noise() const override {
    return tolerance::noise * candidate_.largest;
  }
};

}  // namespace circuitlp
