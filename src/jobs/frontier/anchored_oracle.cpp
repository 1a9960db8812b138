#include "jobs/frontier/anchored_oracle.hpp"

#include <algorithm>
#include <utility>

namespace circuitlp {

AnchoredOracle::AnchoredOracle(const DirectionSpace& space, std::span<const Blocked> blocked,
                               std::span<const int> basis, std::span<const Term> sides,
                               std::span<const std::int8_t> away,
                               std::vector<std::array<double, 2>> side_shares, double lambda,
                               Watch& watch)
    : ParametricOracle(space, blocked, basis, watch) {
  side_slack_ = tolerance::level;
  side_shares_ = std::move(side_shares);
  for (int j = 0; j < space.variables(); ++j) {
    variables_[j].away = away[j];
    if (basis_.contains(j)) {
      set_side(j, away[j] * weight_of(j, away[j]));
    } else {
      open_sides(j);
    }
  }
  for (const auto [j, side] : sides) {
    if (basis_.contains(j) && away[j] == 0) set_side(j, side * weight_of(j, side));
  }
  lambda_ = lambda;
  compute_prices();
}

void AnchoredOracle::set_away(int variable, std::int8_t away) {
  VariableState& state = variables_[variable];
  if (std::exchange(state.away, away) == away) return;
  pivots_at_progress_ = pivots_;
  troubles_ = 0;
  if (basis_.contains(variable)) return set_side(variable, state.signed_weight);
  open_sides(variable);
  if (variable == candidate_.variable && away == 0) drop_candidate();
}

std::vector<Term> AnchoredOracle::sides() const {
  std::vector<Term> basic;
  basis_.for_each([&](int j) {
    double side = variables_[j].signed_weight;
    // With a weight on one side alone, a price of 0 belongs to the other.
    if (side == 0 && !side_shares_.empty()) {
      const auto [down, up] = side_shares_[j];
      side = down == 0 ? -1 : up == 0 ? 1 : 0;
    }
    basic.push_back({j, side});
  });
  return basic;
}

/// Variables with no weight tie in their thousands where many plans cost the same. Rounding error
/// in their prices would keep them pivoting, so what counts as zero is raised above it.
void AnchoredOracle::note_noise(double error) {
  const double most = tolerance::reduced_cost_ceiling * space_.typical_cost();
  breakpoints_.set_zero(std::min(10 * std::max(breakpoints_.zero(), error), most));
}

void AnchoredOracle::price_again() {
  candidate_ = {};
  compute_prices();
}

}  // namespace circuitlp
