// Times one of LEMON's minimum-cost flow algorithms, for large.py, which compiles this as C++17.
// Usage: lemon_flow simplex|cancelling < network.dimacs. Prints the seconds and the least cost.
#include <lemon/cycle_canceling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <iostream>
#include <string>

int main(int count, char** arguments) {
  using Graph = lemon::SmartDigraph;
  using Number = long long;
  Graph graph;
  Graph::ArcMap<Number> lower(graph), upper(graph), cost(graph);
  Graph::NodeMap<Number> supply(graph);
  lemon::readDimacsMin(std::cin, graph, lower, upper, cost, supply);

  const auto begin = std::chrono::steady_clock::now();
  const auto report = [&](auto method, auto... choice) {
    method.lowerMap(lower).upperMap(upper).costMap(cost).supplyMap(supply);
    if (method.run(choice...) != decltype(method)::OPTIMAL) return 1;
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - begin;
    std::cout << seconds.count() << ' ' << method.totalCost() << '\n';
    return 0;
  };
  if (count > 1 && std::string(arguments[1]) == "simplex") {
    return report(lemon::NetworkSimplex<Graph, Number>(graph));
  }
  using Cancelling = lemon::CycleCanceling<Graph, Number>;
  return report(Cancelling(graph), Cancelling::MINIMUM_MEAN_CYCLE_CANCELING);
}
