#include "peer.hpp"

#include <lemon/howard_mmc.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

namespace circuitlp::testing {
namespace {

using Graph = lemon::SmartDigraph;

struct Network {
  Network(int nodes, const std::vector<Arc>& arcs) {
    for (int node = 0; node < nodes; ++node) graph.addNode();
    for (const Arc& arc : arcs) {
      const auto added = graph.addArc(Graph::nodeFromId(arc.tail), Graph::nodeFromId(arc.head));
      cost[added] = arc.cost;
      capacity[added] = arc.capacity;
    }
  }

  Graph graph;
  Graph::ArcMap<int> cost{graph};
  Graph::ArcMap<int> capacity{graph};
};

}  // namespace

std::optional<Cycle> minimum_mean_cycle(int nodes, const std::vector<Arc>& arcs) {
  const Network network(nodes, arcs);
  lemon::HowardMmc<Graph> search(network.graph, network.cost);
  if (!search.run()) return {};
  return Cycle{search.cycleCost(), search.cycleSize()};
}

std::optional<long> minimum_cost(const std::vector<int>& supplies, const std::vector<Arc>& arcs) {
  const int nodes = static_cast<int>(supplies.size());
  const Network network(nodes, arcs);
  Graph::NodeMap<int> supply(network.graph);
  for (int node = 0; node < nodes; ++node) supply[Graph::nodeFromId(node)] = supplies[node];
  lemon::NetworkSimplex<Graph> simplex(network.graph);
  simplex.costMap(network.cost).upperMap(network.capacity).supplyMap(supply);
  if (simplex.run() != lemon::NetworkSimplex<Graph>::OPTIMAL) return {};
  return simplex.totalCost<long>();
}

}  // namespace circuitlp::testing
