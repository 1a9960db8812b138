#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <numeric>

#include "base/cholesky/pattern.hpp"

namespace circuitlp::cholesky {
namespace {

/// The nodes in approximate minimum degree order (Amestoy, Davis and Duff, 1996).
std::vector<int> by_minimum_degree(const Graph& graph) {
  const int size = graph.size();
  Eigen::SparseMatrix<char, Eigen::ColMajor, int> lower(size, size);
  lower.reserve(std::ssize(graph.neighbours) / 2 + size);
  std::vector<int> later;
  for (int node = 0; node < size; ++node) {
    later = {node};
    std::ranges::copy_if(graph[node], std::back_inserter(later), [&](int k) { return k > node; });
    std::ranges::sort(later);
    lower.startVec(node);
    for (const int other : later) lower.insertBack(other, node) = 1;
  }
  lower.finalize();
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  Eigen::AMDOrdering<int>()(lower.selfadjointView<Eigen::Lower>(), order);
  return {order.indices().begin(), order.indices().end()};
}

std::vector<int> inverse(std::span<const int> order) {
  std::vector<int> place(order.size());
  for (int k = 0; k < std::ssize(order); ++k) place[order[k]] = k;
  return place;
}

std::vector<int> elimination_tree(const Graph& graph, std::span<const int> order,
                                  std::span<const int> place) {
  std::vector<int> parent(order.size(), -1);
  std::vector<int> ancestor(order.size(), -1);
  for (int k = 0; k < graph.size(); ++k) {
    for (const int node : graph[order[k]]) {
      for (int below = place[node]; below >= 0 && below < k;) {
        const int next = std::exchange(ancestor[below], k);
        if (next < 0) parent[below] = k;
        below = next;
      }
    }
  }
  return parent;
}

/// By column, its place in an order in which each subtree is a run that ends with its root. The
/// highest child comes last, since it is the likeliest to share a panel with its parent.
std::vector<int> postorder(std::span<const int> parent, std::span<const int> height) {
  const int size = static_cast<int>(parent.size());
  std::vector<int> weight(size, 1);
  std::vector<int> highest(size, -1);
  for (int k = 0; k < size; ++k) {
    if (parent[k] < 0) continue;
    weight[parent[k]] += weight[k];
    int& child = highest[parent[k]];
    if (child < 0 || height[k] >= height[child]) child = k;
  }
  std::vector<int> place(size);
  std::vector<int> free_below(size);  // of the places of its subtree
  int free_for_roots = size;
  for (int k = size - 1; k >= 0; --k) {
    if (parent[k] >= 0 && highest[parent[k]] == k) {
      place[k] = place[parent[k]] - 1;
    } else {
      int& free = parent[k] < 0 ? free_for_roots : free_below[parent[k]];
      place[k] = free - 1;
      free -= weight[k];
    }
    free_below[k] = place[k] - (highest[k] < 0 ? 0 : weight[highest[k]]);
  }
  return place;
}

}  // namespace

std::optional<Ordering> Ordering::of(const Graph& graph, std::int64_t most_entries) {
  const int size = graph.size();
  const std::vector<int> order = size > 0 ? by_minimum_degree(graph) : std::vector<int>();
  const std::vector<int> place = inverse(order);
  const std::vector<int> parent = elimination_tree(graph, order, place);

  // Row k of L has an entry in each column on the paths from its neighbours up to k.
  Ordering ordering;
  std::vector<int> height(size, 1);
  std::vector<int> seen(size, -1);
  for (int k = 0; k < size; ++k) {
    for (const int node : graph[order[k]]) {
      for (int j = place[node]; j < k && seen[j] != k; j = parent[j]) {
        seen[j] = k;
        ++height[j];
        ++ordering.entries;
      }
    }
    if (++ordering.entries > most_entries) return std::nullopt;
  }

  const std::vector<int> last = postorder(parent, height);
  ordering.place.resize(size);
  ordering.parent.resize(size);
  ordering.height.resize(size);
  for (int k = 0; k < size; ++k) {
    ordering.place[order[k]] = last[k];
    ordering.parent[last[k]] = parent[k] < 0 ? -1 : last[parent[k]];
    ordering.height[last[k]] = height[k];
    ordering.products += 0.5 * height[k] * height[k];
  }
  return ordering;
}

}  // namespace circuitlp::cholesky
