#pragma once

#include <span>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/scaling.hpp"
#include "base/linalg/sparse.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp::exact {

/// A basis of [M -I] in floating point. It works in units in which the matrix's entries are near 1.
class RoundedTableau {
 public:
  /// Starts as the logicals.
  explicit RoundedTableau(const Model& model);
  RoundedTableau(const RoundedTableau&) = delete;
  RoundedTableau& operator=(const RoundedTableau&) = delete;

  /// How much of the model's z_j makes one unit here.
  [[nodiscard]] double unit(int j) const;

  /// Makes a well-conditioned basis of as many variables as fit from each tier in turn.
  void choose(std::span<const std::vector<int>> tiers, Watch& watch);
  [[nodiscard]] bool contains(int j) const { return basis_.contains(j); }
  [[nodiscard]] std::vector<int> basis() const;

  /// The change of z when the nonbasic variable q alone rises by 1.
  [[nodiscard]] std::vector<Term> circuit(int q);
  /// By nonbasic variable, how the basic variable p changes with it.
  [[nodiscard]] std::vector<Term> row(int p);
  /// Does nothing if the pivot turns out to be zero. If the basis becomes singular, logicals take
  /// the place of some of it.
  void exchange(int leaving, int entering);

 private:
  Scales scales_;
  Columns columns_;
  Basis basis_;
  std::vector<std::vector<Term>> rows_;
  PackedVector by_variable_;
  PackedVector by_row_;
  std::vector<double> sums_;  ///< by variable, and all zero between calls
};

}  // namespace circuitlp::exact
