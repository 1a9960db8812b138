#include "engine/methods/simplex/primal.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Iterations between polls.
constexpr int primal_poll = 4;
/// Pivots after which values and prices are computed afresh, at the next factorisation.
constexpr int refresh_interval = 200;

}  // namespace

PrimalSimplex::PrimalSimplex(BasicSolution& solution, ShouldStop should_stop)
    : solution_(solution),
      columns_(solution.columns),
      variables_(solution.variables),
      basis_(solution.basis),
      column_(solution.column),
      rho_(solution.rho),
      should_stop_(std::move(should_stop)),
      prices_(columns_, solution.other_work),
      ratio_test_(columns_.rows, columns_.variables()),
      deferred_(columns_.variables()) {}

void PrimalSimplex::write_ray() {
  solution_.ray = {{edge_.variable, edge_.side}};
  for (const auto [j, value] : column_) {
    if (std::abs(value) <= tolerance::noise * edge_.largest) continue;
    solution_.ray.push_back({j, -edge_.side * value});
  }
}

void PrimalSimplex::measure_objective() {
  double sum = 0;
  for (const Ranged& variable : variables_) sum += variable.cost * variable.value;
  solution_.objective = sum;
}

// ---- The phases ----

/// Puts the nonbasic variables that are next to a bound exactly on it, and solves for the basic
/// ones. Returns whether those are within their bounds.
bool PrimalSimplex::settle() {
  for (int j = 0; j < columns_.variables(); ++j) {
    const double room = variables_[j].room();
    // One test, which seldom passes, where two would be mispredicted.
    if (std::min(std::abs(room), variables_[j].tolerance - room) > 0 && !basis_.contains(j))
      variables_[j].snap();
  }
  solution_.solve_values();
  return solution_.is_feasible();
}

PrimalSimplex::Outcome PrimalSimplex::become_feasible() {
  // Settling on the bounds can undo a little of the last pass.
  constexpr int most_passes = 3;
  Outcome outcome = Outcome::reached;
  for (int pass = 0; outcome == Outcome::reached && !settle() && pass < most_passes; ++pass) {
    outcome = minimize_violations();
  }
  if (outcome != Outcome::infeasible) return outcome;
  const auto nearly_holds = [excused = solution_.excused()](const Ranged& variable) {
    return -variable.room() <= excused;
  };
  return std::ranges::all_of(variables_, nearly_holds) ? Outcome::reached : outcome;
}

PrimalSimplex::Outcome PrimalSimplex::minimize_violations() {
  std::vector<double> true_cost(variables_.size());
  violated_bound_.resize(variables_.size());
  for (int j = 0; j < columns_.variables(); ++j) {
    Ranged& variable = variables_[j];
    true_cost[j] = std::exchange(variable.cost, 0);
    if (!basis_.contains(j) || !variable.is_violated()) continue;
    variable.cost = variable.is_below() ? -1 : 1;
    double& bound = variable.cost < 0 ? variable.lower : variable.upper;
    violated_bound_[j] = std::exchange(bound, variable.cost * infinity);
    ++violations_;
  }
  solution_.objective.reset();
  in_phase_one_ = true;
  price_afresh(tolerance::phase_one_zero);
  Outcome outcome = iterate();
  in_phase_one_ = false;
  if (outcome == Outcome::reached && violations_ > 0) {
    outcome = Outcome::infeasible;
    solution_.refine_farkas([&](int j) { return variables_[j].cost; });
  }
  for (int j = 0; j < columns_.variables(); ++j) {
    if (variables_[j].cost != 0) release(j);
    variables_[j].cost = true_cost[j];
  }
  return outcome == Outcome::unbounded ? Outcome::failed : outcome;
}

