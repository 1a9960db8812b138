#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/model/change.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "jobs/start/nearest.hpp"

namespace circuitlp {

/// Finds the frontier's next segment by the engine alone, where the oracle has failed.
///
/// The optimum at any price of change is a point of the frontier. Between two such points, the
/// optimum at the price of their chord either lies below the chord, and is a further corner, or
/// shows that the chord is a segment (Eisner and Severance, 1976). Points that are found beyond the
/// next corner are kept for the next failure.
class Bisection {
 public:
  struct Next {
    enum class Kind : std::uint8_t {
      segment,  ///< to `corner`, which at worst differs from the point by rounding
      ray,      ///< for ever along `corner.ray`
      end,      ///< the point is an optimum
      failure,  ///< or a limit, as `corner.status` says
    };
    Kind kind = Kind::failure;
    Nearest corner;
    Nearest proof;  ///< whose price and duals hold all along the way
  };

  /// All three must outlive it.
  Bisection(const Model& model, const Change& change, Watch& watch)
      : model_(model), change_(change), watch_(watch), nearest_(model, change) {}

  /// From a point of the frontier, with sides like Nearest's. Beyond it, a unit of change is
  /// thought to gain about `price`, which is infinite if nothing is known.
  [[nodiscard]] Next after(std::span<const double> x, std::span<const Term> sides, double price);

  [[nodiscard]] std::int64_t pivots() const { return pivots_; }

 private:
  /// A point's place in the plane, for minimising, and the rounding error of each coordinate.
  struct Place {
    double change = 0;
    double cost = 0;
    double change_noise = 0;
    double cost_noise = 0;
  };

  [[nodiscard]] Place place_of(std::span<const double> x) const;
  [[nodiscard]] Nearest optimum_at(double price, std::span<const double> x,
                                   std::span<const Term> sides);
  [[nodiscard]] double slope_of(std::span<const double> ray) const;

  const Model& model_;
  const Change& change_;
  Watch& watch_;
  NearestAtPrice nearest_;
  std::vector<Nearest> ahead_;  ///< the nearest last
  std::int64_t pivots_ = 0;
};

}  // namespace circuitlp
