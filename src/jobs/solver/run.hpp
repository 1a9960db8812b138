#pragma once

#include <memory>
#include <optional>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"
#include "engine/warm_lp.hpp"
#include "jobs/hybrid/hybrid.hpp"
#include "jobs/start/start.hpp"
#include "walk/walker/walker.hpp"

namespace circuitlp {

/// Throws InputError for options that make no sense, alone or together.
void validate(const Options& options);

/// A result has no phases while one rule has done all its work. This is that work as a phase.
[[nodiscard]] Phase phase_of_walk(const Result& walked, Rule rule, double share = 1);

/// One solve of a valid model: the start, the walk, and the result.
class Run {
 public:
  /// The model and `warm` must outlive the run, which reads `warm` and brings it up to date.
  Run(const Model& model, Options options, WarmStart& warm);

  /// The next step, which the observer has seen, or null.
  const Step* next_step(Observer* observer, bool with_direction = true);
  /// Takes the remaining steps and concludes.
  [[nodiscard]] Result finish(Observer* observer);
  /// The result as things stand. Call it once.
  [[nodiscard]] Result stop();
  [[nodiscard]] bool has_start() const { return start_.has_value(); }
  /// After an exception: whether it came in the walk, which is then as good as before.
  [[nodiscard]] bool can_go_on() const { return walker_ && !has_switched_; }
  /// Leaves the point of a run that will not be concluded.
  void abandon();

 private:
  [[nodiscard]] bool takes_guess();
  [[nodiscard]] bool finds_start_soon();
  [[nodiscard]] Result by_engine();
  [[nodiscard]] Result solve_without_walk();
  void take_offer();
  [[nodiscard]] std::optional<double> traced_bound();
  void begin_at(Start start);
  [[nodiscard]] Start obtain_start();
  [[nodiscard]] Result run_baseline();
  [[nodiscard]] Result conclude();
  [[nodiscard]] Result rescued(Result failed);
  [[nodiscard]] Result completed(Result result);

  const Model& model_;
  Options options_;
  WarmStart& warm_;
  Watch watch_;
  std::optional<Start> start_;
  double start_seconds_ = 0;
  std::optional<Walker> walker_;
  std::optional<Hybrid> hybrid_;
  bool has_switched_ = false;
  Best best_;
  std::int64_t next_offer_ = 0;  ///< in the walk's work
  Best traced_;
  std::int64_t next_traced_ = 0;
  Step step_;
  Task task_;
  std::unique_ptr<ModelSimplex> factors_;
};

}  // namespace circuitlp
