#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "base/model/blocked.hpp"
#include "base/support/watch.hpp"
#include "walk/directions/direction_space.hpp"

namespace circuitlp {

/// Finds steepest-descent directions in a DirectionSpace, whose variables and units it uses.
/// It knows nothing of the point but which ways each variable is blocked.
class DirectionOracle {
 public:
  enum class Answer {
    direction,  ///< direction() improves, and is as steep as was asked for
    optimal,    ///< nothing improves, and prices() should prove it
    stopped,    ///< the watch said so, or the work is spent; find() may be called again
    failed,     ///< numerical trouble that the oracle could not overcome
  };

  virtual ~DirectionOracle() = default;

  virtual Answer find(Watch& watch) = 0;
  /// From now on a direction needs no more than this share of the best steepness. Returns false if
  /// the oracle finds only the steepest.
  virtual bool settle_for(double /*share*/) { return false; }
  /// Takes another watch in place of any that it was made with.
  virtual void heed(Watch& /*watch*/) {}
  /// Asks find() to stop once work() has passed this, if the oracle can.
  virtual void limit_work(std::int64_t /*work*/) {}

  /// The nonzeros of the direction found, at any scale. A line of the polyhedron has norm 0.
  /// Tiny entries may push against a blocked side; the step decides whether they matter.
  [[nodiscard]] virtual std::span<const Term> direction() const = 0;
  /// For an oracle that may settle for less than the steepest: the size of a steepness that it has
  /// proved no feasible direction to exceed. Otherwise 0.
  [[nodiscard]] virtual double steepest_possible() const { return 0; }
  /// By row: y, such that cost - [A -I]'y proves optimality.
  [[nodiscard]] virtual std::vector<double> prices() = 0;
  /// The same in the middle of a walk, where they are only near to proving a bound. They are empty
  /// if the oracle has none. It changes nothing that the oracle does.
  [[nodiscard]] virtual std::vector<double> latest_prices() { return {}; }

  /// Reports the sides of a variable that the last direction moved, or that a repair blocked.
  virtual void set_blocked(int variable, Blocked blocked) = 0;

  /// The last direction cannot be followed, because it moves this variable against a blocked side.
  /// Returns false if the next find() could do no better.
  virtual bool insist_on(int variable) = 0;
  /// The last answer failed its certificate. Returns false if the next find() could do no better.
  virtual bool sharpen() = 0;

  [[nodiscard]] virtual std::int64_t pivots() const = 0;
  /// Nonzeros touched so far, or an estimate: a clock that repeats from run to run.
  [[nodiscard]] virtual std::int64_t work() const = 0;
  /// The time that the first direction spent in Phase I, if the oracle has one.
  [[nodiscard]] virtual double phase_one_seconds() const { return 0; }
  /// The basic variables, if the oracle has a basis of [A -I].
  [[nodiscard]] virtual std::vector<int> basis() const { return {}; }
};

}  // namespace circuitlp
