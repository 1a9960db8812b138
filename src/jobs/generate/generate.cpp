#include "circuitlp/generate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "base/support/text.hpp"

namespace circuitlp {
namespace {

using Whole = std::int64_t;

constexpr Whole most_nonzeros = 50'000'000;  // a few gigabytes, with the names
constexpr Whole largest_cost = 1'000'000'000;

/// SplitMix64. The standard library's distributions differ from one implementation to the next.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  /// From low to high, both included. The bias is under (high - low) / 2^64.
  Whole between(Whole low, Whole high) {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    bits ^= bits >> 31;
    return low + static_cast<Whole>(bits % static_cast<std::uint64_t>(high - low + 1));
  }

 private:
  std::uint64_t state_;
};

/// One model in the making: it hands out the sizes in order, and collects rows and columns.
class Draft {
 public:
  Draft(std::string_view family, const GenerateOptions& options)
      : random(options.seed), max_cost(options.max_cost), family_(family), sizes_(options.sizes) {
    model_.name = family;
  }

  /// The next size, which is the number of `what`.
  Whole size(std::string_view what, Whole usual, Whole least = 1, Whole most = most_nonzeros) {
    const Whole value = taken_ < sizes_.size() ? sizes_[taken_] : usual;
    if (value < least) refuse(fmt::format("{} must be at least {}, not {}", what, least, value));
    if (value > most) refuse(fmt::format("{} must be at most {}, not {}", what, most, value));
    wanted_ += fmt::format("{}{}", taken_++ == 0 ? "" : ", ", what);
    model_.name += fmt::format("-{}", value);
    return value;
  }

  /// Ends the reading of sizes, before anything large is allocated.
  void expect_nonzeros(Whole count) {
    if (sizes_.size() > taken_) {
      refuse(
          fmt::format("{} sizes were given, but there are only these: {}", sizes_.size(), wanted_));
    }
    if (count > most_nonzeros) {
      refuse(fmt::format("these sizes need {} nonzeros, and the most is {}", count, most_nonzeros));
    }
    entries_.reserve(count);
  }

  void add_row(std::string name, double lower, double upper) {
    model_.row_names.push_back(std::move(name));
    model_.row_lower.push_back(lower);
    model_.row_upper.push_back(upper);
  }
  /// Returns its index.
  Whole add_column(std::string name, double cost, double lower = 0, double upper = infinity) {
    model_.column_names.push_back(std::move(name));
    model_.cost.push_back(cost);
    model_.column_lower.push_back(lower);
    model_.column_upper.push_back(upper);
    return std::ssize(model_.cost) - 1;
  }
  void set(Whole row, Whole column, double value) {
    entries_.push_back({static_cast<int>(row), static_cast<int>(column), value});
  }
  [[nodiscard]] Whole rows() const { return std::ssize(model_.row_names); }

  Model finish(Sense sense = Sense::minimize) {
    model_.sense = sense;
    model_.matrix = SparseMatrix::from_entries(static_cast<int>(rows()),
                                               static_cast<int>(model_.cost.size()), entries_);
    return std::move(model_);
  }

  Random random;
  const Whole max_cost;

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}", family_, cause));
  }

  std::string_view family_;
  const std::vector<Whole>& sizes_;
  std::size_t taken_ = 0;
  std::string wanted_;  ///< the names of the sizes taken
  Model model_;
  std::vector<SparseMatrix::Entry> entries_;
};

std::string numbered(std::string_view stem, Whole index) {
  return fmt::format("{}{}", stem, index + 1);
}

enum class Costs : std::uint8_t { uniform, geometric };

/// The last size of a geometric family: the points along a side of its grid. Otherwise 0.
Whole grid_of(Draft& draft, Costs costs) {
  return costs == Costs::geometric ? draft.size("grid", 1000, 1, 1'000'000) : 0;
}

