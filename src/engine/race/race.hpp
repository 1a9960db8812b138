#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/proof/best.hpp"
#include "base/support/watch.hpp"
#include "engine/race/route.hpp"

namespace circuitlp {

/// Gives each turn to the route that expects to need the least work in all.
///
/// A forecast counts for no more than the route's least work plus `doubt` times the work that it
/// has had. So a route that is gloomy, or cannot tell, still gets turns, and one that is too
/// hopeful loses them as its work grows. If some route would need W alone, no other gets more than
/// (2 + doubt) W, beyond its lead and one turn.
///
/// With several threads a turn is taken by several routes at once, and all of them finish it. It
/// goes by counted work alone, so the winner does not depend on which thread is faster.
class Race {
 public:
  /// `best` must outlive the race, and is offered what the routes find. `pass` is the work of one
  /// pass over the matrix.
  Race(Best& best, int threads, std::int64_t pass) : best_(best), threads_(threads), pass_(pass) {}

  /// Ties go to the route that was entered first.
  template <class Kind>
  Kind& enter(std::unique_ptr<Kind> route) {
    Kind& entered = *route;
    entrants_.push_back({std::move(route)});
    return entered;
  }

  /// Takes turns until a route has an answer, and returns that route. It returns null if all have
  /// ended, or the watch has a reason to stop. Only the calling thread uses the watch.
  Route* run(Watch& watch);
  /// Those of all routes, with the winner's last.
  [[nodiscard]] std::vector<Phase> phases() const;

 private:
  struct Entrant {
    std::unique_ptr<Route> route;
    std::int64_t work_at_offer = 0;
    Forecast forecast = {};
    double total = 0;  ///< what that forecast counts for
  };

  [[nodiscard]] static bool has_fair_chance(const Entrant& rival, const Entrant& favourite);
  [[nodiscard]] Route* winner() const;
  [[nodiscard]] std::vector<Entrant*> next_up();
  bool take_turn(Watch& watch);
  void take_offers(bool is_last);

  Best& best_;
  int threads_;
  std::int64_t pass_;
  std::vector<Entrant> entrants_;
  std::int64_t work_ = 0;  ///< of all turns so far
};

}  // namespace circuitlp
