#include "oracle/direction_oracle.hpp"
#include "oracle/parametric.hpp"

namespace circuitlp {

std::unique_ptr<DirectionOracle> make_oracle(Oracle kind, const DirectionSpace& space,
                                             std::span<const Blocked> blocked,
                                             std::span<const int> hint) {
  if (kind != Oracle::parametric) throw InputError("this build has only the parametric oracle");
  return std::make_unique<ParametricOracle>(space, blocked, hint);
}

}  // namespace circuitlp
