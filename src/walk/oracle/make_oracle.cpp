#include "walk/oracle/make_oracle.hpp"

#include "walk/oracle/paper_lp/barrier_oracle.hpp"
#include "walk/oracle/paper_lp/simplex_oracle.hpp"
#include "walk/oracle/parametric/steepest.hpp"

namespace circuitlp {

std::unique_ptr<DirectionOracle> make_oracle(const Options& options, const DirectionSpace& space,
                                             std::span<const Blocked> blocked, Watch& watch,
                                             std::span<const int> basis) {
  const Oracle kind = options.oracle;
  if (kind == Oracle::parametric) {
    auto oracle = std::make_unique<SteepestOracle>(space, blocked, watch, space.from_model(basis));
    oracle->settle_for(options.steepness);
    return oracle;
  }
  if (kind == Oracle::interior) return std::make_unique<BarrierOracle>(space, blocked);
  return std::make_unique<SimplexOracle>(kind, space, blocked);
}

}  // namespace circuitlp
