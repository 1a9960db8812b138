#include "jobs/hybrid/hybrid.hpp"

#include <limits>
#include <memory>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/tolerances.hpp"
#include "jobs/hybrid/walk_route.hpp"
#include "walk/descent/descent.hpp"

namespace circuitlp {

Hybrid::Hybrid(const Model& model, const Options& options, Walker& walker, Watch& watch,
               Stopwatch clock)
    : model_(model),
      options_(options),
      walker_(walker),
      watch_(watch),
      clock_(clock),
      rule_(walker.space().columns().nonzeros(),
            walker.space().variables() / (walker.space().rows() + 1.0), options.start.has_value()) {
}

bool Hybrid::advance() {
  // A limit that has been reached is the walk's to report.
  const bool at_limit = watch_.reason() || walker_.step().number >= options_.max_steps;
  if ((!rule_.pays() || is_capped()) && !at_limit) return false;
  walker_.limit_work(at_limit ? std::numeric_limits<std::int64_t>::max() : rule_.most_work());
  if (!descend(walker_, options_)) return false;
  rule_.record(walker_.gain(), walker_.work());
  return true;
}

bool Hybrid::hand_over(Task& task) {
  const std::optional<Status> ending = walker_.ending();
  if (ending && ending != Status::numerical_failure) return false;
  walk_ = walk_phase();
  seconds_ = walker_.seconds();
  watch_.progress.pivots = walk_.pivots;

  const bool holds = worst_violation(model_, walker_.x()).relative <= tolerance::primal;
  const std::span<const double> x = holds ? walker_.x() : walker_.iterate().last_feasible();
  Guess point({x.begin(), x.end()});
  if (holds) point.basis = walker_.basis();
  task.feasible = std::move(point);
  if (!ending) task.rival = std::make_unique<WalkRoute>(model_, walker_, is_capped());
  return true;
}

Result Hybrid::joined(Result result) const {
  result.steps = walker_.step().number;
  result.pivots += walk_.pivots;
  result.phases.insert(result.phases.begin(), walk_);
  result.seconds = seconds_;
  result.seconds.descent = clock_.seconds();
  return result;
}

bool Hybrid::is_capped() const { return rule_.pays() && rule_.has_had_its_lead(); }

Result Hybrid::conclude() {
  Result result = walker_.conclude();
  result.phases = {walk_phase()};
  result.seconds.descent = clock_.seconds();
  return result;
}

Phase Hybrid::walk_phase() const {
  return {"steepest",
          walker_.pivots(),
          walker_.work(),
          clock_.seconds(),
          objective_value(model_, walker_.x()),
          "walk"};
}

}  // namespace circuitlp