// No prices are kept here: each move gets its reduced cost from its own column.
PrimalSimplex::Outcome PrimalSimplex::move_to_vertex(double zero) {
  measure_objective();
  const auto is_loose = [&](int j) {
    return variables_[j].room() > variables_[j].tolerance && !basis_.contains(j);
  };
  if (loose_.empty()) {
    for (int j = 0; j < columns_.variables(); ++j) {
      if (is_loose(j)) loose_.push_back(j);
    }
    // Long moves come first. Those that enter then have room, and block fewer of the rest.
    std::ranges::sort(loose_, {}, [&](int j) { return std::pair(variables_[j].room(), j); });
  }
  for (; !loose_.empty(); loose_.pop_back()) {
    const int q = loose_.back();
    const Ranged& variable = variables_[q];
    if (!is_loose(q)) continue;
    if (const auto outcome = reason_to_end()) return *outcome;
    form_edge(q);
    const bool is_level = std::abs(edge_.reduced_cost) <= zero;
    if (is_level) {
      edge_.side = variable.upper - variable.value < variable.value - variable.lower ? 1 : -1;
    }
    Block block = find_block();
    const auto is_endless = [&] {
      return is_level ? block.length > tolerance::level_reach : block.length == infinity;
    };
    if (is_level && is_endless()) {
      edge_.side = -edge_.side;
      block = find_block();
    }
    if (is_level && is_endless()) {
      block = toward_zero();
    } else if (is_endless()) {
      continue;  // a ray is left for minimize(), and so is a poor pivot
    }
    if (is_poor(block)) continue;
    move(block);
    if (block.leaving.index < 0) continue;
    basis_.choose_leaving(block.leaving.index);
    solution_.exchange(q, block.leaving);
    if (basis_.stale()) basis_.factorize();
  }
  return Outcome::reached;
}

/// A variable on a level line rests at 0, so that the vertex does not depend on where it began.
PrimalSimplex::Block PrimalSimplex::toward_zero() {
  const Ranged& variable = variables_[edge_.variable];
  const double way = std::clamp(0.0, variable.lower, variable.upper) - variable.value;
  if (way == 0) return {.length = 0};
  edge_.side = way > 0 ? 1 : -1;
  return ratio_test_.find(variables_, column_, edge_.largest, edge_.variable, edge_.side,
                          std::abs(way));
}

PrimalSimplex::Outcome PrimalSimplex::minimize(double zero) {
  if (!is_paused_) price_afresh(zero);
  measure_objective();
  const Outcome outcome = iterate();
  is_paused_ = outcome == Outcome::stopped;
  // Putting the nonbasic variables exactly on their bounds may push basic ones slightly out.
  if (outcome != Outcome::reached || settle()) return outcome;
  if (minimize_violations() == Outcome::stopped) return Outcome::stopped;
  price_afresh(zero);
  return iterate();
}

// ---- One iteration ----

void PrimalSimplex::price_afresh(double zero) {
  prices_.set_zero(zero);
  reset_edges();
  compute_reduced_costs();
}

PrimalSimplex::Outcome PrimalSimplex::iterate() {
  while (!in_phase_one_ || violations_ > 0) {
    if (const auto outcome = reason_to_end()) return *outcome;
    const int q = prices_.best();
    if (q < 0) {
      if (pivots_at_prices_ == solution_.pivots) break;
      compute_reduced_costs(/*refined=*/true);
      continue;
    }
    form_edge(q);
    if (!edge_is_as_priced()) continue;
    const Block block = in_phase_one_ ? stop_at_crossing(find_block()) : find_block();
    if (block.length == infinity || is_poor(block)) {
      if (block.length < infinity && std::exchange(deferred_[q], 1) == 0) {
        prices_.defer(q);
        continue;
      }
      if (basis_.updates() > 0) {
        refactorize();
        continue;
      }
      if (block.length == infinity) {
        write_ray();
        return Outcome::unbounded;
      }
    }
    follow_edge(block);
  }
  return Outcome::reached;
}

std::optional<PrimalSimplex::Outcome> PrimalSimplex::reason_to_end() {
  if (solution_.is_hopeless(++iterations_, troubles_)) return Outcome::failed;
  if (iterations_ % primal_poll != 1) return std::nullopt;
  return should_stop_() ? std::optional(Outcome::stopped) : std::nullopt;
}

