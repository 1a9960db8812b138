#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/model/norm.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"
#include "walk/directions/direction_oracle.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/point/iterate.hpp"
#include "walk/walker/step_record.hpp"

namespace circuitlp {

/// A feasible point and the oracle that serves it. It asks for directions, moves along them, keeps
/// the oracle told of the bounds that are tight, and checks the proof with which a walk ends.
///
/// One step: find_direction(), move(), perhaps more of both, and close_step().
class Walker {
 public:
  /// What a walk other than steepest descent may choose for itself.
  struct Rules {
    Norm norm;
    /// Is given the space, and how each of its variables is blocked.
    std::function<std::unique_ptr<DirectionOracle>(const DirectionSpace&, std::span<const Blocked>)>
        make_oracle;
    /// If it is set: a length along the direction at which the move ends, though no bound is met.
    std::function<double(std::span<const Term>)> longest;
    std::span<const Term> basic = {};  ///< if the point is a simplex method's
    bool kept_apart = false;           ///< see DirectionSpace
  };

  /// Stands at the feasible point x. The model and the watch must outlive the walker. `basis`, in
  /// variables of z, is that of an optimum that is likely to be near.
  Walker(const Model& model, std::span<const double> x, const Options& options, Watch& watch,
         std::span<const int> basis = {});
  Walker(const Model& model, std::span<const double> x, Rules rules, Watch& watch);
  /// Takes another watch in place of the one that it has.
  void heed(Watch& watch);

  /// Whether there is a direction that improves and can be followed. If not, the walk has ended,
  /// unless the oracle has only reached the limit on its work.
  bool find_direction();
  bool settle_for(double share) { return oracle_->settle_for(share); }
  void limit_work(std::int64_t work) { oracle_->limit_work(work); }
  [[nodiscard]] std::span<const Term> direction() const { return oracle_->direction(); }
  /// How far move() will follow it.
  [[nodiscard]] double length() const { return length_.value_or(0); }
  /// Whether the direction reverses none of the moves of the step so far.
  [[nodiscard]] bool conforms() const { return record_.conforms(space_, direction()); }
  /// Ends the walk if it has taken this many steps, or the watch says so. Returns whether it did.
  bool stop_at_limit(std::int64_t max_steps);
  /// Otherwise each step is one move, and is described by its length and steepness alone.
  void spell_out(bool in_full) { in_full_ = in_full; }
  /// Follows the direction for as long as the point stays feasible.
  void move();
  /// Makes one step of the moves since the last. Its length is `norm`, or by default theirs.
  void close_step(std::optional<double> norm = std::nullopt);

  /// That of the last step. Its rounding does not depend on whether steps are spelt out.
  [[nodiscard]] double gain() const { return gain_; }
  [[nodiscard]] const Step& step() const { return step_; }
  [[nodiscard]] std::span<const double> x() const { return iterate_.x(); }
  [[nodiscard]] const Iterate& iterate() const { return iterate_; }
  /// The oracle's, which repeats from run to run.
  [[nodiscard]] std::int64_t work() const { return oracle_->work(); }
  [[nodiscard]] std::int64_t pivots() const { return oracle_->pivots(); }
  [[nodiscard]] const Seconds& seconds() const { return result_.seconds; }
  [[nodiscard]] const Norm& norm() const { return norm_; }
  [[nodiscard]] const DirectionSpace& space() const { return space_; }
  [[nodiscard]] std::optional<Status> ending() const { return ending_; }

  /// Rough row duals for minimising, which are all 0 if the oracle has none.
  [[nodiscard]] std::vector<double> latest_prices();

  /// Once the walk is over: its status, which has passed its check, and all that goes with it.
  [[nodiscard]] Result conclude();
  /// The oracle's basis as one of the whole model, or nothing if the oracle has none.
  [[nodiscard]] std::vector<BasisStatus> basis();

 private:
  [[nodiscard]] std::optional<double> ask_oracle();
  [[nodiscard]] bool prove_optimal();
  [[nodiscard]] bool prove_unbounded();
  void note_correction(bool moved);
  void insist_on_progress();
  void fail(const char* reason);

  const Model& model_;
  Watch* watch_;
  Stopwatch clock_;
  Norm norm_;
  Iterate iterate_;
  DirectionSpace space_;
  std::unique_ptr<DirectionOracle> oracle_;
  std::function<double(std::span<const Term>)> longest_;
  StepRecord record_;
  Iterate::Move moves_;  ///< of the open step
  double gain_ = 0;
  Step step_;
  double objective_at_progress_;
  std::int64_t idle_moves_ = 0;      ///< since then
  std::optional<double> length_;     ///< along the direction, if it is yet to be followed
  std::optional<double> began_ = 0;  ///< when the work on the open step began
  bool corrected_ = false;
  bool in_full_ = true;
  std::optional<Status> ending_;
  Result result_;
};

}  // namespace circuitlp
