#pragma once

#include <optional>
#include <vector>

#include "base/model/edited_model.hpp"
#include "circuitlp/solve.hpp"

namespace circuitlp {

/// What the Python package needs of a Solver, beyond its public functions.
struct SolverAccess {
  /// Where the next solve would begin, leaving aside one that is under way.
  struct Memory {
    std::optional<std::vector<double>> start;  ///< of the options, until it is used
    std::optional<Guess> guess;                ///< likewise
    std::optional<Guess> last;                 ///< its x was feasible
    bool is_near_optimum = false;              ///< `last` was optimal, but for the changes since
  };

  [[nodiscard]] static Memory memory(const Solver& solver);
  /// Those of the options, which have followed the edits.
  [[nodiscard]] static std::vector<double> own_weights(const Solver& solver);
  /// Gives a new solver the last point of another. Throws InputError if it is of the wrong size.
  static void resume(Solver& solver, Guess last, bool is_near_optimum);
  /// A SparseMatrix of one new row is as long as the model is wide, and a list of entries is not.
  static void add(Solver& solver, Addition addition);
};

}  // namespace circuitlp