/// Takes the reduced cost from the column, where it is free of the updates' errors.
void PrimalSimplex::form_edge(int variable) {
  basis_.solve_entering(variable, column_);
  double reduced_cost = variables_[variable].cost;
  double size = std::abs(reduced_cost);
  double largest = 1;
  for (const auto [j, value] : column_) {
    reduced_cost -= variables_[j].cost * value;
    size += std::abs(variables_[j].cost * value);
    largest = std::max(largest, std::abs(value));
  }
  // Following rounding error, which a tight tolerance would allow, leads nowhere.
  if (std::abs(reduced_cost) <= tolerance::cancellation * size) reduced_cost = 0;
  edge_ = {variable, reduced_cost < 0 ? 1.0 : -1.0, reduced_cost, largest};
  solution_.other_work += 4LL * column_.size() + 50;
}

bool PrimalSimplex::edge_is_as_priced() {
  const double priced = prices_.reduced_cost(edge_.variable);
  const double error = std::abs(priced - edge_.reduced_cost);
  if (error > tolerance::simplex_price_error * std::abs(priced) + prices_.zero() &&
      solution_.pivots > pivots_at_prices_) {
    refactorize();
    compute_reduced_costs();
    return false;
  }
  prices_.set_reduced_cost(edge_.variable, edge_.reduced_cost);
  return priced * edge_.side < 0 && std::abs(edge_.reduced_cost) > prices_.zero();
}

PrimalSimplex::Block PrimalSimplex::find_block() {
  const Ranged& entering = variables_[edge_.variable];
  const double room =
      edge_.side > 0 ? entering.upper - entering.value : entering.value - entering.lower;
  return ratio_test_.find(variables_, column_, edge_.largest, edge_.variable, edge_.side, room);
}

bool PrimalSimplex::is_poor(const Block& block) const {
  return block.leaving.index >= 0 &&
         std::abs(block.leaving.value) < tolerance::tiny * edge_.largest;
}

void PrimalSimplex::follow_edge(const Block& block) {
  const int q = edge_.variable;
  const int p = block.leaving.index;
  if (p >= 0) {
    basis_.solve_leaving(p, rho_);
    solution_.row.compute(rho_);
    const double from_row = solution_.row.alpha()[q];
    solution_.row.take(solution_.alpha);
    if (!pivot_is_sound(block.leaving, from_row)) return;
    // A violated variable leaves on its bound, and so without its cost.
    const double cost = in_phase_one_ ? variables_[p].cost : 0;
    if (cost != 0) release(p);
    move(block);
    prices_.exchange(q, block.leaving, column_, solution_.alpha, basis_);
    solution_.exchange(q, block.leaving);
    deferred_[q] = 0;
    open(p);
    prices_.set_reduced_cost(p, prices_.reduced_cost(p) - cost);
  } else {
    move(block);
  }
  open(q);
  if (in_phase_one_ && block.length > 0) release_satisfied();
  if (basis_.stale()) refactorize();
}

/// Compares the pivot from the column with that from the row. If they differ, it renews the
/// factors; if those are fresh, the variable is passed over until the prices are renewed.
bool PrimalSimplex::pivot_is_sound(Term leaving, double from_row) {
  const double difference = std::abs(from_row / leaving.value - 1);
  const bool is_fresh = basis_.updates() == 0;
  if (difference <= (is_fresh ? tolerance::pivot_mismatch : tolerance::simplex_pivot_doubt)) {
    return true;
  }
  if (is_fresh) {
    ++troubles_;
    prices_.set_reduced_cost(edge_.variable, 0);
  } else {
    refactorize();
  }
  return false;
}

void PrimalSimplex::move(const Block& block) {
  if (block.length == 0) return;
  const double change = edge_.side * block.length;
  for (const auto [j, value] : column_) variables_[j].value -= change * value;
  variables_[edge_.variable].value += change;
  if (solution_.objective) *solution_.objective += change * edge_.reduced_cost;
  Ranged& stopped = variables_[block.leaving.index < 0 ? edge_.variable : block.leaving.index];
  if (block.leaving.index >= 0 || stopped.value != 0) stopped.snap();
}

// ---- Phase I ----

