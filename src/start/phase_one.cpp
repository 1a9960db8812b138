#include "start/phase_one.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "linalg/sparse.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"
#include "simplex/primal.hpp"

namespace circuitlp {
namespace {

using clp::Place;
using Outcome = PrimalSimplex::Outcome;

Ranged placed(double lower, double upper, Place place) {
  double value = place == Place::at_lower ? lower : upper;
  if (place == Place::basic || place == Place::between || !std::isfinite(value)) {
    value = std::clamp(0.0, lower, upper);
  }
  return {value, lower, upper, tolerance::simplex_stray};
}

Place place_of(const Ranged& nonbasic) {
  if (nonbasic.value <= nonbasic.lower) return Place::at_lower;
  return nonbasic.value >= nonbasic.upper ? Place::at_upper : Place::between;
}

}  // namespace

clp::Answer phase_one(const Model& model, const clp::Basis& basis, Watch& watch) {
  if (watch.should_stop()) return {};
  const Stacked stacked(model);
  Columns columns = columns_of(model.matrix);
  columns.append_logicals();
  std::vector<Ranged> variables(stacked.size());
  std::vector<int> basic;
  for (int j = 0; j < stacked.size(); ++j) {
    variables[j] = placed(stacked.lower(j), stacked.upper(j), basis[j]);
    if (basis[j] == Place::basic) basic.push_back(j);
  }
  PrimalSimplex simplex(columns, std::move(variables), basic, [&] { return watch.should_stop(); });

  // Settling on the bounds can undo a little of the last pass.
  constexpr int most_passes = 3;
  Outcome outcome = Outcome::reached;
  for (int pass = 0; outcome == Outcome::reached && !simplex.settle() && pass < most_passes;
       ++pass) {
    outcome = simplex.become_feasible();
  }

  const auto nearly_holds = [](const Ranged& variable) {
    const double violation =
        std::max(variable.lower - variable.value, variable.value - variable.upper);
    return violation <= tolerance::clp_accuracy.front();
  };
  // Such a point may pass for feasible, as one of Clp's would. If not, the next round magnifies it.
  if (outcome == Outcome::infeasible && std::ranges::all_of(simplex.variables(), nearly_holds)) {
    outcome = Outcome::reached;
  }

  clp::Answer answer;
  if (outcome == Outcome::infeasible) {
    answer.claim = clp::Answer::Claim::infeasible;
    answer.multipliers.assign(simplex.prices().begin(), simplex.prices().end());
  } else if (outcome == Outcome::reached) {
    answer.claim = clp::Answer::Claim::optimal;
    for (int j = 0; j < stacked.size(); ++j) {
      const Ranged& variable = simplex.variables()[j];
      if (j < model.columns()) answer.x.push_back(variable.value);
      answer.basis.push_back(simplex.is_basic(j) ? Place::basic : place_of(variable));
    }
  }
  return answer;
}

}  // namespace circuitlp
