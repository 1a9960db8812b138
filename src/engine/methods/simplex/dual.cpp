#include "engine/methods/simplex/dual.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/linalg/scramble.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Iterations between polls.
constexpr int dual_poll = 8;
/// Pivots after which values and prices are computed afresh, at the next factorisation.
constexpr int renewal_interval = 400;
/// The updates subtract, so rounding could leave a weight near or below zero.
constexpr double least_weight = 1e-4;
constexpr std::size_t far_shorter = 30;

}  // namespace

DualSimplex::DualSimplex(BasicSolution& solution)
    : solution_(solution),
      columns_(solution.columns),
      variables_(solution.variables),
      basis_(solution.basis),
      priced_(columns_.variables()),
      weights_(columns_.variables(), 1),
      violations_(columns_.variables()),
      ratio_test_(columns_.variables()),
      products_(columns_.rows + 1),
      flipped_(columns_.rows) {}

DualSimplex::Outcome DualSimplex::run(double typical_cost, const ShouldStop& should_stop) {
  should_stop_ = &should_stop;
  if (true_cost_.empty()) begin(typical_cost);
  if (!true_bounds_.empty()) {
    if (iterate() == Outcome::stopped) return Outcome::stopped;
    variables_ = std::exchange(true_bounds_, {});
    compute_reduced_costs();
    restart();
  }
  const Outcome outcome = iterate();
  if (outcome != Outcome::stopped) abandon();
  return outcome;
}

void DualSimplex::abandon() {
  if (!true_bounds_.empty()) variables_ = std::exchange(true_bounds_, {});
  for (std::size_t j = 0; j < true_cost_.size(); ++j) variables_[j].cost = true_cost_[j];
  true_cost_.clear();
}

void DualSimplex::begin(double typical_cost) {
  solution_.objective.reset();
  stray_ = tolerance::dual_stray * typical_cost;
  iterations_ = troubles_ = 0;
  true_cost_.reserve(variables_.size());
  for (const Ranged& variable : variables_) true_cost_.push_back(variable.cost);
  largest_cost_ = std::max(typical_cost, largest_size(true_cost_));
  perturb_costs(typical_cost);
  compute_reduced_costs();
  if (!has_feasible_prices()) box_the_rays();
  restart();
}

void DualSimplex::restart() {
  renew();
  queue_ = solution_.pivots == 0 ? short_equations() : std::vector<int>();
}

/// Each nonbasic column is drawn a little more to the bound that it is on.
void DualSimplex::perturb_costs(double typical_cost) {
  for (int j = 0; j < columns_.structurals(); ++j) {
    Ranged& variable = variables_[j];
    if (variable.is_free() || variable.lower == variable.upper || basis_.contains(j)) continue;
    const double size = (std::abs(variable.cost) + typical_cost) * (1 + jitter(j, 0));
    const double side = variable.is_nearer_lower() ? 1 : -1;
    variable.cost += side * tolerance::dual_perturbation * size;
  }
}

bool DualSimplex::has_feasible_prices() const {
  for (int j = 0; j < columns_.variables(); ++j) {
    const double d = priced_[j].reduced_cost;
    // One that only the perturbation has made wrong is mended by a shift.
    if (std::abs(d) <= 1000 * stray_) continue;
    if (!std::isfinite(d > 0 ? variables_[j].lower : variables_[j].upper)) return false;
  }
  return true;
}

/// Phase I: the best ray within a box has the prices that are least infeasible. A free variable is
/// boxed only while it is nonbasic. Those on a line would otherwise tie, and take turns for ever.
void DualSimplex::box_the_rays() {
  true_bounds_ = variables_;
  for (int j = 0; j < columns_.variables(); ++j) {
    Ranged& variable = variables_[j];
    if (variable.is_free() && basis_.contains(j)) continue;
    const double reach = variable.is_free() ? 1000 : 1;  // so that free variables enter first
    variable.lower = variable.lower == -infinity ? -reach : 0;
    variable.upper = variable.upper == infinity ? reach : 0;
    variable.value = 0;
  }
}

void DualSimplex::compute_reduced_costs() {
  solution_.solve_prices();
  for (int j = 0; j < columns_.variables(); ++j) {
    priced_[j].reduced_cost = basis_.contains(j) ? 0 : solution_.reduced_cost(j);
  }
  solution_.other_work += columns_.nonzeros() + 4LL * columns_.variables();
}

