// The parametric oracle's ways to be rid of an offender: an exchange, or a change of side.
#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"
#include "walk/oracle/parametric/parametric.hpp"

namespace circuitlp {

void ParametricOracle::pivot() {
  Term& entry = column_.begin()[candidate_.offender];
  const auto [p, alpha_q] = entry;
  const int q = candidate_.variable;
  basis_.solve_leaving(p, rho_);
  if (!edges_.confirm(p, rho_)) return;
  row_nonzeros_ += rho_.size();
  row().compute(rho_);
  if (!pivot_is_sound(entry)) return;

  set_.set_listed(q, false);
  if (edges_.bordered()) {
    edges_.note_edge(candidate_, column_, entry, row(), breakpoints_.h());
  }
  const double signed_weight = candidate_.side * candidate_.weight;
  const double r_step = candidate_.r / alpha_q;
  const double h_step = (signed_weight - candidate_.h) / alpha_q;
  breakpoints_.update(row(), r_step, h_step);
  close_sides(q);
  ++pivots_;
  if (keeps_prices(p)) {
    breakpoints_.set_prices(p, -r_step, variables_[p].signed_weight + h_step);
    open_sides(p);
    const bool may_turn = (variables_[p].blocked & against(r_step)) == 0;
    if (may_turn && !edges_.bordered() && breakpoints_.largest() == p) {
      turn_around(entry, r_step, h_step);
      return;
    }
    set_.set_listed(p, true);
  }
  set_side(q, signed_weight);
  breakpoints_.set_prices(q, 0, signed_weight);
  basis_.exchange(alpha_q);
  if (!edges_.bordered()) edges_.note_exchange(q, column_, &entry, rho_, row().terms());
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
  row().compute(rho_);
  breakpoints_.update(row(), -r_step, change - h_step);
  set_.set_listed(q, true);
  candidate_.h += change * alpha_q;
  candidate_.turned = true;
  breakpoints_.set_prices(q, candidate_.r, candidate_.h);
  open_sides(q);
  candidate_.weight = weight_of(q, candidate_.side);
  lambda_ = std::min(lambda_, breakpoints_.breakpoint(q));
}

/// Compares the pivot from the column with that from the row. If they differ, it renews the
/// factors; if those are fresh, the entry is rounding error, and is struck out.
bool ParametricOracle::pivot_is_sound(Term& entry) {
  const double from_row = std::exchange(row().alpha()[set_.place(candidate_.variable)], 0);
  const double difference = std::abs(from_row - entry.value) / std::abs(entry.value);
  if (difference <= tolerance::pivot_doubt + candidate_.inherent_error()) return true;
  if (basis_.updates() == 0 && difference <= tolerance::pivot_mismatch) return true;
  row().clear();
  if (basis_.updates() == 0) {
    entry.value = 0;
  } else {
    candidate_ = {};
    refactorize();
  }
  return false;
}

}  // namespace circuitlp
