#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "walk/directions/direction_oracle.hpp"
#include "walk/oracle/paper_lp/direction_lp.hpp"
#include "walk/oracle/paper_lp/kernel.hpp"
#include "walk/oracle/paper_lp/simplex_oracle.hpp"

namespace circuitlp {

/// Solves the DirectionLp with the barrier, without crossover. The barrier ends inside the face
/// of steepest directions, so a direction is in general a sum of circuits.
///
/// Its point is projected onto the kernel, and its prices limit the
/// slope of every direction. The projection is accepted once it meets that limit; until then the
/// LP is solved again in another form.
///
/// When the barrier finds no direction, the dual simplex method supplies the exact prices that the
/// certificate needs. It never supplies a direction.
class BarrierOracle final : public DirectionOracle {
 public:
  /// `blocked` is by variable of `space`, which must outlive the oracle.
  BarrierOracle(const DirectionSpace& space, std::span<const Blocked> blocked);

  Answer find(Watch& watch) override;
  [[nodiscard]] std::span<const Term> direction() const override { return direction_; }
  [[nodiscard]] std::vector<double> prices() override;
  void set_blocked(int variable, Blocked blocked) override;
  /// A projection moves nothing against a blocked side, so there is nothing to insist on.
  bool insist_on(int /*variable*/) override { return false; }
  bool sharpen() override;
  /// The barrier's iterations, and the pivots that found the final prices.
  [[nodiscard]] std::int64_t pivots() const override;
  [[nodiscard]] std::int64_t work() const override;

 private:
  [[nodiscard]] double slope_limit(std::span<const double> prices) const;
  Answer find_final_prices(Watch& watch);

  const DirectionSpace& space_;
  Kernel kernel_;
  DirectionLp lp_;
  std::vector<Blocked> blocked_;
  std::vector<Term> direction_;
  double zero_;  ///< a reduced cost that counts as 0
  std::optional<SimplexOracle> clean_up_;
  std::int64_t iterations_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace circuitlp
