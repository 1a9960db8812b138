#include "walk/oracle/paper_lp/simplex_oracle.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Solves of one direction LP, over all the calls at one point, that may end without a usable
/// optimum.
constexpr int most_failures = 4;

double magnitude(const Term& term) { return std::abs(term.value); }

}  // namespace

SimplexOracle::SimplexOracle(Oracle kind, const DirectionSpace& space,
                             std::span<const Blocked> blocked)
    : space_(space),
      kernel_(space, tolerance::vertex_noise),
      lp_(space, kernel_),
      simplex_(lp_.model(), lp_.start(),
               kind == Oracle::primal ? clp::Algorithm::primal : clp::Algorithm::dual),
      blocked_(space.variables()),
      cold_(kind == Oracle::cold),
      primal_tolerance_(tolerance::lp_primal),
      dual_tolerance_(tolerance::reduced_cost * space.typical_cost()) {
  for (int j = 0; j < space.variables(); ++j) set_blocked(j, blocked[j]);
}

DirectionOracle::Answer SimplexOracle::find(Watch& watch) {
  if (!lp_.line().empty()) return Answer::direction;
  if (lp_.model().matrix.value.empty()) return Answer::optimal;
  if (std::exchange(moved_, false)) {
    primal_tolerance_ = tolerance::lp_primal;
    failures_ = 0;
    if (cold_) simplex_.forget();
  }
  while (failures_ <= most_failures) {
    simplex_.set_tolerances(primal_tolerance_, dual_tolerance_ * lp_.cost_scale());
    ++solves_;
    if (simplex_.solve(watch)) {
      if (!find_circuit()) return Answer::optimal;
      const Term offender = worst_offender();
      if (offender.index < 0) return Answer::direction;
      if (insist_on(offender.index)) continue;
      if (magnitude(offender) < tolerance::harmless * kernel_.largest()) return Answer::direction;
    } else if (watch.reason()) {
      return Answer::stopped;
    }
    simplex_.take_another_path();
    primal_tolerance_ = tolerance::lp_primal * std::pow(10, failures_++);
  }
  return Answer::failed;
}

std::span<const Term> SimplexOracle::direction() const {
  return lp_.line().empty() ? kernel_.direction() : lp_.line();
}

/// Clp's basic solution, by variable: one term for each that is basic, even if its value is 0.
std::vector<Term> SimplexOracle::vertex() const {
  const int columns = lp_.model().columns();
  const std::span<const double> x = simplex_.x();
  std::vector<Term> terms;
  for (const int basic : simplex_.basic_variables()) {
    if (basic < columns) {
      const auto [variable, sign] = lp_.move(basic);
      terms.push_back({variable, x.empty() ? 0 : sign * x[basic]});
    } else if (basic - columns < space_.rows()) {
      terms.push_back({space_.columns().structurals() + basic - columns, 0});
    }
  }
  // Both y+ and y- may be basic, or a logical and its row.
  std::ranges::stable_sort(terms, {}, &Term::index);
  std::vector<Term> merged;
  for (const Term& term : terms) {
    if (merged.empty() || merged.back().index != term.index) merged.push_back({term.index, 0});
    merged.back().value += term.value;
  }
  return merged;
}

/// Returns whether the vertex is a circuit that improves. Its largest entry is the one that is
/// held, which leaves the others the best conditioned basis.
bool SimplexOracle::find_circuit() {
  const std::vector<Term> terms = vertex();
  if (std::ssize(terms) <= space_.rows()) return false;  // independent columns have no circuit
  const Term held = std::ranges::max(terms, {}, magnitude);
  std::vector<int> support;
  for (const Term& term : terms) {
    if (term.index != held.index && term.value != 0) support.push_back(term.index);
  }
  kernel_.basis().factorize(support);
  kernel_.complete(std::array{Term{held.index, std::copysign(1.0, held.value)}});
  length_ = magnitude(held);
  return length_ > 0 && kernel_.improves(0);
}

/// The variable that moves furthest against a blocked side, unless the step may judge that move.
Term SimplexOracle::worst_offender() const {
  Term worst{-1, 0};
  for (const Term& term : kernel_.direction()) {
    if ((blocked_[term.index] & against(term.value)) == 0) continue;
    const bool excused = !space_.is_fixed(term.index) && magnitude(term) < tolerance::harmless;
    if (!excused && magnitude(term) > magnitude(worst)) worst = term;
  }
  return worst;
}

std::vector<double> SimplexOracle::prices() {
  std::vector<Term> terms = vertex();
  // What is left of a circuit that does not improve is one variable too many.
  if (std::ssize(terms) > space_.rows()) {
    terms.erase(std::ranges::max_element(terms, {}, magnitude));
  }
  std::vector<int> basic(terms.size());
  std::ranges::transform(terms, basic.begin(), &Term::index);
  kernel_.basis().factorize(basic);
  return kernel_.prices();
}

void SimplexOracle::set_blocked(int variable, Blocked blocked) {
  moved_ = true;
  blocked_[variable] = blocked;
  for (int column = lp_.first_column(variable); column < lp_.first_column(variable + 1); ++column) {
    simplex_.set_upper(column, lp_.upper(column, blocked));
  }
}

/// Tightens the tolerance until Clp sees the variable's move as a violation.
bool SimplexOracle::insist_on(int variable) {
  const auto term = std::ranges::find(kernel_.direction(), variable, &Term::index);
  if (!lp_.line().empty() || term == kernel_.direction().end()) return false;
  if (primal_tolerance_ <= tolerance::lp_primal_floor) return false;
  primal_tolerance_ = std::max(std::min(primal_tolerance_, length_ * magnitude(*term)) / 10,
                               tolerance::lp_primal_floor);
  return true;
}

bool SimplexOracle::sharpen() { return sharpen_zero(dual_tolerance_, space_); }

std::int64_t SimplexOracle::work() const {
  const Model& model = lp_.model();
  return kernel_.basis().work() + pivots() * (model.rows() + model.columns()) +
         10 * solves_ * model.matrix.start.back();
}

}  // namespace circuitlp
