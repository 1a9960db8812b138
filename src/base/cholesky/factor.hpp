#pragma once

#include <atomic>
#include <functional>
#include <span>
#include <vector>

#include "base/cholesky/kernels.hpp"
#include "base/cholesky/pattern.hpp"
#include "base/support/watch.hpp"

namespace circuitlp::cholesky {

/// L D L' of a sparse symmetric matrix that needs no pivoting: a definite one, or one with a
/// positive and a negative definite block. Everything is indexed by the columns of L.
///
/// It is supernodal and left-looking. A panel takes its updates in a fixed order, so the outcome
/// does not depend on the number of threads.
class Factor {
 public:
  /// Adds column k of the matrix, from its diagonal down: that of row i to values[place[i]]. It may
  /// be called on several threads at once.
  using Assemble = std::function<void(int k, double* values, const int* place)>;

  Factor(const Graph& graph, const Ordering& ordering);

  /// Each pivot keeps the sign of its diagonal entry. Returns false if the watch has stopped it.
  [[nodiscard]] bool factorize(const Assemble& assemble, int threads, Watch& watch);
  void solve(std::span<double> x);

 private:
  /// What each thread needs for itself.
  struct Scratch {
    std::vector<int> place;   ///< by row of L: its row in the panel at hand
    std::vector<int> places;  ///< the same, for the rows of an update
    std::vector<double> packed;
  };

  template <class Number = double>
  [[nodiscard]] Block<Number> block(const Panel& panel) {
    return {&values_[panel.values], panel.height, panel.width};
  }
  void compute(int p, const Assemble& assemble, Scratch& scratch);
  void apply(const Pattern::Update& update, Block<double> target, Scratch& scratch);

  Pattern pattern_;
  std::vector<double> values_;
  std::vector<double> pivots_;
  std::vector<std::atomic<bool>> is_done_;  ///< by panel
  std::vector<Scratch> scratch_;
  std::vector<double> gathered_;
};

}  // namespace circuitlp::cholesky
