#pragma once

#include <algorithm>
#include <cstdint>

#include "base/model/blocked.hpp"
#include "base/model/tolerances.hpp"

// What the parts of the parametric oracle share.
namespace circuitlp {

/// What the scan of a circuit needs of each variable, in one cache line.
struct VariableState {
  double cost = 0;
  double signed_weight = 0;  ///< s w while basic
  double edge_weight = 1;    ///< while basic; see EdgeWeights
  float weight = 0;          ///< w, rounded up
  std::int8_t away = 0;      ///< the side of its anchor that it is on, or 0
  Blocked blocked = 0;
  Blocked offends = 0;  ///< while basic: the moves that are blocked, or not to its side
};

/// The nonbasic variable q whose breakpoint lambda has reached. Its circuit is
/// g_q = side, g_B = -side B^-1 a_q.
struct Candidate {
  int variable = -1;
  double side = 0;
  double r = 0;
  double h = 0;
  double weight = 0;          ///< raised, if need be, so that its breakpoint is not above lambda
  double norm = 0;            ///< of the circuit
  double largest = 0;         ///< of the circuit's entries
  int offender = -1;          ///< the worst one's position in B^-1 a_q
  bool steep_enough = false;  ///< so that only blocked variables offend
  bool refined = false;
  bool turned = false;  ///< an offender has just changed sides, and none is blocked

  /// A large entry shows an ill-conditioned basis, whose errors fresh factors would not remove.
  [[nodiscard]] double inherent_error() const {
    return std::min(tolerance::error_per_entry * largest, tolerance::most_inherent_error);
  }
  /// The circuit's norm if it has no offender.
  [[nodiscard]] double denominator() const { return weight - side * h; }
};

}  // namespace circuitlp
