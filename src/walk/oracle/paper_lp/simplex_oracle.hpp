#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/clp/kept_simplex.hpp"
#include "circuitlp/solve.hpp"
#include "walk/directions/direction_oracle.hpp"
#include "walk/oracle/paper_lp/direction_lp.hpp"
#include "walk/oracle/paper_lp/kernel.hpp"

namespace circuitlp {

/// Solves the DirectionLp with Clp's dual or primal simplex method, changing only upper bounds
/// between directions.
///
/// Clp chooses the vertex, but its values are not used: they hold only to its tolerances, and steps
/// are long. The direction is the circuit on the vertex's support, computed afresh. If that circuit
/// cannot be followed, or the prices prove nothing, Clp goes on with tighter tolerances.
class SimplexOracle final : public DirectionOracle {
 public:
  /// `kind` is dual, primal or cold. `blocked` is by variable of `space`, which must outlive it.
  SimplexOracle(Oracle kind, const DirectionSpace& space, std::span<const Blocked> blocked);

  Answer find(Watch& watch) override;
  [[nodiscard]] std::span<const Term> direction() const override;
  [[nodiscard]] std::vector<double> prices() override;
  void set_blocked(int variable, Blocked blocked) override;
  bool insist_on(int variable) override;
  bool sharpen() override;
  [[nodiscard]] std::int64_t pivots() const override { return simplex_.pivots(); }
  [[nodiscard]] std::int64_t work() const override;
  [[nodiscard]] double phase_one_seconds() const override { return simplex_.phase_one_seconds(); }

 private:
  [[nodiscard]] std::vector<Term> vertex() const;
  bool find_circuit();
  [[nodiscard]] Term worst_offender() const;

  const DirectionSpace& space_;
  Kernel kernel_;
  DirectionLp lp_;
  clp::KeptSimplex simplex_;
  std::vector<Blocked> blocked_;
  int failures_ = 0;
  bool cold_;
  bool moved_ = false;  ///< a step has been taken since the last solve
  double primal_tolerance_;
  double dual_tolerance_;  ///< in the units of the space
  double length_ = 0;      ///< Clp's vertex over direction()
  std::int64_t solves_ = 0;
};

}  // namespace circuitlp
