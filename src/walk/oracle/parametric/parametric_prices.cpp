// The parametric oracle's work from scratch: starting, starting again, and computing the prices.
#include <algorithm>
#include <cmath>

#include "base/linalg/scramble.hpp"
#include "base/model/tolerances.hpp"
#include "walk/oracle/parametric/parametric.hpp"

namespace circuitlp {
namespace {

/// Each candidate checks its own prices. The others' are renewed for safety, this often plus a
/// pivot for every fourth row.
constexpr int pivots_between_prices = 1000;

}  // namespace

/// Makes every basic variable a placeholder, which is feasible for a large enough lambda.
void ParametricOracle::make_placeholders() {
  edges_.forget();
  admit_free_variables();
  const double spread = tolerance::tie_break * std::min(1 << troubles_, 64);
  for (int j = 0; j < space_.variables(); ++j) {
    weight_[j] = space_.weight()[j] * (1 + spread * jitter(j, troubles_));
    set_side(j, 0);
  }
  fill_set();
  lambda_ = infinity;
  candidate_ = {};
  pivots_at_progress_ = pivots_;
  compute_prices();
}

/// Says which variables of the working set may enter, and to which side. It leaves the prices out.
void ParametricOracle::fill_set() {
  breakpoints_.reset();
  for (int place = 0; place < set_.size(); ++place) {
    const int j = set_.variable(place);
    prefetch(variables_[set_.ahead_of(place)], weight_[set_.ahead_of(place)]);
    const bool is_basic = basis_.contains(j);
    if (!is_basic) open_sides(j);
    row().set_listed(place, !is_basic && keeps_prices(j));
  }
}

/// Pivots in the free variables, which never leave later. One that cannot enter spans a line. Of
/// the variables on a line, it keeps those in the basis that leave the circuits' entries small.
void ParametricOracle::admit_free_variables() {
  constexpr int most_rounds = 10;
  bool has_swapped = true;
  for (int round = 0; has_swapped; ++round) {
    if (round > 0) basis_.factorize();
    has_swapped = false;
    line_ = -1;
    for (const int q : free_) {
      if (!basis_.contains(q)) has_swapped |= admit(q, /*may_swap=*/round < most_rounds);
    }
  }
}

/// Returns whether another free variable has made way for it.
bool ParametricOracle::admit(int q, bool may_swap) {
  basis_.solve_entering(q, column_);
  Term bounded{-1, 0};
  Term free{-1, 0};
  double r = variables_[q].cost;
  for (const Term& term : column_) {
    r -= variables_[term.index].cost * term.value;
    Term& fastest = space_.is_free(term.index) ? free : bounded;
    if (std::abs(term.value) > std::abs(fastest.value)) fastest = term;
  }
  const double largest = std::max({1.0, std::abs(bounded.value), std::abs(free.value)});
  const bool is_line = std::abs(bounded.value) <= tolerance::noise * largest;
  if (is_line && !(may_swap && largest > tolerance::free_growth)) {
    if (std::abs(r) > breakpoints_.zero() * largest) line_ = q;
    return false;
  }
  const Term leaving = is_line ? free : bounded;
  basis_.solve_leaving(leaving.index, rho_);
  basis_.exchange(leaving.value);
  ++pivots_;
  if (basis_.stale()) basis_.factorize();
  return is_line;
}

void ParametricOracle::refactorize() {
  if (basis_.factorize()) {
    if (pivots_ - pivots_at_prices_ > pivots_between_prices + space_.rows() / 4) compute_prices();
    return;
  }
  next_poll_ = 0;  // the watch may have been the cause
  ++troubles_;
  basis_.pivot_more_carefully();
  start_again();
}

/// Rounding can undo the perturbation, and let the pivots cycle. Another perturbation ends that,
/// unless the prices are all rounding error, so a stall counts as several troubles.
void ParametricOracle::break_stall() {
  const std::int64_t size = space_.variables();
  if (pivots_ - pivots_at_progress_ < 1000 + 100 * size &&
      pivots_ - std::max(pivots_at_progress_, pivots_at_fall_) < 1000 + 2 * size) {
    return;
  }
  troubles_ += most_troubles / 4;
  start_again();
}

/// y += B^-T right_side_.
void ParametricOracle::add_solution(std::vector<double>& y) {
  double largest = 0;
  for (const Term& term : right_side_) largest = std::max(largest, std::abs(term.value));
  if (right_side_.empty()) return;
  // The solve drops small entries, so costs and weights of any size are first made large.
  const double scale = std::ldexp(1.0, std::min(20 - std::ilogb(largest), 1000));
  for (Term& term : right_side_) term.value *= scale;
  basis_.solve_transposed(right_side_, solution_);
  const double inverse = 1 / scale;
  for (const Term& term : solution_) y[term.index] += term.value * inverse;
}

void ParametricOracle::compute_prices() {
  std::ranges::fill(cost_prices_, 0);
  std::ranges::fill(weight_prices_, 0);
  add_prices(cost_prices_, [&](int j) { return variables_[j].cost; });
  add_prices(weight_prices_, [&](int j) { return variables_[j].signed_weight; });
  const Columns& columns = set_.columns();
  for (int place = 0; place < set_.size(); ++place) {
    const int j = set_.variable(place);
    prefetch(variables_[set_.ahead_of(place)]);
    if (basis_.contains(j)) {
      breakpoints_.set_prices(j, 0, variables_[j].signed_weight);
      continue;
    }
    double r = variables_[j].cost;
    double h = 0;
    for (const auto [row, value] : columns[place]) {
      r -= value * cost_prices_[row];
      h += value * weight_prices_[row];
    }
    breakpoints_.set_prices(j, r, h);
  }
  work_ += columns.nonzeros() + 4LL * set_.size();
  pivots_at_prices_ = pivots_;
}

std::vector<double> ParametricOracle::prices_at(double lambda, bool as_perturbed) {
  std::vector<double> y(space_.rows());
  const auto cost_of = [&](int j) {
    const double side = weight_[j] == 0 ? 0 : variables_[j].signed_weight / weight_[j];
    return variables_[j].cost + lambda * side * (as_perturbed ? weight_[j] : space_.weight()[j]);
  };
  constexpr int rounds = 2;  // the second refines the first
  for (int round = 0; round < rounds; ++round) {
    add_prices(y, [&](int j) { return cost_of(j) - columns_.dot(j, y); });
  }
  for (int row = 0; row < space_.rows(); ++row) {
    const int logical = columns_.structurals() + row;
    if (basis_.contains(logical)) y[row] = -cost_of(logical);
  }
  return y;
}

}  // namespace circuitlp
