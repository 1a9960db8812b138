#include "base/linalg/balance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

namespace circuitlp {
namespace {

// The C library's log2 and exp2 may round differently from one processor to the next, and the walk
// must not. These series are good to five digits, which is plenty.

/// For a value from 1 to 2.
double series_log2(double value) {
  const double t = (value - 1) / (value + 1);
  const double square = t * t;
  return 2 * std::numbers::log2e * t * (1 + square * (1. / 3 + square * (1. / 5 + square / 7)));
}

/// 2 to the power of whole + rest, kept far from overflow and underflow.
double series_exp2(int whole, double rest) {
  const double nearest = std::round(rest);
  const double t = (rest - nearest) * std::numbers::ln2;
  const double power = 1 + t * (1 + t * (1. / 2 + t * (1. / 6 + t * (1. / 24 + t / 120))));
  return std::ldexp(power, static_cast<int>(std::clamp(whole + nearest, -250.0, 250.0)));
}

/// The rows and then the columns as nodes, with an edge for each entry. A node's list holds its
/// neighbours, each with the size of that entry.
Columns graph_of(const Columns& columns) {
  Columns graph;
  graph.start.assign(columns.rows + columns.variables() + 2, 0);
  const auto for_each_end = [&](auto visit) {
    for (int j = 0; j < columns.variables(); ++j) {
      for (const auto [row, value] : columns[j]) {
        if (value == 0) continue;
        visit(row, Term{columns.rows + j, std::abs(value)});
        visit(columns.rows + j, Term{row, std::abs(value)});
      }
    }
  };
  // start[k + 1] is first where node k's list begins, and ends up where it ends.
  for_each_end([&](int node, Term /*other*/) { ++graph.start[node + 2]; });
  std::partial_sum(graph.start.begin(), graph.start.end(), graph.start.begin());
  graph.terms.resize(graph.start.back());
  for_each_end([&](int node, Term other) { graph.terms[graph.start[node + 1]++] = other; });
  graph.start.pop_back();
  return graph;
}

/// A spanning forest, which depends on the pattern alone.
struct Forest {
  /// By node, those that bring the forest's entries between 1 and 2, and so remove every trace of
  /// the units.
  std::vector<int> exponent;
  std::vector<int> tree;  ///< by node: its root, or -1 for an empty column
};

Forest forest_of(const Columns& graph, int rows) {
  Forest forest{std::vector<int>(graph.variables()), std::vector<int>(graph.variables(), -1)};
  std::vector<int> queue;
  for (int root = rows - 1; root >= 0; --root) {
    if (forest.tree[root] >= 0) continue;
    forest.tree[root] = root;
    queue.assign(1, root);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const int node = queue[next];
      for (const auto [other, size] : graph[node]) {
        if (forest.tree[other] >= 0) continue;
        forest.tree[other] = root;
        forest.exponent[other] =
            std::clamp(-forest.exponent[node] - std::ilogb(size), -(1 << 20), 1 << 20);
        queue.push_back(other);
      }
    }
  }
  return forest;
}

/// The rows of a tree can give a factor to its columns, and change no entry. This gives the whole
/// power of two that leaves the columns' scales nearest to 1.
void centre_columns(Forest& forest, int rows, const std::vector<double>& rest) {
  std::vector<double> sum(rows);
  std::vector<int> count(rows);
  for (int node = rows; node < std::ssize(rest); ++node) {
    if (forest.tree[node] < 0) continue;
    sum[forest.tree[node]] += forest.exponent[node] + rest[node];
    ++count[forest.tree[node]];
  }
  for (int node = 0; node < std::ssize(rest); ++node) {
    const int root = forest.tree[node];
    if (root < 0 || count[root] == 0) continue;
    const int mean = static_cast<int>(std::round(sum[root] / count[root]));
    forest.exponent[node] += node < rows ? mean : -mean;
  }
}

/// Minimises the sum over the edges of (log + p_node + p_other)^2. `residual` is minus the sum of
/// the logs at each node. A column's best p follows from its rows', so conjugate gradients run on
/// the rows alone, with their degrees as a preconditioner.
std::vector<double> least_squares(const Columns& graph, int rows, std::vector<double> residual) {
  constexpr int most_rounds = 25;
  constexpr double settled = 1e-3;  // the mean square of what one more sweep would change
  const int nodes = graph.variables();
  std::vector<double> per_degree(nodes);
  for (int k = 0; k < nodes; ++k)
    per_degree[k] = 1 / std::max(1.0, static_cast<double>(graph[k].size()));
  const auto sum_at = [&](int node, const std::vector<double>& values) {
    double sum = 0;
    for (const Term& edge : graph[node]) sum += values[edge.index];
    return sum;
  };
  std::vector<double> p(nodes);
  std::vector<double> way(nodes);
  std::vector<double> product(rows);
  for (int k = rows; k < nodes; ++k) p[k] = residual[k] * per_degree[k];
  for (int k = 0; k < rows; ++k) residual[k] -= sum_at(k, p);
  double last = 0;
  for (int round = 0; round < most_rounds; ++round) {
    double left = 0;
    for (int k = 0; k < rows; ++k) left += residual[k] * residual[k] * per_degree[k];
    if (left <= settled * static_cast<double>(graph.terms.size())) break;
    const double kept = round == 0 ? 0 : left / last;
    last = left;
    for (int k = 0; k < rows; ++k) way[k] = residual[k] * per_degree[k] + kept * way[k];
    for (int k = rows; k < nodes; ++k) way[k] = -sum_at(k, way) * per_degree[k];
    double curvature = 0;
    for (int k = 0; k < rows; ++k) {
      product[k] = static_cast<double>(graph[k].size()) * way[k] + sum_at(k, way);
      curvature += way[k] * product[k];
    }
    if (!(curvature > 0)) break;
    const double length = left / curvature;
    for (int k = 0; k < nodes; ++k) p[k] += length * way[k];
    for (int k = 0; k < rows; ++k) residual[k] -= length * product[k];
  }
  return p;
}

}  // namespace

