#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/rational/rational_model.hpp"

namespace circuitlp::exact {

/// Proves that vectors are circuits of a polyhedron that has no line.
///
/// A vector is a circuit exactly when the constraints that it leaves unchanged leave room for its
/// multiples alone. So the circuit behind a rounded direction is the kernel of those constraints.
class CircuitFinder {
 public:
  /// The model and the watch must outlive it.
  CircuitFinder(const RationalModel& model, Watch& watch);

  /// For a vector by column, in ascending order.
  [[nodiscard]] bool is_circuit(const Sparse<Integer>& g) const;
  /// The circuit, in coprime integers, of which this is a positive multiple but for rounding.
  [[nodiscard]] std::optional<Sparse<Integer>> circuit_near(
      std::span<const int> columns, std::span<const double> direction) const;

 private:
  /// Up to two independent directions that move no bounded variable but the given ones of z.
  [[nodiscard]] std::vector<Sparse<Integer>> directions_within(std::vector<int> moving) const;
  /// For a circuit with entries too small for a double to show beside the others: that of column q
  /// in a basis that holds the other `moving` variables, which are in ascending order.
  [[nodiscard]] std::optional<Sparse<Integer>> completed(const std::vector<int>& moving,
                                                         int q) const;

  const RationalModel& model_;
  Watch& watch_;
  std::vector<int> free_columns_;
};

}  // namespace circuitlp::exact
