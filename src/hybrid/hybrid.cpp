#include "hybrid/hybrid.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "descent/descent.hpp"
#include "hybrid/finisher.hpp"
#include "model/certificate.hpp"

namespace circuitlp {

Hybrid::Hybrid(const Model& model, const Options& options, Walker& walker, Watch& watch,
               Stopwatch clock)
    : model_(model),
      options_(options),
      walker_(walker),
      watch_(watch),
      clock_(clock),
      rule_(walker.space().columns().nonzeros(),
            walker.space().variables() / (walker.space().rows() + 1.0)) {}

bool Hybrid::advance() {
  // A limit that has been reached is the walk's to report.
  const bool at_limit = watch_.reason() || walker_.step().number >= options_.max_steps;
  if (!rule_.pays() && !switched_ && !at_limit) return false;
  const bool is_limited = !switched_ && !at_limit;
  walker_.limit_work(is_limited ? rule_.most_work() : std::numeric_limits<std::int64_t>::max());
  if (!descend(walker_, options_)) return false;
  rule_.record(std::abs(walker_.step().steepness) * walker_.step().length, walker_.work());
  return true;
}

std::optional<Result> Hybrid::finish(std::vector<int>& basis) {
  const std::optional<Status> ending = walker_.ending();
  if (switched_ || (ending && ending != Status::numerical_failure)) return std::nullopt;
  Phase walk = walk_phase(walker_.pivots(), objective_value(model_, walker_.x()));
  watch_.progress.pivots = walker_.pivots();
  Result result = finish_by_simplex(model_, walker_.space(), walker_.x(), basis, watch_);
  switched_ = true;
  phases_.push_back(std::move(walk));
  phases_.insert(phases_.end(), result.phases.begin(), result.phases.end());
  if (result.status == Status::numerical_failure) return std::nullopt;
  result.steps = walker_.step().number;
  result.seconds = walker_.seconds();
  return with_phases(std::move(result));
}

Result Hybrid::conclude() {
  Result result = walker_.conclude();
  phases_.push_back(walk_phase(result.pivots, result.objective));
  return with_phases(std::move(result));
}

/// What the walk has done that no phase accounts for yet.
Phase Hybrid::walk_phase(std::int64_t pivots, double objective) const {
  Phase walk{"steepest", pivots, walker_.work(), clock_.seconds(), objective};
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
