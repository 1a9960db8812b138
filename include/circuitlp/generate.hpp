#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

struct GenerateOptions {
  std::vector<std::int64_t> sizes;  ///< in the family's order; those left out take defaults
  std::uint64_t seed = 1;
  std::int64_t max_cost = 100;  ///< costs are whole numbers up to this size; a small one makes ties
};

/// A feasible, bounded model with integer data, which is the same on every platform.
///
///     partition    items, clusters         items into clusters of bounded sizes
///     spindle      dimension, facets of each cone, pairs of parallel facets
///     assignment   workers                 as many workers as jobs
///     transport    sources, sinks
///     circulation  nodes, arcs
///     klee-minty   dimension               takes nothing from the seed or from max_cost
///     geometric-assignment  workers, grid         the costs are squared distances between points
///     geometric-transport   sources, sinks, grid  of a square grid, whatever max_cost is
///
/// Throws InputError for an unknown family, or sizes that it cannot have.
[[nodiscard]] Model generate(std::string_view family, const GenerateOptions& options = {});

}  // namespace circuitlp
