#pragma once

#include <memory>
#include <span>

#include "circuitlp/solve.hpp"
#include "walk/directions/direction_oracle.hpp"

namespace circuitlp {

/// `blocked` is by variable of `space`, which must outlive the oracle. An oracle that has a basis
/// of the model's matrix begins on `basis`, in variables of z, unless that is empty.
[[nodiscard]] std::unique_ptr<DirectionOracle> make_oracle(const Options& options,
                                                           const DirectionSpace& space,
                                                           std::span<const Blocked> blocked,
                                                           Watch& watch,
                                                           std::span<const int> basis = {});

}  // namespace circuitlp
