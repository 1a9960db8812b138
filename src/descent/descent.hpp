#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"
#include "descent/iterate.hpp"
#include "descent/step_record.hpp"
#include "model/watch.hpp"
#include "oracle/direction_oracle.hpp"
#include "oracle/direction_space.hpp"

namespace circuitlp {

/// Steepest-descent augmentation (Algorithm 1 of Borgwardt and Viss), for any oracle.
class Descent {
 public:
  /// Walks from the feasible point x. `basis` is a hint for the oracle, in variables of z.
  /// The model, the options and the watch must outlive the descent.
  Descent(const Model& model, std::span<const double> x, std::span<const int> basis,
          const Options& options, Watch& watch);

  /// Takes one maximal step along a steepest direction. Returns false when the walk is over.
  bool advance();
  [[nodiscard]] const Step& step() const { return step_; }
  [[nodiscard]] std::span<const double> x() const { return iterate_.x(); }
  /// The oracle's, which repeats from run to run.
  [[nodiscard]] std::int64_t work() const { return oracle_->work(); }
  [[nodiscard]] std::int64_t pivots() const { return oracle_->pivots(); }
  [[nodiscard]] const Seconds& seconds() const { return result_.seconds; }
  [[nodiscard]] const DirectionSpace& space() const { return space_; }
  [[nodiscard]] std::optional<Status> ending() const { return ending_; }

  /// Once the walk is over: its status, which has passed its check, and all that goes with it.
  [[nodiscard]] Result conclude();
  /// The oracle's basis, in variables of z.
  [[nodiscard]] std::vector<int> basis() const { return space_.to_model(oracle_->basis()); }

 private:
  [[nodiscard]] std::optional<double> find_step();
  void move();
  void move_along_face();
  [[nodiscard]] bool prove_optimal();
  [[nodiscard]] bool prove_unbounded();
  void note_correction(bool moved);
  void fail(const char* reason);

  const Model& model_;
  const Options& options_;
  Watch& watch_;
  Stopwatch clock_;
  Iterate iterate_;
  DirectionSpace space_;
  std::unique_ptr<DirectionOracle> oracle_;
  StepRecord record_;
  Step step_;
  std::optional<double>
      next_length_;  ///< along the oracle's direction, if it is yet to be followed
  bool corrected_ = false;
  std::optional<Status> ending_;
  Result result_;
};

}  // namespace circuitlp
