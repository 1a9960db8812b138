#include "jobs/frontier/anchored_walk.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

std::vector<std::array<double, 2>> side_shares(const DirectionSpace& space, const Change& change) {
  if (change.up == change.down) return {};
  std::vector<std::array<double, 2>> shares(space.variables(), {1, 1});
  for (int k = 0; k < space.variables(); ++k) {
    if (space.weight()[k] == 0) continue;
    const int j = space.members(k).front().index;
    shares[k] = {change.down[j] / change.weight[j], change.up[j] / change.weight[j]};
  }
  return shares;
}

}  // namespace

AnchoredWalk::AnchoredWalk(const Model& model, const Change& change, double budget,
                           const Nearest& from, Watch& watch)
    : model_(model),
      change_(change),
      budget_(budget),
      spent_(change.of(Stacked(model).values(from.x).value)),
      walker_(model, from.x, rules(from, watch), watch) {}

Walker::Rules AnchoredWalk::rules(const Nearest& from, Watch& watch) {
  const auto make_oracle = [this, &from, &watch](const DirectionSpace& space,
                                                 std::span<const Blocked> blocked) {
    const Sums z = Stacked(model_).values(from.x);
    std::vector<int> basic;
    std::vector<double> side_by_z(z.value.size());
    for (const auto [j, side] : from.sides) {
      basic.push_back(j);
      side_by_z[j] = side;
    }
    away_.resize(space.variables());
    std::vector<Term> sides;
    for (int k = 0; k < space.variables(); ++k) {
      for (const Term& member : space.members(k)) {
        const int j = member.index;
        away_[k] = side_of(j, z.value[j], z.size[j]);
        // The simplex method lets a basic variable stray to the other side of its anchor.
        if (away_[k] * side_by_z[j] < 0) away_[k] = 0;
        sides.push_back({k, side_by_z[j]});
      }
    }
    auto oracle =
        std::make_unique<AnchoredOracle>(space, blocked, space.from_model(basic), sides, away_,
                                         side_shares(space, change_), from.price, watch);
    oracle_ = oracle.get();
    return oracle;
  };
  return {Norm(change_.weight), make_oracle,
          [this](std::span<const Term> direction) { return longest(direction); }, from.sides,
          /*kept_apart=*/true};
}

std::int8_t AnchoredWalk::side_of(int j, double value, double size) const {
  const double distance = value - change_.anchor[j];
  const double near = tolerance::at_anchor * (size + std::abs(change_.anchor[j]));
  if (change_.weight[j] == 0 || std::abs(distance) <= near) return 0;
  return distance > 0 ? 1 : -1;
}

double AnchoredWalk::longest(std::span<const Term> direction) {
  const DirectionSpace& space = walker_.space();
  const std::span<const double> z = walker_.iterate().z();
  double length = infinity;
  double norm = 0;
  double slope = 0;
  double size = 0;
  rate_ = largest_speed_ = 0;
  for (const auto [k, speed] : direction) {
    slope += space.cost()[k] * speed;
    largest_speed_ = std::max(largest_speed_, std::abs(speed));
    if (space.weight()[k] == 0) continue;
    const auto [j, factor] = space.members(k).front();
    const bool returns = away_[k] * speed < 0;
    const double part = change_.weight_on(j, returns ? -speed : speed) * factor * std::abs(speed);
    norm += part;
    rate_ += returns ? -part : part;
    size += change_.weight[j] * std::abs(z[j]);
    if (!returns) continue;
    length = std::min(length, std::max(0.0, (change_.anchor[j] - z[j]) / (factor * speed)));
  }
  if (rate_ <= tolerance::nearest_tie * norm) rate_ = 0;
  slope_ = slope;
  // Where the amounts dwarf the budget, their rounding alone could overspend it.
  const double rounding = tolerance::sum_rounding * size;
  const double spare = rounding > tolerance::start_exact * (1 + budget_) ? rounding : 0;
  const double left = budget_ - spent_ - spare;
  affordable_ = rate_ == 0 ? infinity : left > tolerance::at_anchor * spent_ ? left / rate_ : 0;
  return std::min(length, affordable_);
}

double AnchoredWalk::move() {
  const DirectionSpace& space = walker_.space();
  const std::span<const double> z = walker_.iterate().z();
  const double length = walker_.length();
  is_spent_ = is_spent_ || length >= affordable_;
  // The oracle is told first, while it still has the direction's sides.
  for (const auto [k, speed] : walker_.direction()) {
    if (space.weight()[k] == 0) continue;
    const auto [j, factor] = space.members(k).front();
    const double move = length * (factor * speed);
    const double anchor = change_.anchor[j];
    spent_ += change_.of(j, z[j] + move - anchor) - change_.of(j, z[j] - anchor);
    const std::int8_t side = side_of(j, z[j] + move, length * factor * largest_speed_);
    if (away_[k] * speed < 0) {
      if (side != away_[k]) away_[k] = 0;
    } else if (away_[k] == 0 && side * speed > 0 && oracle_->has_side(k, speed)) {
      away_[k] = side;
    }
  }
  for (const Term& term : walker_.direction()) oracle_->set_away(term.index, away_[term.index]);
  walker_.move();
  return length * rate_;
}

AnchoredWalk::Prices AnchoredWalk::prices(bool as_perturbed) {
  const double lambda = as_perturbed ? price() : -slope_ / rate_;
  return {walker_.space().row_duals(oracle_->prices_at(lambda, as_perturbed),
                                    walker_.iterate().blocked()),
          as_perturbed ? lambda * (1 + 2 * tolerance::tie_break) : lambda};
}

std::vector<Term> AnchoredWalk::sides() const {
  std::vector<Term> sides = oracle_->sides();
  const std::vector<int> of_z = walker_.space().to_model(oracle_->basis());
  for (std::size_t k = 0; k < sides.size(); ++k) sides[k].index = of_z[k];
  return sides;
}

}  // namespace circuitlp