/// A column that joins each of the first `left` rows to each of the others. With a grid, each row
/// is a point of it, and a column costs the squared distance. The others' grid is moved by half a
/// side, so that the cheapest columns alone are far from a solution.
Model join_rows(Draft& draft, Whole left, Whole grid = 0) {
  std::vector<std::array<Whole, 2>> points(grid > 0 ? draft.rows() : 0);
  for (Whole i = 0; i < std::ssize(points); ++i) {
    for (Whole& coordinate : points[i]) coordinate = draft.random.between(1, grid);
    if (i >= left) points[i][0] += grid / 2;
  }
  const auto cost = [&](Whole i, Whole k) {
    if (points.empty()) return draft.random.between(1, draft.max_cost);
    const Whole across = points[i][0] - points[k][0];
    const Whole up = points[i][1] - points[k][1];
    return across * across + up * up;
  };
  for (Whole i = 0; i < left; ++i) {
    for (Whole k = left; k < draft.rows(); ++k) {
      const Whole column = draft.add_column(fmt::format("x{}_{}", i + 1, k - left + 1), cost(i, k));
      draft.set(i, column, 1);
      draft.set(k, column, 1);
    }
  }
  return draft.finish();
}

/// Each cluster's bounds lie around its size in a random partition, which is therefore feasible.
Model partition(Draft& draft) {
  const Whole items = draft.size("items", 100);
  const Whole clusters = draft.size("clusters", 5);
  draft.expect_nonzeros(2 * items * clusters);
  std::vector<Whole> members(clusters);
  for (Whole i = 0; i < items; ++i) {
    draft.add_row(numbered("item", i), 1, 1);
    ++members[draft.random.between(0, clusters - 1)];
  }
  for (Whole k = 0; k < clusters; ++k) {
    const Whole play = 1 + members[k] / 10;
    const Whole lower = std::max<Whole>(0, members[k] - draft.random.between(0, play));
    draft.add_row(numbered("cluster", k), lower, members[k] + draft.random.between(1, play));
  }
  return join_rows(draft, items);
}

template <Costs costs>
Model assignment(Draft& draft) {
  const Whole workers = draft.size("workers", 30);
  const Whole grid = grid_of(draft, costs);
  draft.expect_nonzeros(2 * workers * workers);
  for (const char* stem : {"worker", "job"}) {
    for (Whole i = 0; i < workers; ++i) draft.add_row(numbered(stem, i), 1, 1);
  }
  return join_rows(draft, workers, grid);
}

/// Supplies and demands are the totals of random shipments that reach every source and sink.
template <Costs costs>
Model transport(Draft& draft) {
  const Whole sources = draft.size("sources", 20);
  const Whole sinks = draft.size("sinks", 2 * sources);
  const Whole grid = grid_of(draft, costs);
  draft.expect_nonzeros(2 * sources * sinks);
  std::vector<Whole> total(sources + sinks);
  const auto ship = [&](Whole source, Whole sink) {
    const Whole amount = draft.random.between(1, 50);
    total[source] += amount;
    total[sources + sink] += amount;
  };
  for (Whole i = 0; i < sources; ++i) ship(i, draft.random.between(0, sinks - 1));
  for (Whole k = 0; k < sinks; ++k) ship(draft.random.between(0, sources - 1), k);
  for (Whole i = 0; i < sources + sinks; ++i) {
    draft.add_row(i < sources ? numbered("source", i) : numbered("sink", i - sources), total[i],
                  total[i]);
  }
  return join_rows(draft, sources, grid);
}

/// A ring through all the nodes, and random arcs. No flow at all is feasible.
Model circulation(Draft& draft) {
  const Whole nodes = draft.size("nodes", 100, 2);
  const Whole arcs = draft.size("arcs", 5 * nodes, nodes);
  draft.expect_nonzeros(2 * arcs);
  for (Whole i = 0; i < nodes; ++i) draft.add_row(numbered("node", i), 0, 0);
  for (Whole arc = 0; arc < arcs; ++arc) {
    const Whole tail = arc < nodes ? arc : draft.random.between(0, nodes - 1);
    const Whole head = (tail + (arc < nodes ? 1 : draft.random.between(1, nodes - 1))) % nodes;
    const Whole cost = draft.random.between(-draft.max_cost, draft.max_cost);
    draft.add_column(numbered("arc", arc), cost, 0, draft.random.between(1, 20));
    draft.set(tail, arc, 1);
    draft.set(head, arc, -1);
  }
  return draft.finish();
}

