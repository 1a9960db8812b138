#pragma once

#include <optional>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"
#include "engine/engine.hpp"
#include "jobs/hybrid/switch_rule.hpp"
#include "walk/walker/walker.hpp"

namespace circuitlp {

/// Method::hybrid: takes steepest steps while they pay, and then hands the walk to the engine.
class Hybrid {
 public:
  /// All four must outlive it, and the walk must not have begun. `clock` began with the walk's
  /// set-up.
  Hybrid(const Model& model, const Options& options, Walker& walker, Watch& watch, Stopwatch clock);

  /// Takes a steepest step, unless the walk is over or it is time to switch.
  bool advance();
  /// After the last step: adds the walk's point and the rest of the walk to the engine's task.
  /// Returns false if the walk has its own result.
  [[nodiscard]] bool hand_over(Task& task);
  /// The engine's result, with the walk's part in it.
  [[nodiscard]] Result joined(Result result) const;
  /// The walk's result, as things stand.
  [[nodiscard]] Result conclude();

 private:
  /// Whether the steps still pay, but have had as long as they may without a rival.
  [[nodiscard]] bool is_capped() const;
  [[nodiscard]] Phase walk_phase() const;

  const Model& model_;
  const Options& options_;
  Walker& walker_;
  Watch& watch_;
  Stopwatch clock_;
  SwitchRule rule_;
  Phase walk_;  ///< as of the switch
  Seconds seconds_;
};

}  // namespace circuitlp
