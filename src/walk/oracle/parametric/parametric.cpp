#include "walk/oracle/parametric/parametric.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Nonzeros touched between looks at the clock: about a tenth of a millisecond.
constexpr std::int64_t poll_interval = 50'000;

std::vector<int> free_variables(const DirectionSpace& space) {
  std::vector<int> free;
  for (int j = 0; j < space.variables(); ++j) {
    if (space.is_free(j)) free.push_back(j);
  }
  return free;
}

}  // namespace

ParametricOracle::ParametricOracle(const DirectionSpace& space, std::span<const Blocked> blocked,
                                   std::span<const int> hint, Watch& watch)
    : space_(space),
      columns_(space.columns()),
      free_(free_variables(space)),
      basis_(columns_, hint.empty() ? free_ : hint, &watch),
      set_(columns_),
      breakpoints_(set_, tolerance::reduced_cost * space.typical_cost()),
      variables_(space.variables()),
      edges_(space, variables_),
      weight_(space.variables()),
      column_(space.rows()),
      offenders_(space.rows() + 1),
      rho_(space.rows()),
      direction_(space.rows() + 1),
      right_side_(space.rows()),
      solution_(space.rows()),
      by_row_(space.rows()),
      by_variable_(space.variables()),
      cost_prices_(space.rows()),
      weight_prices_(space.rows()) {
  for (int j = 0; j < space.variables(); ++j) {
    variables_[j].cost = space.cost()[j];
    variables_[j].weight = static_cast<float>(space.weight()[j]) * (1 + 0x1p-23F) + 0x1p-126F;
    variables_[j].blocked = blocked[j];
  }
  make_placeholders();
}

DirectionOracle::Answer ParametricOracle::find(Watch& watch) {
  while (troubles_ <= most_troubles) {
    if (work() >= next_poll_) {
      next_poll_ = std::min(work() + poll_interval, work_limit_);
      watch.progress.pivots = pivots_;
      if (watch.should_stop() || work() >= work_limit_) return Answer::stopped;
      break_stall();
      review();
      if (set_.is_whole()) edges_.review(pivots_, directions_, work());
    }
    if (candidate_.variable >= 0) {
      find_offender();
    } else if (!choose_candidate()) {
      if (pivots_at_prices_ != pivots_) {
        compute_prices();
      } else if (holds_for_all(0)) {
        return Answer::optimal;
      }
      continue;
    } else if (!accept_candidate()) {
      continue;
    }
    if (candidate_.offender >= 0) {
      if (!std::exchange(candidate_.turned, false) || !turn_all()) pivot();
    } else if (!refine_column() && confirm_gain() && holds_for_all(lambda_)) {
      write_direction();
      return Answer::direction;
    }
  }
  return watch.should_stop() ? Answer::stopped : Answer::failed;
}

void ParametricOracle::set_blocked(int variable, Blocked blocked) {
  VariableState& state = variables_[variable];
  if (state.blocked == blocked) return;
  state.blocked = blocked;
  pivots_at_progress_ = pivots_;
  troubles_ = 0;
  if (basis_.contains(variable)) {
    set_side(variable, state.signed_weight);
    return;
  }
  if (set_.place(variable) < 0) return;
  open_sides(variable);
  if (variable == candidate_.variable && (blocked & against(candidate_.side)) != 0)
    drop_candidate();
}

bool ParametricOracle::insist_on(int variable) {
  insisted_ = variable;
  return basis_.contains(variable);
}

bool ParametricOracle::sharpen() {
  const double zero = breakpoints_.zero() * tolerance::sharpening;
  if (zero < tolerance::reduced_cost_floor * space_.typical_cost()) return false;
  breakpoints_.set_zero(zero);
  basis_.pivot_more_carefully();
  if (basis_.factorize()) {
    price_again();
  } else {
    start_again();
  }
  return true;
}

std::vector<int> ParametricOracle::basis() const {
  std::vector<int> basic;
  basis_.for_each([&](int variable) { basic.push_back(variable); });
  return basic;
}

/// The candidate can go no further that way.
void ParametricOracle::drop_candidate() {
  if (edges_.bordered()) {
    edges_.note_edge(candidate_, column_, {candidate_.variable, 0}, row(), breakpoints_.h());
  }
  candidate_ = {};
}

void ParametricOracle::open_sides(int variable) {
  const bool is_free = weight_[variable] == 0 && space_.is_free(variable);
  const Blocked blocked = is_free ? no_move : variables_[variable].blocked;
  breakpoints_.set_weights(variable, (blocked & no_rise) != 0 ? infinity : weight_of(variable, 1),
                           (blocked & no_fall) != 0 ? infinity : weight_of(variable, -1));
}

void ParametricOracle::set_side(int variable, double signed_weight) {
  VariableState& state = variables_[variable];
  state.signed_weight = signed_weight;
  const double slack = side_slack_ * weight_[variable];
  const Blocked wrong_side = (signed_weight < weight_of(variable, 1) - slack ? no_rise : 0) |
                             (-signed_weight < weight_of(variable, -1) - slack ? no_fall : 0);
  state.offends = state.blocked | (weight_[variable] == 0 ? 0 : wrong_side);
}

bool ParametricOracle::choose_candidate() {
  const int q = line_ >= 0 ? line_ : breakpoints_.largest();
  if (q < 0) return false;
  candidate_.variable = q;
  candidate_.side = breakpoints_.r(q) < 0 ? 1 : -1;
  candidate_.weight = weight_of(q, candidate_.side);
  edges_.solve_entering(basis_, candidate_, column_);
  scan_column();
  return true;
}