/// Puts it on the bound that its reduced cost favours. If it has none there, its cost is shifted.
void DualSimplex::place_nonbasic(int j) {
  Ranged& variable = variables_[j];
  Priced& priced = priced_[j];
  const double d = priced.reduced_cost;
  const bool has_lower = variable.lower > -infinity;
  const bool has_upper = variable.upper < infinity;
  bool at_lower = has_lower;
  if (has_lower && has_upper) {
    at_lower = std::abs(d) > stray_ ? d > 0 : variable.is_nearer_lower();
  }
  priced.side = at_lower ? 1 : has_upper ? -1 : 0;
  if (priced.side != 0) variable.value = at_lower ? variable.lower : variable.upper;
  if (priced.side == 0 || (priced.side * d < -stray_ && variable.lower < variable.upper)) {
    priced.reduced_cost = priced.side * stray_ * (1 + jitter(j, 1));
    variable.cost += priced.reduced_cost - d;
  }
}

/// From the reduced costs: the nonbasic variables' places, the basic ones' values, and their ranks.
void DualSimplex::renew() {
  for (int j = 0; j < columns_.variables(); ++j) {
    priced_[j].range =
        static_cast<float>((variables_[j].upper - variables_[j].lower) * (1 + 0x1p-22));
    if (!basis_.contains(j)) place_nonbasic(j);
    solution_.list(j);
  }
  solution_.solve_values();
  for (int j = 0; j < columns_.variables(); ++j) rank(j);
  pivots_at_renewal_ = solution_.pivots;
}

void DualSimplex::refactorize() {
  if (!basis_.factorize()) {
    ++troubles_;
    basis_.pivot_more_carefully();
  } else if (solution_.pivots - pivots_at_renewal_ < renewal_interval) {
    return;
  }
  compute_reduced_costs();
  renew();
}

/// If so, the prices are a Farkas proof for all that rounding can tell.
bool DualSimplex::are_costs_drowned() const {
  return solution_.pivots == pivots_at_renewal_ &&
         tolerance::drowned_cost * largest_size(solution_.y) > largest_cost_;
}

/// The logicals of the violated equations that are far shorter than some violated row. They must
/// leave anyway, and their pivots are cheap only until the long row's has tied them all together.
std::vector<int> DualSimplex::short_equations() const {
  std::size_t longest = 0;
  std::vector<int> logicals;
  const auto length_of = [&](int j) {
    return solution_.row.entries(j - columns_.structurals()).size();
  };
  for (int j = columns_.variables() - 1; j >= columns_.structurals(); --j) {
    if (violations_[j] == 0) continue;
    longest = std::max(longest, length_of(j));
    if (variables_[j].lower == variables_[j].upper) logicals.push_back(j);
  }
  std::erase_if(logicals, [&](int j) { return far_shorter * length_of(j) > longest; });
  return logicals;
}

DualSimplex::Outcome DualSimplex::iterate() {
  while (!solution_.is_hopeless(++iterations_, troubles_)) {
    if (iterations_ % dual_poll == 1 && (*should_stop_)()) return Outcome::stopped;
    while (!queue_.empty() && violations_[queue_.back()] == 0) queue_.pop_back();
    const int p = queue_.empty() ? violations_.argmax() : queue_.back();
    if (!queue_.empty()) queue_.pop_back();
    if (p < 0) {
      if (solution_.pivots == pivots_at_renewal_) return Outcome::reached;
      solution_.solve_values();
      basis_.for_each([&](int j) { rank(j); });
      pivots_at_renewal_ = solution_.pivots;
      continue;
    }
    if (!price_row(p)) continue;
    Ranged& leaving = variables_[p];
    const double bound = std::clamp(leaving.value, leaving.lower, leaving.upper);
    const double excess = leaving.value - bound;
    if (const Term entering = choose_entering(p, excess); entering.index >= 0) {
      if (pivot(p, entering, bound) && !basis_.stale()) continue;
      refactorize();
      if (are_costs_drowned()) return Outcome::infeasible;
    } else if (basis_.updates() > 0 || solution_.pivots > pivots_at_renewal_) {
      pivots_at_renewal_ = -renewal_interval;
      refactorize();
    } else if (std::abs(excess) <= solution_.excused()) {
      leaving.tolerance = 2 * std::abs(excess);
      rank(p);
    } else {
      std::ranges::fill(solution_.y, 0);
      for (const auto [i, value] : solution_.rho) solution_.y[i] = excess > 0 ? value : -value;
      solution_.refine_farkas([&](int j) { return j == p ? std::copysign(1.0, excess) : 0; });
      return Outcome::infeasible;
    }
  }
  return Outcome::failed;
}

