#pragma once

#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"
#include "hybrid/hybrid.hpp"
#include "start/start.hpp"
#include "support/watch.hpp"
#include "walk/walker.hpp"

namespace circuitlp {

/// What one solve leaves for the next.
struct WarmStart {
  std::optional<std::vector<double>> x;  ///< used if it is still feasible
  std::vector<int> basis;                ///< in variables of z
};

/// Throws InputError for options that make no sense, alone or together.
void validate(const Options& options);

/// What follows a proof of optimality, however it was reached. Any other result is left alone.
void complete_optimum(const Model& model, const Options& options, Result& result, Watch& watch);

/// One solve of a valid model: the start, the walk, and the result.
class Run {
 public:
  /// Obtains the start. The model and the options must outlive the run.
  Run(const Model& model, const Options& options, const WarmStart& warm, Observer* observer);

  /// The next step, which the observer has seen, or null.
  const Step* next_step(Observer* observer);
  /// Takes the remaining steps and concludes.
  [[nodiscard]] Result finish(Observer* observer);
  /// The result as things stand. Call it once.
  [[nodiscard]] Result conclude();
  [[nodiscard]] WarmStart warm_start() const;

 private:
  void walk_on(Observer* observer);
  [[nodiscard]] Result run_baseline();
  [[nodiscard]] Result completed(Result result);

  const Model& model_;
  const Options& options_;
  Watch watch_;
  Start start_;
  double start_seconds_;
  std::optional<Walker> walker_;
  std::optional<Hybrid> hybrid_;
  WarmStart left_;  ///< where a simplex method stands
};

}  // namespace circuitlp
