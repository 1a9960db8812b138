#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// How the change from a plan is measured.
enum class Weights {
  columns,  ///< the sum of the columns' moves
  paper,    ///< ||Bg||_1, the norm of steepest descent
};

struct FrontierOptions {
  Weights weights = Weights::columns;
  /// In place of `weights`: what a unit of each column's move counts. 0 makes it free to change.
  std::optional<std::vector<double>> column_weights = std::nullopt;
  double budget = infinity;      ///< stop at the best plan within this change
  double time_limit = infinity;  ///< seconds
  std::int64_t max_steps = std::numeric_limits<std::int64_t>::max();
  bool keep_segments = true;  ///< which Frontier::at() needs
  /// In place of `weights`: what a unit of each row's move counts. If only one of `column_weights`
  /// and `row_weights` is given, the other is all 0.
  std::optional<std::vector<double>> row_weights = std::nullopt;
  /// What a unit of each fall counts: by column, and then by row unless those are all 0. The other
  /// weights then count the rises alone.
  std::optional<std::vector<double>> weights_down = std::nullopt;
  /// Integer columns keep the plan's values, which must be whole.
  bool hold_integers = false;
  /// The name of a row, whose signed value takes the place of the change. The curve begins at its
  /// least, and `budget` caps it. There are then no weights, and the plan is empty.
  std::optional<std::string> against = std::nullopt;
  /// If above 0, a coarse curve will do, whose Result::gap is no more than this. Its segments
  /// are not circuits, and the observer sees them at the end. At a limit it still has the whole
  /// range.
  double gap = 0;
};

/// Traces the best objective against the change from a plan, which need not be feasible, from the
/// nearest feasible point to the nearest optimum. The result has a Frontier. At a limit, it keeps
/// the curve so far and its last plan.
///
/// The observer sees each segment, a circuit, as a step whose length is the change that it adds,
/// and whose steepness is the objective's slope. A segment may end where no bound blocks it.
///
/// Throws InputError for a bad plan, weight or budget, and for a budget below the least change.
[[nodiscard]] Result frontier(const Model& model, std::span<const double> plan,
                              const FrontierOptions& options = {}, Observer* observer = nullptr);

}  // namespace circuitlp
