#pragma once

#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"

namespace circuitlp {

/// Farkas multipliers that have passed their check, and the bounds that they need.
struct Proof {
  std::vector<double> farkas;
  std::vector<Bound> members;  ///< the rows first
  /// By member: its multiplier in scaled units, over the largest.
  std::vector<double> shares;
  int rows = 0;

  [[nodiscard]] bool is_smaller_than(const Proof& other) const {
    return rows != other.rows ? rows < other.rows : members.size() < other.members.size();
  }
};

/// The proof that is left of these multipliers without their rounding error, if they are one.
/// `unit` is by variable of z, as from balanced_units().
[[nodiscard]] std::optional<Proof> proof_from(const Model& model, std::span<const double> unit,
                                              std::span<const double> multipliers);

/// Whether the members' normals have one linear relation alone. Without any member that takes part
/// in it they are then independent, and so can all be met.
[[nodiscard]] bool has_one_relation(const Model& model, const Proof& proof);

}  // namespace circuitlp
