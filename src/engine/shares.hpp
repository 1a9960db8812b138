#pragma once

#include <array>
#include <cstdint>
#include <optional>

// Which route gets how much of the work. It is decided from counted work and progress alone.
namespace circuitlp {

/// How the routes stand. One that is absent has ended, or was never entered.
struct Standing {
  double pass = 0;                   ///< the work of one pass over the matrix
  std::optional<double> guess_work;  ///< so far
  double guess_promise = 1;
  bool guess_has_failed = false;
  std::optional<double> sifting_work;
  std::optional<double> dual_forecast;  ///< of its whole work
  bool dual_has_many_pivots = false;
  double estimate_work = 0;
  double walk_pivot_work = 1;
  bool primal_is_cheap = false;
  bool walk_pays = false;  ///< its steepest steps were still gaining well at the switch
  /// From 0 to 1: how well each has lately progressed.
  double primal_pace = 1;
  double walk_pace = 1;
  double estimate_pace = 1;
};

/// Where each route runs.
enum Lane : std::uint8_t {
  by_guess,
  by_primal,
  by_dual,
  by_sifting,
  by_estimate,
  by_walk,
  by_search,
  lanes
};
using Shares = std::array<double, lanes>;

/// A route that is likely to be quick runs alone at first: the primal method while its pivots are
/// cheap, then a guess, then the dual method. Once that is forecast to be late, the model counts as
/// hard. The dual method's share then shrinks, and the others join in as well as they progress.
[[nodiscard]] Shares shares_for(const Standing& standing);

}  // namespace circuitlp