/// Finds the variable's row of B^-1. Returns false if that shows it to be a much worse choice.
bool DualSimplex::price_row(int p) {
  basis_.solve_leaving(p, solution_.rho);
  double length = 0;
  for (const Term& term : solution_.rho) length += term.value * term.value;
  const double expected = std::exchange(weights_[p], std::max(length, least_weight));
  rank(p);
  return weights_[p] <= 4 * expected;
}

Term DualSimplex::choose_entering(int p, double excess) {
  solution_.compute_alpha();
  solution_.other_work += 4 * std::ssize(solution_.alpha) + 50;
  Term entering{-1, 0};
  for (const double least : tolerance::dual_pivot) {
    entering =
        ratio_test_.find(solution_.alpha, priced_, excess, variables_[p].tolerance, least, stray_);
    if (entering.index >= 0 || basis_.updates() > 0) break;
  }
  return entering;
}

/// Returns false, and does nothing, if the pivot from the column is not that from the row.
bool DualSimplex::pivot(int p, Term entering, double bound) {
  const int q = entering.index;
  PackedVector& column = solution_.column;
  basis_.solve_entering(q, column, solution_.rho, column, products_);
  const Term* found = std::ranges::find(column, p, &Term::index);
  const double alpha = found == column.end() ? 0 : found->value;
  const bool is_fresh = basis_.updates() == 0;
  if (!(std::abs(alpha / entering.value - 1) <=
        (is_fresh ? tolerance::pivot_mismatch : 10 * tolerance::simplex_pivot_doubt))) {
    if (is_fresh) {
      ++troubles_;
      basis_.pivot_more_carefully();
      weights_[p] *= 1e6;  // so that another row is tried first
      rank(p);
    }
    return false;
  }

  Priced& entered = priced_[q];
  if (entered.side * entered.reduced_cost < 0) {
    variables_[q].cost -= std::exchange(entered.reduced_cost, 0);
  }
  const double price_step = entered.reduced_cost / entering.value;
  for (const auto [j, value] : solution_.alpha) priced_[j].reduced_cost -= price_step * value;
  entered.reduced_cost = 0;
  priced_[p].reduced_cost = -price_step;
  priced_[p].side = bound == variables_[p].lower ? 1 : -1;
  if (!ratio_test_.flips().empty()) flip();

  const double step = (variables_[p].value - bound) / alpha;
  const double length = weights_[p];
  const double* product = products_.data();
  for (const auto [j, value] : column) {
    const double ratio = value / alpha;
    weights_[j] = std::max(weights_[j] + ratio * (ratio * length - 2 * *product++), least_weight);
    variables_[j].value -= step * value;
    rank(j);
  }
  variables_[q].value += step;
  if (!true_bounds_.empty() && true_bounds_[q].is_free()) {
    variables_[q].lower = -infinity;
    variables_[q].upper = infinity;
  }
  weights_[q] = std::max(length / (alpha * alpha), least_weight);
  rank(q);
  variables_[p].value = bound;
  violations_.set(p, 0);

  solution_.exchange(q, {p, alpha});
  solution_.other_work += 4LL * column.size();
  return true;
}

void DualSimplex::flip() {
  flip_terms_.clear();
  for (const int j : ratio_test_.flips()) {
    Ranged& variable = variables_[j];
    priced_[j].side = -priced_[j].side;
    const double end = priced_[j].side > 0 ? variable.lower : variable.upper;
    const double move = end - std::exchange(variable.value, end);
    for (const auto [i, value] : columns_[j]) flip_terms_.push_back({i, move * value});
  }
  basis_.solve(flip_terms_, flipped_);
  for (const auto [j, change] : flipped_) {
    variables_[j].value -= change;
    rank(j);
  }
}

}  // namespace circuitlp