/// The edge is followed past violated variables that come right, for as long as the sum still
/// falls.
PrimalSimplex::Block PrimalSimplex::stop_at_crossing(const Block& block) {
  if (block.length == 0) return block;
  crossings_.clear();
  for (const Term& entry : column_) {
    const Ranged& variable = variables_[entry.index];
    const double speed = variable.cost * edge_.side * entry.value;  // toward the violated bound
    if (speed <= tolerance::noise * edge_.largest) continue;
    const double distance = variable.cost * (variable.value - violated_bound_[entry.index]);
    if (distance <= block.length * speed) {
      crossings_.push_back({std::max(distance, 0.0) / speed, entry});
    }
  }
  std::ranges::sort(crossings_, {}, [](const Crossing& crossing) {
    return std::pair(crossing.length, crossing.entry.index);
  });
  double fall = std::abs(edge_.reduced_cost);
  const Crossing* last = nullptr;  // that makes a sound pivot
  double fastest = 0;
  for (const Crossing& crossing : crossings_) {
    const double speed = std::abs(crossing.entry.value);
    fastest = std::max(fastest, speed);
    if (speed >= tolerance::tied_pivot * fastest) last = &crossing;
    fall -= speed;
    if (fall <= prices_.zero()) break;
  }
  const bool goes_on = fall > prices_.zero() && block.length < infinity && !is_poor(block);
  return last == nullptr || goes_on ? block : Block{last->length, last->entry};
}

void PrimalSimplex::release(int variable) {
  Ranged& ranged = variables_[variable];
  (ranged.cost < 0 ? ranged.lower : ranged.upper) = violated_bound_[variable];
  ranged.cost = 0;
  --violations_;
}

/// Takes the cost from the basic variables that the last move has brought within their bounds.
void PrimalSimplex::release_satisfied() {
  solution_.right_side.clear();
  for (const Term& entry : column_) {
    const Ranged& variable = variables_[entry.index];
    if (variable.cost == 0 ||
        variable.cost * (variable.value - violated_bound_[entry.index]) > variable.tolerance) {
      continue;
    }
    solution_.right_side.push(entry.index, -variable.cost);
    release(entry.index);
  }
  if (solution_.right_side.empty() || violations_ == 0) return;
  basis_.solve_transposed(solution_.right_side, rho_);
  solution_.compute_alpha();
  for (const auto [j, alpha] : solution_.alpha)
    prices_.set_reduced_cost(j, prices_.reduced_cost(j) - alpha);
}

// ---- Computing afresh ----

void PrimalSimplex::refactorize() {
  if (!basis_.factorize()) {
    ++troubles_;
    basis_.pivot_more_carefully();
    for (int j = 0; j < columns_.variables(); ++j) {
      if (in_phase_one_ && variables_[j].cost != 0 && !basis_.contains(j)) release(j);
    }
    reset_edges();
  } else if (solution_.pivots - pivots_at_prices_ < refresh_interval) {
    return;
  }
  solution_.solve_values();
  compute_reduced_costs();
}

void PrimalSimplex::open(int variable) {
  const bool rises = !basis_.contains(variable) && variables_[variable].may_rise();
  const bool falls = !basis_.contains(variable) && variables_[variable].may_fall();
  prices_.set_open(variable, rises, falls);
}

void PrimalSimplex::reset_edges() {
  for (int j = 0; j < columns_.variables(); ++j) {
    const bool is_nonbasic = !basis_.contains(j);
    prices_.reset(j, is_nonbasic, is_nonbasic & variables_[j].may_rise(),
                  is_nonbasic & variables_[j].may_fall());
    solution_.list(j);
  }
}

/// Only the variables that may move need one.
void PrimalSimplex::compute_reduced_costs(bool refined) {
  solution_.solve_prices();
  if (refined) solution_.refine_prices();
  solution_.alpha.clear();
  for (int j = 0; j < columns_.variables(); ++j) solution_.alpha.push_if(prices_.is_open(j), j, 0);
  for (const auto [j, _] : solution_.alpha) prices_.set_reduced_cost(j, solution_.reduced_cost(j));
  solution_.other_work += columns_.nonzeros() + 4LL * columns_.variables();
  pivots_at_prices_ = solution_.pivots;
}

}  // namespace circuitlp
