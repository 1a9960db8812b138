#include "oracle/parametric/parametric.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Nonzeros touched between looks at the clock: about a tenth of a millisecond.
constexpr std::int64_t poll_interval = 50'000;
/// Mendings of the prices without a step, after which lambda comes down from infinity again.
constexpr int few_troubles = 3;
constexpr int few_pivots = 10;
/// A variable on its wrong side offends as a blocked one does if it has this many mean parts of the
/// norm. The pivots change by 3% from a third of this to three times it.
constexpr double parts_that_tell = 30;

std::vector<int> free_variables(const DirectionSpace& space) {
  std::vector<int> free;
  for (int j = 0; j < space.variables(); ++j) {
    if (space.is_free(j)) free.push_back(j);
  }
  return free;
}

}  // namespace

ParametricOracle::ParametricOracle(const DirectionSpace& space, std::span<const Blocked> blocked,
                                   std::span<const int> hint, double share, Watch& watch)
    : space_(space),
      columns_(space.columns()),
      free_(free_variables(space)),
      basis_(columns_, hint.empty() ? free_ : hint, &watch),
      breakpoints_(space.variables(), tolerance::reduced_cost * space.typical_cost()),
      row_(columns_, breakpoints_.padded_size()),
      variables_(space.variables()),
      edges_(space, variables_),
      weight_(space.variables()),
      share_(share),
      side_slack_((1 - share) / 2 + tolerance::tie_break),
      column_(space.rows()),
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
    variables_[j].weight = std::nextafter(static_cast<float>(space.weight()[j]), INFINITY);
    variables_[j].blocked = blocked[j];
  }
  restart();
}

