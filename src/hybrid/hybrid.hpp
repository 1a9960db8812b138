#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"
#include "hybrid/switch_rule.hpp"
#include "support/watch.hpp"
#include "walk/walker.hpp"

namespace circuitlp {

/// Method::hybrid: decides when a walk has stopped paying, hands it to the simplex method, and
/// keeps the account of the phases.
class Hybrid {
 public:
  /// All four must outlive it, and the walk must not have begun. `clock` began with the walk's
  /// set-up.
  Hybrid(const Model& model, const Options& options, Walker& walker, Watch& watch, Stopwatch clock);

  /// Takes a steepest step, unless the walk is over or it is time to switch.
  bool advance();
  /// After the last step: the simplex method's result, unless the walk has its own. If the simplex
  /// method proves nothing, there is no result, and advance() takes up the walk again for good.
  /// `basis`, in variables of z, is where the simplex method starts and ends.
  [[nodiscard]] std::optional<Result> finish(std::vector<int>& basis);
  /// The walk's result, as things stand.
  [[nodiscard]] Result conclude();

 private:
  [[nodiscard]] Phase walk_phase(std::int64_t pivots, double objective) const;
  [[nodiscard]] Result with_phases(Result result);

  const Model& model_;
  const Options& options_;
  Walker& walker_;
  Watch& watch_;
  Stopwatch clock_;
  SwitchRule rule_;
  bool switched_ = false;
  std::vector<Phase> phases_;
};

}  // namespace circuitlp