/// Fills the next row with a normal whose sum is positive, and returns the sum. If `diagonal` is
/// one of the columns, every other entry is at most 0.
Whole draw_normal(Draft& draft, Whole dimension, Whole diagonal) {
  const bool is_dominant = diagonal < dimension;
  std::vector<Whole> normal(dimension);
  for (Whole& entry : normal) entry = draft.random.between(-9, is_dominant ? 0 : 9);
  const Whole sum = draft.random.between(1, 9) * dimension;
  Whole missing = sum - std::accumulate(normal.begin(), normal.end(), Whole{0});
  for (Whole j = 0; j < dimension; ++j) {
    const Whole share = !is_dominant ? missing / (dimension - j) : j == diagonal ? missing : 0;
    missing -= share;
    draft.set(draft.rows(), j, normal[j] + share);
  }
  return sum;
}

/// Every facet holds one of the apexes 0 and (1, ..., 1), and has the other strictly inside.
/// The first `dimension` normals of each cone form an M-matrix, whose inverse is not negative.
/// They keep the spindle within the unit cube, so the far apex is optimal for any positive costs.
Model spindle(Draft& draft) {
  const Whole dimension = draft.size("dimension", 20);
  const Whole facets = draft.size("facets", 2 * dimension, dimension);
  const Whole pairs = draft.size("pairs", 0, 0);
  draft.expect_nonzeros(dimension * (2 * facets + pairs));
  for (Whole j = 0; j < dimension; ++j) {
    draft.add_column(numbered("x", j), draft.random.between(1, draft.max_cost), -infinity);
  }
  for (Whole i = 0; i < facets; ++i) {
    draw_normal(draft, dimension, i);
    draft.add_row(numbered("near", i), 0, infinity);
  }
  for (Whole i = 0; i < facets; ++i) {
    draft.add_row(numbered("far", i), -infinity, draw_normal(draft, dimension, i));
  }
  for (Whole i = 0; i < pairs; ++i) {
    draft.add_row(numbered("pair", i), 0, draw_normal(draft, dimension, dimension));
  }
  return draft.finish(Sense::maximize);
}

/// The cube on which Dantzig's rule visits every vertex. Its optimum is 5^dimension.
Model klee_minty(Draft& draft) {
  const Whole dimension = draft.size("dimension", 10, 1, 22);  // 5^23 is not a double
  draft.expect_nonzeros(dimension * dimension);
  double limit = 1;
  for (int i = 0; i < dimension; ++i) {
    draft.add_column(numbered("x", i), std::ldexp(1, static_cast<int>(dimension) - 1 - i));
    draft.add_row(numbered("r", i), -infinity, limit *= 5);
    for (int j = 0; j <= i; ++j) draft.set(i, j, j == i ? 1 : std::ldexp(2, i - j));
  }
  return draft.finish(Sense::maximize);
}

constexpr std::array<std::pair<std::string_view, Model (*)(Draft&)>, 8> families = {{
    {"partition", partition},
    {"spindle", spindle},
    {"assignment", assignment<Costs::uniform>},
    {"transport", transport<Costs::uniform>},
    {"circulation", circulation},
    {"klee-minty", klee_minty},
    {"geometric-assignment", assignment<Costs::geometric>},
    {"geometric-transport", transport<Costs::geometric>},
}};

}  // namespace

Model generate(std::string_view family, const GenerateOptions& options) {
  if (options.max_cost < 1 || options.max_cost > largest_cost) {
    throw InputError(fmt::format("the largest cost must be from 1 to {}, not {}", largest_cost,
                                 options.max_cost));
  }
  std::string names;
  for (const auto& [name, make] : families) {
    if (name == family) {
      Draft draft(name, options);
      return make(draft);
    }
    names += fmt::format("{}{}", names.empty() ? "" : ", ", name);
  }
  throw InputError(fmt::format("'{}' is not one of the families: {}", printable(family), names));
}

}  // namespace circuitlp
