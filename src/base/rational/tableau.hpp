#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/rational/linear_system.hpp"
#include "base/rational/rational_model.hpp"

namespace circuitlp::exact {

/// A basis of [M -I] in exact arithmetic. Nothing of the tableau is stored: each row and column is
/// solved for when it is wanted.
class Tableau {
 public:
  /// A basis of all the `required` variables, which must be independent, then as many of the
  /// `wanted` as fit, then logicals. The model and the watch must outlive it.
  Tableau(const RationalModel& model, std::span<const int> required, std::span<const int> wanted,
          Watch& watch);

  [[nodiscard]] bool contains(int j) const { return is_basic_[j]; }
  [[nodiscard]] const std::vector<int>& basis() const { return basis_; }
  /// Their columns are the basic variables, in the order of basis().
  [[nodiscard]] const ModularLu& factors() const { return system_->factors(); }

  /// The change of z, in integers, when the nonbasic variable q alone rises.
  [[nodiscard]] Sparse<Integer> circuit(int q) const;
  /// By nonbasic variable, how the basic variable p changes with it, times a positive number.
  [[nodiscard]] Sparse<Integer> row(int p) const;
  /// For a cost by variable.
  [[nodiscard]] Fractions reduced_costs(std::span<const Rational> cost) const;
  /// Sets the basic variables of z from the others.
  void complete(std::span<Rational> z) const;

  /// The entry of the tableau where they meet must not be 0.
  void exchange(int leaving, int entering);

 private:
  [[nodiscard]] IntegerMatrix matrix_of(std::span<const int> variables) const;
  void factorize();

  const RationalModel& model_;
  Watch& watch_;
  std::vector<int> basis_;
  std::vector<bool> is_basic_;
  std::optional<LinearSystem> system_;
};

}  // namespace circuitlp::exact