DirectionOracle::Answer ParametricOracle::find(Watch& watch) {
  while (troubles_ <= most_troubles) {
    if (work() >= next_poll_) {
      next_poll_ = std::min(work() + poll_interval, work_limit_);
      watch.progress.pivots = pivots_;
      if (watch.should_stop() || work() >= work_limit_) return Answer::stopped;
      break_stall();
      edges_.review(pivots_, directions_, work());
    }
    if (candidate_.variable >= 0) {
      find_offender();
    } else if (!choose_candidate()) {
      if (pivots_at_prices_ == pivots_) return Answer::optimal;
      compute_prices();
      continue;
    } else if (!accept_candidate()) {
      continue;
    }
    if (candidate_.offender >= 0) {
      pivot();
    } else if (!refine_column() && confirm_gain()) {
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
  open_sides(variable);
  if (variable == candidate_.variable && (blocked & against(candidate_.side)) != 0)
    drop_candidate();
}

bool ParametricOracle::insist_on(int variable) {
  insisted_ = variable;
  return basis_.contains(variable);
}

bool ParametricOracle::sharpen() {
  const double zero = breakpoints_.zero() / 100;
  if (zero < tolerance::reduced_cost_floor * space_.typical_cost()) return false;
  breakpoints_.set_zero(zero);
  basis_.pivot_more_carefully();
  if (basis_.factorize() && is_anchored_) {
    candidate_ = {};
    compute_prices();
  } else {
    restart();
  }
  return true;
}

std::vector<int> ParametricOracle::basis() const {
  std::vector<int> basic;
  basis_.for_each([&](int variable) { basic.push_back(variable); });
  return basic;
}

void ParametricOracle::set_away(int variable, std::int8_t away) {
  VariableState& state = variables_[variable];
  if (std::exchange(state.away, away) == away) return;
  pivots_at_progress_ = pivots_;
  troubles_ = 0;
  if (basis_.contains(variable)) return set_side(variable, state.signed_weight);
  open_sides(variable);
  if (variable == candidate_.variable && away == 0) drop_candidate();
}

/// The candidate can go no further that way.
void ParametricOracle::drop_candidate() {
  if (edges_.bordered()) {
    edges_.note_edge(candidate_, column_, {candidate_.variable, 0}, row_, breakpoints_.h());
  }
  candidate_ = {};
}

std::vector<Term> ParametricOracle::sides() const {
  std::vector<Term> basic;
  basis_.for_each([&](int j) { basic.push_back({j, variables_[j].signed_weight}); });
  return basic;
}

void ParametricOracle::open_sides(int variable) {
  const bool is_free = weight_[variable] == 0 && !is_anchored_;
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

/// Going for the largest parts of the norm can fill a sparse basis in, and then takes ten times as
/// long. The sparser the rows of B^-1, the sooner it is given up for the rest of a direction.
bool ParametricOracle::may_be_greedy() const {
  const double density = basis_.row_density();
  const double patience = std::min(20'000 * density * density, space_.rows() / 2.0);
  return !edges_.bordered() && wrong_side_pivots_ < few_pivots + patience;
}

/// One pass over B^-1 a_q gives q's prices, free of the updates' errors, and the worst offender.
///
/// Letting go of a variable lowers lambda at a rate that its edge weight measures. For one that is
/// only on its wrong side that ends when it has changed sides, so its share of the norm counts too.
/// That spares a quarter of the pivots of large models.
void ParametricOracle::scan_column() {
  struct Worst {
    void consider(const Term& term, double offence, double edge_weight) {
      if (offence <= score * edge_weight) return;
      score = offence / edge_weight;
      offender = &term;
    }
    double score = 0;
    const Term* offender = nullptr;
  } blocked, wrong_side;
  double r = variables_[candidate_.variable].cost;
  double h = 0;
  double norm = weight_[candidate_.variable];
  double largest = 1;
  const bool is_greedy = may_be_greedy();
  const unsigned shift = candidate_.side > 0 ? 1 : 0;  // a positive entry then falls
  for (const Term& term : column_) {
    const VariableState& basic = variables_[term.index];
    const double size = std::abs(term.value);
    const double part = basic.weight * size;
    r -= basic.cost * term.value;
    h += basic.signed_weight * term.value;
    norm += part;
    largest = std::max(largest, size);
    const unsigned way = shift ^ static_cast<unsigned>(std::signbit(term.value));
    const unsigned is_blocked = (basic.blocked >> way) & 1U;
    const unsigned is_wrong = ((basic.offends & ~basic.blocked) >> way) & 1U;
    blocked.consider(term, size * size * is_blocked, basic.edge_weight);
    wrong_side.consider(term, size * size * (is_greedy ? part : 1) * is_wrong, basic.edge_weight);
  }
  work_ += 3LL * column_.size() + 50;
  candidate_.r = r;
  candidate_.h = h;
  candidate_.norm = norm;
  candidate_.largest = largest;
  candidate_.steep_enough = share_ < 1 && candidate_.denominator() >= share_ * norm;
  const double telling_part = is_greedy ? parts_that_tell * norm / (column_.size() + 1) : 3;
  const bool takes_blocked =
      candidate_.steep_enough || blocked.score * telling_part >= wrong_side.score;
  wrong_side_pivots_ += takes_blocked ? 0 : 1;
  const Term* offender = (takes_blocked ? blocked : wrong_side).offender;
  candidate_.offender = offender == nullptr ? -1 : static_cast<int>(offender - column_.begin());
  if (offender != nullptr && std::abs(offender->value) < tolerance::tiny * largest) {
    candidate_.offender = worst_significant_offender();
  }
}

double ParametricOracle::steepest_possible() const { return share_ < 1 ? lambda_ : 0; }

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
    if (basis_.updates() > 0 && pivots_ - pivots_at_prices_ < few_pivots) refactorize();
    if (pivots_ > pivots_at_prices_) compute_prices();
    return false;
  }
  // A gain that takes no change comes before every other.
  if (is_anchored_ && lambda_ == infinity && gain > 0 &&
      denominator <= tolerance::nearest_tie * candidate_.norm) {
    return true;
  }
  if (gain < 0 || gain < (1 - tolerance::price_error) * expected * denominator) {
    // Its true breakpoint is lower than was thought, so another may come first.
    candidate_ = {};
    breakpoints_.set_prices(q, r, h);
    return false;
  }
  if (gain < lambda_ * denominator) {
    lambda_ = gain / denominator;
    return true;
  }
  // Rounding has carried q past its limit. A slightly larger weight puts it back on it.
  const double excess = gain - lambda_ * denominator;
  const double noise = 1000 * breakpoints_.zero() * candidate_.largest;
  if (!(excess <= tolerance::lambda_rise * std::max(gain, lambda_ * weight_[q]) + noise)) {
    if (++troubles_ <= few_troubles && lambda_ < infinity && !is_anchored_) {
      raise_lambda();
    } else {
      restart();
    }
    return false;
  }
  candidate_.weight += excess / lambda_;
  return true;
}

/// After a step, which has blocked a variable of the candidate's circuit.
void ParametricOracle::find_offender() {
  scan_column();
  if (insisted_ < 0) return;
  Term* term = std::ranges::find(column_, std::exchange(insisted_, -1), &Term::index);
  if (term == column_.end()) return;
  // A pivot on rounding error ruins the prices, and a frontier cannot start again.
  if (is_anchored_ && std::abs(term->value) <= tolerance::noise * candidate_.largest) {
    term->value = 0;
  } else {
    candidate_.offender = static_cast<int>(term - column_.begin());
  }
}

/// The offender with the largest entry, passing over tiny entries that do no harm to the
/// steepness. Whether they do harm to the step is for the step to say.
int ParametricOracle::worst_significant_offender() const {
  const double norm = candidate_.denominator();
  int offender = -1;
  double worst = tolerance::noise * candidate_.largest;
  for (const Term& term : column_) {
    const double size = std::abs(term.value);
    const Blocked way = against(-candidate_.side * term.value);
    const VariableState& basic = variables_[term.index];
    if (size <= worst || ((candidate_.steep_enough ? basic.blocked : basic.offends) & way) == 0) {
      continue;
    }
    const bool excused = size < tolerance::tiny * candidate_.largest &&
                         !space_.is_fixed(term.index) &&
                         weight_[term.index] * size < tolerance::harmless * norm;
    if (excused) continue;
    worst = size;
    offender = static_cast<int>(&term - column_.begin());
  }
  return offender;
}

void ParametricOracle::pivot() {
  Term& entry = column_.begin()[candidate_.offender];
  const auto [p, alpha_q] = entry;
  const int q = candidate_.variable;
  basis_.solve_leaving(p, rho_);
  if (!pivot_is_sound(entry)) return;

  row_.set_listed(q, false);
  row_.compute(rho_);
  if (edges_.bordered()) {
    edges_.note_edge(candidate_, column_, entry, row_, breakpoints_.h());
  }
  const double signed_weight = candidate_.side * candidate_.weight;
  const double r_step = candidate_.r / alpha_q;
  const double h_step = (signed_weight - candidate_.h) / alpha_q;
  breakpoints_.update(row_, r_step, h_step);
  close_sides(q);
  ++pivots_;
  if (!space_.is_fixed(p)) {
    breakpoints_.set_prices(p, -r_step, variables_[p].signed_weight + h_step);
    open_sides(p);
    const bool may_turn = (variables_[p].blocked & against(r_step)) == 0;
    if (may_turn && !edges_.bordered() && breakpoints_.largest() == p) {
      turn_around(entry, r_step, h_step);
      return;
    }
    row_.set_listed(p, true);
  }
  set_side(q, signed_weight);
  breakpoints_.set_prices(q, 0, signed_weight);
  basis_.exchange(alpha_q);
  if (!edges_.bordered()) edges_.note_exchange(q, column_, &entry, rho_);
  candidate_ = {};
  if (basis_.stale()) refactorize();
}

/// The offender would come straight back in on its other side, with the same circuit. Taking the
/// exchange back and changing its side comes to the same, and spares an update and a solve.
void ParametricOracle::turn_around(Term offender, double r_step, double h_step) {
  const auto [p, alpha_q] = offender;
  const int q = candidate_.variable;
  const double signed_weight = std::copysign(1.0, r_step) * weight_of(p, r_step);
  const double change = signed_weight - variables_[p].signed_weight;
  set_side(p, signed_weight);
  close_sides(p);
  breakpoints_.set_prices(p, 0, signed_weight);
  row_.compute(rho_);
  breakpoints_.update(row_, -r_step, change - h_step);
  row_.set_listed(q, true);
  candidate_.h += change * alpha_q;
  breakpoints_.set_prices(q, candidate_.r, candidate_.h);
  open_sides(q);
  candidate_.weight = weight_of(q, candidate_.side);
  lambda_ = std::min(lambda_, breakpoints_.breakpoint(q));
}

/// Compares the pivot from the column with that from the row. If they differ, it renews the
/// factors; if those are fresh, the entry is rounding error, and is struck out.
bool ParametricOracle::pivot_is_sound(Term& entry) {
  const std::span<const Term> entering = columns_[candidate_.variable];
  for (const Term& term : entering) by_row_[term.index] = term.value;
  double from_row = 0;
  for (const Term& term : rho_) from_row += term.value * by_row_[term.index];
  for (const Term& term : entering) by_row_[term.index] = 0;

  const double difference = std::abs(from_row - entry.value) / std::abs(entry.value);
  if (difference <= tolerance::pivot_doubt + candidate_.inherent_error()) return true;
  if (basis_.updates() > 0) {
    candidate_ = {};
    refactorize();
    return false;
  }
  if (difference <= tolerance::pivot_mismatch) return true;
  entry.value = 0;
  return false;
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
  for (const Term& term : solution_) by_variable_[term.index] = worst * term.value;
  for (Term& term : column_) term.value += std::exchange(by_variable_[term.index], 0);
  for (const Term& term : solution_) {
    const double value = std::exchange(by_variable_[term.index], 0);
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
  // Such a gain would carry a frontier far past the nearest optimum.
  const double noise = is_anchored_ ? breakpoints_.zero() * candidate_.largest : 0;
  if (gain > std::max(noise, tolerance::gain * size)) return true;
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
