#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/solve.hpp"
#include "walk/point/iterate.hpp"

namespace circuitlp {

/// A way other than steepest descent to choose each direction of a walk.
class StepRule {
 public:
  struct Choice {
    /// By variable of z = (x, Mx), at any scale. It is feasible and improves, or else it is empty:
    /// the rule has no more to give, or the watch has stopped it.
    std::vector<double> direction = {};
    std::vector<double> prices = {};  ///< row duals for minimising, if the rule has any
    std::int64_t pivots = 0;
  };

  virtual ~StepRule() = default;
  [[nodiscard]] virtual Choice choose(const Iterate& point, Watch& watch) = 0;
};

// The model must outlive each of these.

/// Wallacher's rule. Its prices prove a bound at every step.
[[nodiscard]] std::unique_ptr<StepRule> ratio_greedy_rule(const Model& model);
/// Rule::deepest or Rule::dantzig, which look at every circuit. Throws InputError if the model is
/// too large for that.
[[nodiscard]] std::unique_ptr<StepRule> listing_rule(const Model& model, Rule rule);
/// Options::own_rule, with each of its directions checked.
[[nodiscard]] std::unique_ptr<StepRule> own_rule(const Model& model, const Options& options);

}  // namespace circuitlp
