#include "start/phase_one.hpp"

#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include "presolve/presolve.hpp"
#include "simplex/model_simplex.hpp"

namespace circuitlp {
namespace {

using Outcome = SimplexOutcome;

/// Work that takes about a millisecond.
constexpr std::int64_t trifle = 1'000'000;

Claim claim_of(const ModelSimplex& simplex, Outcome outcome) {
  if (outcome == Outcome::reached) return {simplex.x(), simplex.basis(), {}};
  return {{}, {}, outcome == Outcome::infeasible ? simplex.y() : std::vector<double>()};
}

/// The primal method from a crash basis, unless it takes more than this much work.
std::optional<Claim> search_from_crash(const Model& model, std::int64_t patience, Watch& watch) {
  ModelSimplex simplex(model, &watch);
  simplex.crash();
  const Outcome outcome = simplex.find_feasible_by_primal(
      [&] { return watch.should_stop() || simplex.work() > patience; });
  const bool has_ended = outcome == Outcome::reached || outcome == Outcome::infeasible;
  return has_ended || watch.reason() ? std::optional(claim_of(simplex, outcome)) : std::nullopt;
}

/// The primal method is mostly done within a few hundred passes over the matrix. Where it is not,
/// it can take ten times as long as the dual method, which is then run instead.
Claim search(const Model& model, Watch& watch) {
  const std::int64_t patience = trifle + 4000 * std::ssize(model.matrix.value);
  if (auto claim = search_from_crash(model, patience, watch)) return std::move(*claim);
  ModelSimplex simplex(model, &watch);
  return claim_of(simplex, simplex.find_feasible_by_dual([&] { return watch.should_stop(); }));
}

}  // namespace

Claim phase_one(const Model& model, Watch& watch) {
  if (watch.should_stop()) return {};
  // Presolve takes about 50 passes. It also sends columns to their far bounds, which makes walks a
  // quarter longer, so it is skipped if a trifle of work may do.
  if (50 * std::ssize(model.matrix.value) < trifle) {
    if (auto claim = search_from_crash(model, trifle, watch)) return std::move(*claim);
  }
  const Presolved reduced = presolved(model, /*with_cost=*/false, watch);
  if (watch.should_stop()) return {};
  Claim claim = search(reduced.model, watch);
  if (claim.x) {
    Solution whole = reduced.restore(
        {std::move(*claim.x), std::vector<double>(reduced.model.rows()), std::move(claim.basis)});
    return {std::move(whole.x), std::move(whole.basis), {}};
  }
  if (claim.farkas.empty()) return {};
  const std::vector<double> nowhere(reduced.model.columns(), NAN);
  return {{}, {}, reduced.restore({nowhere, std::move(claim.farkas), {}}).y};
}

Claim phase_one(const Model& model, std::span<const double> x, std::span<const int> basis,
                Watch& watch) {
  if (watch.should_stop()) return {};
  ModelSimplex simplex(model, &watch, basis.empty() ? std::span<const double>() : x, basis);
  if (basis.empty()) simplex.crash();
  return claim_of(simplex, simplex.find_feasible_by_primal([&] { return watch.should_stop(); }));
}

}  // namespace circuitlp