/// Lowers lambda to the candidate's breakpoint, unless its column shows that the prices were off.
bool ParametricOracle::accept_candidate() {
  const int q = candidate_.variable;
  const double r = candidate_.r;
  const double h = candidate_.h;
  if (q == line_) {
    candidate_.offender = -1;
    return true;
  }
  const double gain = -candidate_.side * r;
  const double denominator = candidate_.denominator();
  // Where both are near zero, q is at its limit for every lambda, and their ratio is noise.
  const double negligible = tolerance::level * weight_[q];
  const bool level = std::abs(denominator) <= negligible && lambda_ < infinity &&
                     std::abs(gain) <= lambda_ * negligible;
  if (level || std::abs(gain) <= breakpoints_.zero()) {
    candidate_ = {};
    breakpoints_.set_prices(q, 0, h);
    return false;
  }
  const double expected = std::min(lambda_, breakpoints_.breakpoint(q));
  const double error = std::abs(r - breakpoints_.r(q)) + expected * std::abs(h - breakpoints_.h(q));
  if (error > (tolerance::price_error + candidate_.inherent_error()) * gain + breakpoints_.zero() &&
      pivots_ > pivots_at_prices_) {
    candidate_ = {};
    if (10 * error > gain) note_noise(error);
    if (basis_.updates() > 0 && pivots_ - pivots_at_prices_ < few_pivots) refactorize();
    if (pivots_ > pivots_at_prices_) compute_prices();
    return false;
  }
  if (comes_first(gain)) return true;
  if (gain < 0 || gain < (1 - tolerance::price_error) * expected * denominator) {
    // Its true breakpoint is lower than was thought, so another may come first.
    candidate_ = {};
    breakpoints_.set_prices(q, r, h);
    return false;
  }
  if (gain < lambda_ * denominator) {
    lambda_ = gain / denominator;
    pivots_at_fall_ = pivots_;
    return true;
  }
  // Rounding has carried q past its limit. A slightly larger weight puts it back on it.
  const double excess = gain - lambda_ * denominator;
  const double noise = tolerance::price_noise * breakpoints_.zero() * candidate_.largest;
  if (!(excess <=
        tolerance::lambda_rise * std::max(gain, lambda_ * weight_[q]) + noise + price_noise())) {
    ++troubles_;
    mend_prices();
    return false;
  }
  candidate_.weight += excess / lambda_;
  return pivots_ - pivots_at_fall_ <= few_pivots || !give_way();
}

/// Steps are long, so a small error in a circuit would carry the point off its face. This corrects
/// B^-1 a_q once if its residual is above rounding, and returns whether it did.
bool ParametricOracle::refine_column() {
  if (candidate_.refined) return false;
  candidate_.refined = true;
  const auto visit_terms = [&](auto visit) {
    for (const Term& term : columns_[candidate_.variable]) visit(term.index, term.value);
    for (const auto [j, alpha] : column_) {
      for (const Term& term : columns_[j]) visit(term.index, -alpha * term.value);
    }
  };
  int visited = 0;
  visit_terms([&](int row, double value) {
    by_row_[row] += value;
    ++visited;
  });
  right_side_.clear();
  double worst = 0;
  const auto collect = [&](int row, double /*value*/) {
    right_side_.push_if(by_row_[row] != 0, row, by_row_[row]);
    worst = std::max(worst, std::abs(by_row_[row]));
    by_row_[row] = 0;
  };
  if (2 * visited < columns_.rows) {
    visit_terms(collect);
  } else {
    for (int row = 0; row < columns_.rows; ++row) collect(row, 0);
  }
  if (worst <= tolerance::direction_residual * candidate_.largest) return false;

  for (Term& term : right_side_) term.value /= worst;
  basis_.solve(right_side_, solution_);
  for (const Term& term : column_) by_variable_[term.index] = 0;
  for (const Term& term : solution_) by_variable_[term.index] = worst * term.value;
  for (Term& term : column_) term.value += std::exchange(by_variable_[term.index], 0);
  for (const Term& term : solution_) {
    const double value = by_variable_[term.index];
    column_.push_if(std::abs(value) > tolerance::drop, term.index, value);
  }
  return true;
}

/// Drops the candidate if its circuit gains no more than the rounding error of its costs' sum.
bool ParametricOracle::confirm_gain() {
  const int q = candidate_.variable;
  double size = std::abs(variables_[q].cost);
  double gain = -candidate_.side * candidate_.r;
  for (const Term& term : column_) {
    const double part = std::abs(variables_[term.index].cost * term.value);
    size += part;
    if (std::abs(term.value) <= tolerance::drop * candidate_.largest) gain -= part;  // not followed
  }
  if (gain > std::max(gain_noise(), tolerance::gain * size)) return true;
  if (q == line_) line_ = -1;
  breakpoints_.set_prices(q, 0, candidate_.h);
  candidate_ = {};
  return false;
}

void ParametricOracle::write_direction() {
  direction_.clear();
  direction_.push(candidate_.variable, candidate_.side);
  const double noise = tolerance::drop * candidate_.largest;
  for (const Term& term : column_) {
    direction_.push_if(std::abs(term.value) > noise, term.index, -candidate_.side * term.value);
  }
  ++directions_;
  wrong_side_pivots_ = 0;
}

}  // namespace circuitlp
