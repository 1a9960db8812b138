#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/linalg/bitmap.hpp"
#include "base/linalg/sparse.hpp"
#include "base/model/norm.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/point/iterate.hpp"

namespace circuitlp {

/// Describes the moves of one step as an observer sees it: in the model's own terms.
class StepRecord {
 public:
  /// The model and the norm must outlive the record.
  StepRecord(const Model& model, const Norm& norm);

  void add(const DirectionSpace& space, std::span<const Term> direction, double length,
           const Iterate& from);
  /// Whether the direction reverses none of the moves added so far.
  [[nodiscard]] bool conforms(const DirectionSpace& space, std::span<const Term> direction) const;

  /// Describes the moves added since the last call, which brought the iterate where it is. The
  /// step's number, point, pivots and seconds are left for the caller. Its length is their norm
  /// unless given.
  Step finish(const Iterate& iterate, std::optional<double> length);

 private:
  const Model& model_;
  const Norm& norm_;
  std::vector<double> move_;  ///< by variable of z; zero between steps
  Marks moved_;
  /// Not so where rounding error pushed against a bound that was tight already, which stops
  /// nothing.
  std::vector<std::uint8_t> had_room_;
  std::vector<int> columns_;
  std::vector<double> direction_;
  std::vector<Bound> blocked_by_;
};

}  // namespace circuitlp
