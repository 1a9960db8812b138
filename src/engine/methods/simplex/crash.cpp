#include "engine/methods/simplex/crash.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Builds the basis by forward substitution. Each row in turn takes one open column, which moves
/// within its bounds to satisfy the row. The row's other columns close, so that it stays satisfied.
class Crash {
 public:
  explicit Crash(BasicSolution& solution)
      : solution_(solution),
        columns_(solution.columns),
        variables_(solution.variables),
        is_open_(columns_.variables()) {
    for (int i = 0; i < columns_.rows; ++i) logical(i).value = 0;
    for (int j = 0; j < columns_.structurals(); ++j) {
      is_open_[j] = variables_[j].lower < variables_[j].upper;
      move({j, std::exchange(variables_[j].value, 0)});
    }
  }

  /// Equalities go first, and short rows before long ones, as they close fewer columns.
  void run() && {
    std::vector<std::uint64_t> keys(columns_.rows);
    for (int i = 0; i < columns_.rows; ++i) {
      const std::uint64_t is_range = logical(i).lower < logical(i).upper ? 1 : 0;
      keys[i] = is_range << 63U | std::uint64_t{solution_.row.entries(i).size()} << 32U | i;
    }
    std::ranges::sort(keys);
    std::vector<int> order(keys.size());
    for (int k = 0; k < columns_.rows; ++k)
      order[k] = satisfy(static_cast<int>(keys[k] & 0xffff'ffffU));
    solution_.basis.factorize(order);
  }

 private:
  Ranged& logical(int i) { return variables_[columns_.structurals() + i]; }

  /// Lower is better: few bounds, so that it will stay basic, then few entries.
  [[nodiscard]] std::pair<int, std::size_t> rank(int j) const {
    return {(variables_[j].lower > -infinity ? 1 : 0) + (variables_[j].upper < infinity ? 1 : 0),
            columns_[j].size()};
  }

  /// Returns the row's basic variable.
  int satisfy(int i) {
    Ranged& row = logical(i);
    const double target = std::clamp(row.value, row.lower, row.upper);
    std::optional<Term> best;
    if (target == row.value && row.lower < row.upper) return columns_.structurals() + i;
    for (const auto& [j, _, entry] : solution_.row.entries(i)) {
      if (!is_open_[j] || std::abs(entry) < tolerance::crash_pivot) continue;
      const double value = variables_[j].value + (target - row.value) / entry;
      const bool fits = value >= variables_[j].lower && value <= variables_[j].upper &&
                        std::abs(value) <= tolerance::correction_horizon;
      if (fits && (!best || rank(j) < rank(best->index))) best = Term{j, value};
    }
    if (!best) return columns_.structurals() + i;
    for (const auto& entry : solution_.row.entries(i)) is_open_[entry.variable] = false;
    move(*best);
    row.value = target;
    return best->index;
  }

  void move(Term to) {
    const double change = to.value - std::exchange(variables_[to.index].value, to.value);
    if (change == 0) return;
    for (const auto [i, entry] : columns_[to.index]) logical(i).value += entry * change;
  }

  BasicSolution& solution_;
  const Columns& columns_;
  std::vector<Ranged>& variables_;
  std::vector<bool> is_open_;
};

}  // namespace

void crash(BasicSolution& solution) { Crash(solution).run(); }

}  // namespace circuitlp
