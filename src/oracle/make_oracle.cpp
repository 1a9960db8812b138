#include "oracle/make_oracle.hpp"

#include "oracle/paper_lp/barrier_oracle.hpp"
#include "oracle/paper_lp/simplex_oracle.hpp"
#include "oracle/parametric/parametric.hpp"

namespace circuitlp {

std::unique_ptr<DirectionOracle> make_oracle(const Options& options, const DirectionSpace& space,
                                             std::span<const Blocked> blocked,
                                             std::span<const int> hint) {
  const Oracle kind = options.oracle;
  if (kind == Oracle::parametric) {
    return std::make_unique<ParametricOracle>(space, blocked, hint, options.steepness);
  }
  if (kind == Oracle::interior) return std::make_unique<BarrierOracle>(space, blocked);
  return std::make_unique<SimplexOracle>(kind, space, blocked);
}

}  // namespace circuitlp
