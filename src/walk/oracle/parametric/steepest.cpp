#include "walk/oracle/parametric/steepest.hpp"

#include <algorithm>
#include <cmath>

#include "base/linalg/scaling.hpp"
#include "base/linalg/scramble.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Mendings of the prices without a step, after which lambda comes down from infinity again.
constexpr int few_troubles = 3;

/// The logical of an equation must leave the basis before its row can take part in a step. So a
/// column that is off its bounds takes its place at once, if it is in no other row. One that is in
/// other rows would tie them together, which costs more pivots than it spares.
std::vector<int> first_basis(const DirectionSpace& space, std::span<const Blocked> blocked) {
  const Columns& columns = space.columns();
  const int structurals = columns.structurals();
  std::vector<int> basic;
  for (int j = 0; j < space.variables(); ++j) {
    if (space.is_free(j) || (j >= structurals && !space.is_fixed(j))) basic.push_back(j);
  }
  std::vector<bool> is_taken(space.rows());
  for (int j = 0; j < structurals; ++j) {
    if (blocked[j] != 0 || space.is_free(j) || columns[j].size() != 1) continue;
    const int row = columns[j].front().index;
    if (space.is_fixed(structurals + row) && !is_taken[row]) basic.push_back(j);
    is_taken[row] = true;
  }
  return basic;
}

}  // namespace

SteepestOracle::SteepestOracle(const DirectionSpace& space, std::span<const Blocked> blocked,
                               Watch& watch, std::vector<int> basis)
    : ParametricOracle(space, blocked,
                       basis.empty() ? first_basis(space, blocked) : std::move(basis), watch) {}

bool SteepestOracle::settle_for(double share) {
  share_ = std::min(share_, share);
  side_slack_ = (1 - share_) / 2 + tolerance::tie_break;
  basis_.for_each([&](int j) { set_side(j, variables_[j].signed_weight); });
  return true;
}

void SteepestOracle::start_again() {
  widen();
  make_placeholders();
}

/// Mends prices that rounding has carried past a limit, by raising lambda until they are within
/// all. The prices stay as they are, so each basic variable is left with a part of its signed
/// weight.
void SteepestOracle::mend_prices() {
  if (troubles_ > few_troubles || lambda_ == infinity) return start_again();
  if (!holds_for_all(lambda_)) return;
  widen();
  compute_prices();
  double raised = lambda_;
  for (int j = 0; j < space_.variables(); ++j) {
    const double d = breakpoints_.r(j) - lambda_ * breakpoints_.h(j);
    if (basis_.contains(j) || weight_[j] == 0 || (variables_[j].blocked & against(-d)) != 0)
      continue;
    raised = std::max(raised, std::abs(d) / weight_[j]);
  }
  basis_.for_each([&](int j) { set_side(j, variables_[j].signed_weight * (lambda_ / raised)); });
  lambda_ = raised;
  candidate_ = {};
  compute_prices();
}

/// Variables that are past their limits tie at lambda whatever the perturbation, so the pivots can
/// cycle among them. A weight that is larger for good, by a fresh perturbation, ends the tie.
bool SteepestOracle::give_way() {
  const int q = candidate_.variable;
  const double weight =
      candidate_.weight * (1 + tolerance::tie_break * jitter(q, static_cast<int>(pivots_ % 1024)));
  if (!(weight > weight_[q] && weight <= (1 + tolerance::lambda_rise) * space_.weight()[q]))
    return false;
  weight_[q] = weight;
  breakpoints_.set_prices(q, candidate_.r, candidate_.h);
  open_sides(q);
  candidate_ = {};
  return true;
}

/// Turns every offender around at once, if the prices are then feasible at the circuit's own
/// steepness. Where weights differ widely, that spares a long run of single turns.
bool SteepestOracle::turn_all() {
  const int q = candidate_.variable;
  right_side_.clear();
  double h = candidate_.h;
  double largest = 0;
  for (const auto [j, alpha] : column_) {
    const double move = -candidate_.side * alpha;
    if ((variables_[j].offends & against(move)) == 0) continue;
    const double change = std::copysign(weight_[j], move) - variables_[j].signed_weight;
    right_side_.push(j, change);
    h += change * alpha;
    largest = std::max(largest, std::abs(change));
  }
  const double lambda = -candidate_.side * candidate_.r / (candidate_.weight - candidate_.side * h);
  close_sides(q);
  const int next = breakpoints_.largest();
  bool is_feasible =
      lambda > 0 && lambda <= lambda_ && (next < 0 || breakpoints_.breakpoint(next) <= lambda);
  if (is_feasible) {
    const double unit = power_of_two(largest);
    for (Term& term : right_side_) term.value /= unit;
    basis_.solve_transposed(right_side_, rho_);
    row().compute(rho_);
    is_feasible = breakpoints_.allow(row(), unit, lambda);
    if (is_feasible) {
      breakpoints_.update(row(), 0, unit);
    } else {
      row().clear();
    }
  }
  open_sides(q);
  if (!is_feasible) return false;
  for (const auto [j, change] : right_side_) {
    set_side(j, std::copysign(weight_[j], change));
    breakpoints_.set_prices(j, 0, variables_[j].signed_weight);
  }
  lambda_ = lambda;
  ++pivots_;
  return true;
}

}  // namespace circuitlp
