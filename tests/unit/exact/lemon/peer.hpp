#pragma once

#include <optional>
#include <vector>

namespace circuitlp::testing {

struct Arc {
  int tail = 0;
  int head = 0;
  int cost = 0;
  int capacity = 0;
};

struct Cycle {
  long cost = 0;
  long arcs = 0;
};

/// By LEMON, which ignores the capacities here. Nothing if there is no cycle.
std::optional<Cycle> minimum_mean_cycle(int nodes, const std::vector<Arc>& arcs);

/// By LEMON. Nothing if there is no optimal flow.
std::optional<long> minimum_cost(const std::vector<int>& supplies, const std::vector<Arc>& arcs);

}  // namespace circuitlp::testing
