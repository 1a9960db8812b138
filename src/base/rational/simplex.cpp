#include "base/rational/simplex.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/model/stacked.hpp"
#include "base/rational/rounded_tableau.hpp"
#include "base/rational/tolerances.hpp"

namespace circuitlp::exact {

Simplex::Simplex(const RationalModel& model, std::vector<Rational> z,
                 std::span<const double> multipliers, Watch& watch)
    : model_(model), z_(std::move(z)), cost_(model.cost()) {
  if (model.rounded().sense == Sense::maximize) {
    for (Rational& cost : cost_) cost = -cost;
  }
  std::vector<double> x(model.columns());
  for (int j = 0; j < model.columns(); ++j) x[j] = to_double(z_[j]);
  const Sums rounded = Stacked(model.rounded()).values(x);
  std::array<std::vector<int>, 2> tiers;
  for (int j = 0; j < model.size(); ++j) {
    int side = model.excess(j, z_[j]);
    double least = guess::tight * (1 + rounded.size[j]);
    for (const int candidate : {-1, 1}) {
      if (!model.bound(j, candidate) || model.excess(j, z_[j]) != 0) continue;
      const double slack = std::abs(to_double(*model.bound(j, candidate) - z_[j]));
      if (slack > least) continue;
      least = slack;
      side = candidate;
    }
    if (side != 0) z_[j] = *model.bound(j, side);
    const bool is_level = multipliers.empty() ? !model.is_fixed(j) : multipliers[j] == 0;
    if (side == 0 || is_level) tiers[side == 0 ? 0 : 1].push_back(j);
  }
  RoundedTableau chooser(model.rounded());
  chooser.choose(tiers, watch);
  tableau_.emplace(model, std::span<const int>(), chooser.basis(), watch);

  // A basic variable keeps a reduced cost that it has, so that the prices stay the given ones.
  pricing_.resize(model.size());
  for (int j = 0; j < model.size(); ++j) units_.push_back(chooser.unit(j));
  if (multipliers.empty()) return;
  pricing_ = cost_;
  for (const int j : tableau_->basis()) pricing_[j] -= from_double(multipliers[j]);
}

/// Costs near `pricing_` for which every nonbasic variable pays to leave its bound. Ties would let
/// the dual pivots wander; without them, they look for a feasible point that is near.
std::vector<Rational> Simplex::dual_feasible_cost() const {
  const Fractions d = tableau_->reduced_costs(pricing_);
  std::vector<Rational> cost = pricing_;
  for (int j = 0; j < model_.size(); ++j) {
    const int sign = sgn(d.numerators[j]);
    if (tableau_->contains(j) || model_.is_fixed(j) || (sign != 0 && !may_move(j, -sign))) continue;
    const int inwards = (may_move(j, 1) ? 1 : 0) - (may_move(j, -1) ? 1 : 0);
    const double price = std::ldexp((64 + j % 61) / units_[j], guess::perturbation_exponent);
    cost[j] += Rational(inwards * price) - ratio(d.numerators[j], d.denominator);
  }
  return cost;
}

/// The basic variable furthest beyond a bound, or -1.
int Simplex::choose_violated() const {
  Entry<double> worst{-1, -1};
  for (int j = 0; j < model_.size(); ++j) {
    const int side = tableau_->contains(j) ? model_.excess(j, z_[j]) : 0;
    if (side == 0) continue;
    if (uses_least_index()) return j;
    const double violation = std::abs(to_double(z_[j] - *model_.bound(j, side))) / units_[j];
    if (violation > worst.value) worst = {j, violation};
  }
  return worst.index;
}

/// The variable with the largest reduced cost that it is free to follow, or -1.
int Simplex::choose_improving(const Fractions& d) const {
  int best = -1;
  for (int j = 0; j < model_.size(); ++j) {
    const Integer& cost = d.numerators[j];
    if (cost == 0 || !may_move(j, -sgn(cost))) continue;
    if (uses_least_index()) return j;
    if (best < 0 || mpz_cmpabs(cost.get_mpz_t(), d.numerators[best].get_mpz_t()) > 0) best = j;
  }
  return best;
}

/// A row's dual is the reduced cost of its logical.
void Simplex::note_duals(const Fractions& d) {
  proof_.clear();
  for (int j = model_.columns(); j < model_.size(); ++j) {
    proof_.push_back(to_double(d.numerators[j], d.denominator));
  }
}

/// The multipliers are the reduced costs of the violation, less that cost itself.
void Simplex::note_farkas(int violated, int excess) {
  std::vector<Rational> cost(model_.size());
  cost[violated] = excess;
  Fractions d = tableau_->reduced_costs(cost);
  d.numerators[violated] = -excess * d.denominator;
  d.denominator = 0;
  for (int j = model_.columns(); j < model_.size(); ++j) {
    d.denominator = std::max<Integer>(d.denominator, abs(d.numerators[j]));
  }
  note_duals(d);
}

void Simplex::note_ray(const Sparse<Integer>& circuit, int side) {
  Integer largest = 0;
  for (const auto& [j, rate] : circuit) {
    if (j < model_.columns()) largest = std::max<Integer>(largest, abs(rate));
  }
  proof_.assign(model_.columns(), 0);
  for (const auto& [j, rate] : circuit) {
    if (j < model_.columns()) proof_[j] = side * to_double(rate, largest);
  }
}

bool Simplex::make_feasible() {
  for (int j = 0; j < model_.size(); ++j) {
    if (model_.bound(j, 1) && model_.excess(j, *model_.bound(j, 1)) != 0) return false;
  }
  std::vector<Rational> shifted;
  while (true) {
    tableau_->complete(z_);
    const int leaving = choose_violated();
    if (leaving < 0) return true;
    const int excess = model_.excess(leaving, z_[leaving]);

    if (shifted.empty()) shifted = dual_feasible_cost();
    const Fractions d = tableau_->reduced_costs(shifted);
    Entry<Integer> entering{-1, 0};
    for (const auto& [j, rate] : tableau_->row(leaving)) {
      if (!may_move(j, -excess * sgn(rate))) continue;
      if (entering.index >= 0) {
        const int order =
            cmp(abs(d.numerators[j] * entering.value), abs(d.numerators[entering.index] * rate));
        const bool wins_tie =
            !uses_least_index() &&
            std::abs(to_double(rate, entering.value)) * units_[j] > units_[entering.index];
        if (order > 0 || (order == 0 && !wins_tie)) continue;
      }
      entering = {j, rate};
    }
    if (entering.index < 0) {
      note_farkas(leaving, excess);
      return false;
    }
    count_pivot(d.numerators[entering.index] == 0);
    z_[leaving] = *model_.bound(leaving, excess);
    tableau_->exchange(leaving, entering.index);
  }
}

/// Whether the prices of `pricing_` prove the point optimal for the true ones.
bool Simplex::are_given_prices_optimal() const {
  const Fractions d = tableau_->reduced_costs(pricing_);
  for (int j = 0; j < model_.size(); ++j) {
    const Rational shift = cost_[j] - pricing_[j];
    const int sign = sgn(d.numerators[j] * shift.get_den() + shift.get_num() * d.denominator);
    if (sign != 0 && may_move(j, -sign)) return false;
  }
  return true;
}

bool Simplex::make_optimal() {
  proof_.assign(model_.rows(), 0);
  if (are_given_prices_optimal()) return true;
  for (stalled_ = 0;;) {
    const Fractions d = tableau_->reduced_costs(cost_);
    const int entering = choose_improving(d);
    if (entering < 0) {
      note_duals(d);
      return true;
    }
    const int side = -sgn(d.numerators[entering]);
    const Sparse<Integer> g = tableau_->circuit(entering);
    Entry<Rational> leaving{-1, 0};
    for (const auto& [j, rate] : g) {
      const std::optional<Rational>& bound = model_.bound(j, side * sgn(rate));
      if (!bound) continue;
      Rational length = abs((*bound - z_[j]) / rate);
      const int order = leaving.index < 0 ? -1 : cmp(length, leaving.value);
      if (order < 0 || (order == 0 && j < leaving.index)) leaving = {j, std::move(length)};
    }
    if (leaving.index < 0) {
      note_ray(g, side);
      return false;
    }
    count_pivot(leaving.value == 0);
    if (leaving.value != 0) {
      leaving.value *= side;
      for (const auto& [j, rate] : g) z_[j] += leaving.value * rate;
    }
    if (leaving.index != entering) tableau_->exchange(leaving.index, entering);
  }
}

}  // namespace circuitlp::exact
