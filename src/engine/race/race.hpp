#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/support/watch.hpp"
#include "engine/race/route.hpp"

namespace circuitlp {

/// Gives routes turns in proportion to their shares, by counted work alone. With several threads a
/// turn is taken by several routes at once, and all of them finish it, so the winner does not
/// depend on which thread is faster.
class Race {
 public:
  struct Entrant {
    std::unique_ptr<Route> route;
    /// Of the work. At 0 the route waits until no other is left.
    double share = 0;
    double due = 0;  ///< its work, with each turn divided by the share that it had then
  };

  /// The entrants must outlive the race. A route may be null. `pass` is the work of one pass over
  /// the matrix.
  Race(std::span<Entrant> entrants, int threads, std::int64_t pass)
      : entrants_(entrants), threads_(threads), pass_(pass) {}

  /// Returns false if every route has ended. Only the calling thread uses the watch.
  bool take_turn(Watch& watch);
  /// The first route that has an answer.
  [[nodiscard]] Route* winner() const;

 private:
  [[nodiscard]] std::vector<Entrant*> next_up();

  std::span<Entrant> entrants_;
  int threads_;
  std::int64_t pass_;
  std::int64_t work_ = 0;  ///< of all turns so far
  double now_ = 0;         ///< the latest `due` at which a turn began
};

}  // namespace circuitlp
