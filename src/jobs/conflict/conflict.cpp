#include "circuitlp/conflict.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/linalg/scaling.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/relaxation.hpp"
#include "base/model/stacked.hpp"
#include "base/model/subsystem.hpp"
#include "base/model/tolerances.hpp"
#include "base/model/validation.hpp"
#include "circuitlp/solve.hpp"
#include "engine/engine.hpp"
#include "jobs/conflict/proof.hpp"
#include "jobs/conflict/search.hpp"

namespace circuitlp {
namespace {

/// Keeps the smallest proof so far, and makes it smaller.
class Shrinker {
 public:
  Shrinker(const Model& model, Watch& watch)
      : model_(model), watch_(watch), unit_(balanced_units(model.matrix)) {}

  /// Returns whether the multipliers are a smaller proof.
  bool offer(std::span<const double> multipliers) {
    std::optional<Proof> proof = proof_from(model_, unit_, multipliers);
    if (!proof || (best_ && !proof->is_smaller_than(*best_))) return false;
    best_ = std::move(proof);
    return true;
  }

  void search() {
    const auto may_shrink = [&] { return (!best_ || best_->rows > 1) && !watch_.should_stop(); };
    if (may_shrink()) offer(blocked_row(model_, watch_));
    if (may_shrink())
      offer(lightest_multipliers(model_, std::span(unit_).subspan(model_.columns()), watch_));
  }

  /// Drops members until each is shown to be needed. Returns false if that was not reached.
  bool make_irreducible() {
    std::vector<Bound> needed;
    bool is_sure = true;
    for (bool has_shrunk = true; has_shrunk;) {
      has_shrunk = false;
      const Proof proof = *best_;
      const bool is_circuit = has_one_relation(model_, proof);
      for (std::size_t k = 0; k < proof.members.size() && !has_shrunk; ++k) {
        if (watch_.should_stop()) return false;
        if (is_circuit && proof.shares[k] > tolerance::sure_member) continue;
        if (std::ranges::count(needed, proof.members[k]) > 0) continue;
        std::vector<Bound> others = proof.members;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
        const Subsystem system(model_, others);
        const Start start = find_start(system.model, watch_);
        if (start.ending == Status::infeasible) {
          has_shrunk = offer(system.to_whole(start.farkas, model_.rows()));
          if (has_shrunk) offer_vertex();
        }
        if (has_shrunk) continue;
        needed.push_back(proof.members[k]);
        is_sure = is_sure && !start.ending;
      }
    }
    return is_sure;
  }

  [[nodiscard]] const std::optional<Proof>& best() const { return best_; }

 private:
  void offer_vertex() {
    const Subsystem system(model_, best_->members);
    const std::vector<double> y = blocked_row(system.model, watch_);
    if (!y.empty()) offer(system.to_whole(y, model_.rows()));
  }

  const Model& model_;
  Watch& watch_;
  std::vector<double> unit_;
  std::optional<Proof> best_;
};

std::optional<Conflict> crossed_pair(const Model& model) {
  const Stacked stacked(model);
  const std::optional<int> j = stacked.first_crossed();
  if (!j) return std::nullopt;
  // A row without entries that cannot be 0 fails by one side alone.
  const Bound lower = stacked.bound(*j, /*is_upper=*/false);
  const bool is_empty = lower.is_row && std::ranges::count(model.matrix.index, lower.index) == 0;
  return Conflict{{lower, stacked.bound(*j, /*is_upper=*/true)}, !is_empty};
}

/// Every finite bound, for a proof whose own bounds could not be singled out.
std::vector<Bound> all_bounds(const Model& model) {
  const Stacked stacked(model);
  std::vector<Bound> bounds;
  for (int j = stacked.size() - 1; j >= 0; --j) {
    if (stacked.lower(j) > -infinity) bounds.push_back(stacked.bound(j, /*is_upper=*/false));
    if (stacked.upper(j) < infinity) bounds.push_back(stacked.bound(j, /*is_upper=*/true));
  }
  return bounds;
}

}  // namespace

Result conflict(const Model& given, const ConflictOptions& options, Observer* observer) {
  const Admitted admitted(given);
  const Model& model = admitted.model();
  require_nonnegative("time_limit", options.time_limit);
  Watch watch(options.time_limit, observer);
  Start start = find_start(model, watch);
  const double start_seconds = watch.seconds();
  if (!start.ending) {
    Options rest;
    rest.method = Method::hybrid;
    rest.start = std::move(start.x);
    rest.time_limit = std::max(0.0, options.time_limit - start_seconds);
    Result result = solve(model, rest, observer);
    result.seconds.start += start_seconds;
    return result;
  }

  Result result;
  result.status = *start.ending;
  result.warnings = std::move(start.warnings);
  result.conflict = crossed_pair(model);
  if (result.status == Status::infeasible && !result.conflict) {
    Shrinker shrinker(model, watch);
    shrinker.offer(start.farkas);
    shrinker.search();
    const bool irreducible = shrinker.best() && shrinker.make_irreducible();
    result.farkas = shrinker.best() ? shrinker.best()->farkas : start.farkas;
    result.conflict = {shrinker.best() ? shrinker.best()->members : all_bounds(model), irreducible};
  }
  result.seconds = {.start = start_seconds, .descent = watch.seconds() - start_seconds};
  return with_relaxation_warning(model, std::move(result));
}

Model conflict_model(const Model& model, const Conflict& conflict) {
  return Subsystem(Admitted(model).model(), conflict.members).model;
}

}  // namespace circuitlp