Scales least_squares_scales(const Columns& columns) {
  const Columns graph = graph_of(columns);
  Forest forest = forest_of(graph, columns.rows);
  const std::vector<int>& exponent = forest.exponent;
  std::vector<double> residual(graph.variables());
  for (int node = 0; node < columns.rows; ++node) {
    for (const auto [other, size] : graph[node]) {
      int own = 0;
      const double fraction = 2 * std::frexp(size, &own);
      const double log = (own - 1 + exponent[node] + exponent[other]) + series_log2(fraction);
      residual[node] -= log;
      residual[other] -= log;
    }
  }
  const std::vector<double> rest = least_squares(graph, columns.rows, std::move(residual));
  centre_columns(forest, columns.rows, rest);
  Scales scales;
  for (int node = 0; node < graph.variables(); ++node) {
    (node < columns.rows ? scales.row : scales.column)
        .push_back(series_exp2(exponent[node], rest[node]));
  }
  return scales;
}

void even_out_lengths(const Columns& columns, int rows, Scales& scales) {
  const auto square = [&](int j, Term term) {
    const double scaled = scales.row[term.index] * term.value * scales.column[j];
    return term.index < rows ? scaled * scaled : 0;
  };
  const auto shorten = [](double& scale, double squares) {
    if (std::isnormal(squares)) scale /= std::sqrt(squares);
  };
  constexpr int passes = 4;
  for (int pass = 0; pass < passes; ++pass) {
    std::vector<double> of_rows(columns.rows);
    for (int j = 0; j < columns.variables(); ++j) {
      for (const Term& term : columns[j]) of_rows[term.index] += square(j, term);
    }
    for (int i = 0; i < rows; ++i) shorten(scales.row[i], of_rows[i]);
    for (int j = 0; j < columns.variables(); ++j) {
      double squares = 0;
      for (const Term& term : columns[j]) squares += square(j, term);
      shorten(scales.column[j], squares);
    }
  }
}

}  // namespace circuitlp
