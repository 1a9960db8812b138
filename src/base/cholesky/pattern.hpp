#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace circuitlp::cholesky {

/// The entries of a symmetric matrix off its diagonal, each listed under both its nodes.
struct Graph {
  std::vector<int> start = {0};
  std::vector<int> neighbours;

  [[nodiscard]] int size() const { return static_cast<int>(start.size()) - 1; }
  [[nodiscard]] std::span<const int> operator[](int node) const {
    return {neighbours.data() + start[node], neighbours.data() + start[node + 1]};
  }
};

/// An order of elimination that keeps the factor L sparse, and what L will then cost. Finding it
/// takes a small part of the time and the memory of a factorisation.
struct Ordering {
  /// Nothing if L would have more than `most_entries`.
  [[nodiscard]] static std::optional<Ordering> of(const Graph& graph, std::int64_t most_entries);

  std::vector<int> place;   ///< by node: its column of L. Each subtree is a run of columns.
  std::vector<int> parent;  ///< by column, in the elimination tree; -1 for a root
  std::vector<int> height;  ///< by column: its entries, the diagonal among them
  std::int64_t entries = 0;
  double products = 0;  ///< of one factorisation
};

/// Neighbouring columns of L with the same rows, which are stored as one dense block.
struct Panel {
  int first = 0;  ///< of its columns
  int width = 0;
  int height = 0;           ///< its rows, the first of which are its own columns
  std::size_t rows = 0;     ///< where those begin in Pattern::rows
  std::size_t values = 0;   ///< where its block begins, column by column
  std::size_t updates = 0;  ///< where those that it needs begin in Pattern::updates
};

/// The panels of L, and which of them each one is computed from.
struct Pattern {
  /// The rows of an earlier panel, from `begin` to `end`, that are columns of a later one.
  struct Update {
    int panel;
    int begin;
    int end;
  };
  /// Keeps a panel's columns in the cache while it updates another.
  static constexpr int widest = 96;
  /// A kernel may read this far past the end of a block.
  static constexpr int padding = 12;
  /// Narrower panels are served without the kernel.
  static constexpr int narrow = 3;

  Pattern(const Graph& graph, const Ordering& ordering);

  [[nodiscard]] int size() const { return static_cast<int>(panels.size()) - 1; }
  [[nodiscard]] std::span<const int> rows_of(const Panel& panel) const {
    return std::span(rows).subspan(panel.rows, panel.height);
  }
  [[nodiscard]] std::span<const Update> updates_of(int panel) const {
    return {updates.data() + panels[panel].updates, updates.data() + panels[panel + 1].updates};
  }

  std::vector<Panel> panels;  ///< and an empty one, which marks the ends
  std::vector<int> rows;
  std::vector<Update> updates;
  /// Runs of panels, as first and end, that threads may take in this order. Whole subtrees come
  /// first, and then the panels above them one at a time.
  std::vector<std::pair<int, int>> tasks;

 private:
  void list_rows(const Graph& graph, const Ordering& ordering, std::span<const int> firsts);
  void list_updates(std::span<const int> panel_of);
  void list_tasks(std::span<const int> panel_of);
};

}  // namespace circuitlp::cholesky
