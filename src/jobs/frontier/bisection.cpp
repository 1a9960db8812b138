#include "jobs/frontier/bisection.hpp"

#include <cmath>
#include <utility>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// The first price tried is this share below the last known one, since near prices take few pivots.
/// The share grows by the second figure for as long as the point stays the best.
constexpr double first_fall = 0x1p-12;
constexpr double fall_growth = 8;

}  // namespace

Bisection::Place Bisection::place_of(std::span<const double> x) const {
  const Sums z = Stacked(model_).values(x);
  Place place{.change = change_.of(z.value)};
  for (std::size_t j = 0; j < z.size.size(); ++j) {
    place.change_noise += tolerance::on_chord * change_.weight[j] * z.size[j];
    if (j >= x.size()) continue;
    place.cost += sense_sign(model_) * model_.cost[j] * x[j];
    place.cost_noise += tolerance::on_chord * std::abs(model_.cost[j] * x[j]);
  }
  return place;
}

Nearest Bisection::optimum_at(double price, std::span<const double> x,
                              std::span<const Term> sides) {
  Nearest optimum = nearest_.find(price, x, sides, watch_);
  pivots_ += optimum.pivots;
  return optimum;
}

/// What a unit of change gains far out along the ray. It is infinite if the ray is free.
double Bisection::slope_of(std::span<const double> ray) const {
  const Sums move = Stacked(model_).values(ray);
  double rate = 0;
  for (int j = 0; j < std::ssize(move.size); ++j) {
    if (std::abs(move.value[j]) <= tolerance::proof_leak * move.size[j]) continue;
    rate += change_.of(j, move.value[j]);
  }
  return -place_of(ray).cost / rate;
}

Bisection::Next Bisection::after(std::span<const double> x, std::span<const Term> sides,
                                 double price) {
  using Kind = Next::Kind;
  const Place here = place_of(x);
  const auto is_better = [&](const Nearest& point) {
    const Place there = place_of(point.x);
    return there.cost < here.cost - here.cost_noise - there.cost_noise;
  };
  while (!ahead_.empty() && !is_better(ahead_.back())) ahead_.pop_back();

  // Any better point, at ever lower prices. A ray shows a price to be too low.
  Nearest steepest_ray;
  for (double fall = first_fall; ahead_.empty(); fall *= fall_growth) {
    const double tried = !steepest_ray.ray.empty()      ? price
                         : price < infinity && fall < 1 ? price * (1 - fall)
                                                        : 0;
    Nearest found = optimum_at(tried, x, sides);
    if (found.status == Status::unbounded) {
      price = slope_of(found.ray) * (1 + tolerance::equally_steep);
      if (price == infinity) return {Kind::ray, std::move(found), {}};
      if (!(price > tried)) return {};
      steepest_ray = std::move(found);
    } else if (found.status != Status::optimal) {
      return {Kind::failure, std::move(found), {}};
    } else if (is_better(found)) {
      ahead_.push_back(std::move(found));
    } else if (!steepest_ray.ray.empty()) {
      return {Kind::ray, std::move(steepest_ray), std::move(found)};
    } else if (tried == 0) {
      return {Kind::end, {}, std::move(found)};
    }
  }

  while (true) {
    const Place far = place_of(ahead_.back().x);
    Nearest middle = ahead_.back();
    bool is_corner = false;
    if (far.change > here.change + here.change_noise) {
      const double chord = (here.cost - far.cost) / (far.change - here.change);
      middle = optimum_at(chord, x, sides);
      if (middle.status != Status::optimal) return {Kind::failure, std::move(middle), {}};
      const Place between = place_of(middle.x);
      is_corner = between.change < far.change && is_better(middle) &&
                  between.cost + chord * between.change + between.cost_noise +
                          chord * between.change_noise <
                      far.cost + chord * far.change;
    }
    if (!is_corner) return {Kind::segment, ahead_.back(), std::move(middle)};
    ahead_.push_back(std::move(middle));
  }
}

}  // namespace circuitlp
