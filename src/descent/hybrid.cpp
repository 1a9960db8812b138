#include "descent/hybrid.hpp"

#include <cmath>
#include <utility>

#include "descent/finisher.hpp"
#include "model/certificate.hpp"

namespace circuitlp {

Hybrid::Hybrid(const Model& model, const Options& options, Descent& descent, Watch& watch,
               Stopwatch clock)
    : model_(model),
      options_(options),
      descent_(descent),
      watch_(watch),
      clock_(clock),
      rule_(descent.space().columns().nonzeros()) {}

bool Hybrid::advance() {
  // A limit that has been reached is the walk's to report.
  const bool at_limit = watch_.reason() || descent_.step().number >= options_.max_steps;
  if (!rule_.pays() && !switched_ && !at_limit) return false;
  if (!descent_.advance()) return false;
  rule_.record(std::abs(descent_.step().steepness) * descent_.step().length, descent_.work());
  return true;
}

std::optional<Result> Hybrid::finish(std::vector<int>& basis) {
  const std::optional<Status> ending = descent_.ending();
  if (switched_ || (ending && ending != Status::numerical_failure)) return std::nullopt;
  Phase walk = walk_phase(descent_.pivots(), objective_value(model_, descent_.x()));
  watch_.progress.pivots = descent_.pivots();
  Result result = finish_by_simplex(model_, descent_.space(), descent_.x(), basis, watch_);
  switched_ = true;
  phases_.push_back(std::move(walk));
  phases_.insert(phases_.end(), result.phases.begin(), result.phases.end());
  if (result.status == Status::numerical_failure) return std::nullopt;
  result.steps = descent_.step().number;
  result.seconds = descent_.seconds();
  return with_phases(std::move(result));
}

Result Hybrid::conclude() {
  Result result = descent_.conclude();
  phases_.push_back(walk_phase(result.pivots, result.objective));
  return with_phases(std::move(result));
}

/// What the walk has done that no phase accounts for yet.
Phase Hybrid::walk_phase(std::int64_t pivots, double objective) const {
  Phase walk{"steepest", pivots, descent_.work(), clock_.seconds(), objective};
  if (!phases_.empty()) {
    walk.pivots -= phases_.front().pivots;
    walk.work -= phases_.front().work;
  }
  for (const Phase& earlier : phases_) walk.seconds -= earlier.seconds;
  return walk;
}

Result Hybrid::with_phases(Result result) {
  result.pivots = 0;
  for (const Phase& phase : phases_) result.pivots += phase.pivots;
  result.phases = std::move(phases_);
  result.seconds.descent = clock_.seconds();
  return result;
}

}  // namespace circuitlp
