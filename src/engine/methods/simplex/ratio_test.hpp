#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "circuitlp/model.hpp"
#include "engine/methods/simplex/basic_solution.hpp"

namespace circuitlp {

/// Finds the basic variable that stops an edge, by Harris's two passes: of those that could without
/// another passing its bound by more than its tolerance, the one with the largest pivot.
///
/// At a degenerate vertex several stop it at once. The choice is then made as if their bounds had
/// been moved out by random infinitesimals, as in Wolfe's method. Each pivot improves that
/// imaginary problem, which keeps it from stalling, while the real point stays where it is.
class RatioTest {
 public:
  struct Block {
    double length = infinity;
    Term leaving{-1, 0};  ///< with its entry in the column; -1 if no basic variable stops the edge
  };

  RatioTest(int rows, int variables);

  /// The basic variables move by -side * column, whose largest magnitude is `largest`, and the
  /// entering variable may move by `room`.
  [[nodiscard]] Block find(std::span<const Ranged> variables, std::span<const Term> column,
                           double largest, int entering, double side, double room);

 private:
  struct Approach {
    Term entry;
    double speed;
    double slack;
  };
  struct Margin {
    double size = 0;
    std::int64_t vertex = -1;  ///< at which it was drawn
  };

  [[nodiscard]] Approach break_tie(std::span<const Approach> tied, double fastest);
  void move_margins(std::span<const Ranged> variables, std::span<const Term> column, double change);

  Buffer<Approach> approaches_;
  std::vector<Margin> margins_;
  std::int64_t vertex_ = 0;  ///< counts the moves of the real point
  std::uint64_t random_ = 1;
};

}  // namespace circuitlp
