#include "oracle/barrier_oracle.hpp"
#include "oracle/direction_oracle.hpp"
#include "oracle/parametric.hpp"
#include "oracle/simplex_oracle.hpp"

namespace circuitlp {

std::unique_ptr<DirectionOracle> make_oracle(Oracle kind, const DirectionSpace& space,
                                             std::span<const Blocked> blocked,
                                             std::span<const int> hint) {
  if (kind == Oracle::parametric) return std::make_unique<ParametricOracle>(space, blocked, hint);
  if (kind == Oracle::interior) return std::make_unique<BarrierOracle>(space, blocked);
  return std::make_unique<SimplexOracle>(kind, space, blocked);
}

}  // namespace circuitlp
