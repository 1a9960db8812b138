#pragma once

#include <array>
#include <string>

#include "circuitlp/solve.hpp"

namespace circuitlp::app {

/// A way to solve that a benchmark can time.
struct Variant {
  std::string name;
  Method method = Method::steepest;
  Oracle oracle = Oracle::parametric;
  Directions directions = Directions::circuit;
  double steepness = 1;
  WalkWeights weights = WalkWeights::paper;
};

inline const std::array<Variant, 9> all_variants = {{
    {.name = "parametric"},
    {.name = "dual", .oracle = Oracle::dual},
    {.name = "interior", .oracle = Oracle::interior},
    {.name = "primal", .oracle = Oracle::primal},
    {.name = "cold", .oracle = Oracle::cold},
    {.name = "simplex", .method = Method::simplex},
    {.name = "face", .directions = Directions::face},
    {.name = "hybrid", .method = Method::hybrid},
    {.name = "balanced", .weights = WalkWeights::balanced},
}};

}  // namespace circuitlp::app
