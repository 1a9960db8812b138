#include "walk/oracle/parametric/screen.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace circuitlp {
namespace {

/// The part of a typical column's range that is set aside for the fall of lambda, over the part for
/// the moves of the prices.
constexpr double lambda_part = 0.1;
/// How far a sweep looks, over the horizon that the last one found.
constexpr double foresight = 2;

double length_of(std::span<const Term> column) {
  double length = 0;
  for (const Term& term : column) length += std::abs(term.value);
  return length;
}

}  // namespace

Screen::Screen(const DirectionSpace& space, std::span<const VariableState> states,
               std::span<const double> weights)
    : columns_(space.columns()),
      states_(states),
      weights_(weights),
      y_(space.rows()),
      swept_y_(space.rows()),
      range_(columns_.structurals()) {
  double lengths = 0;
  double weight = 0;
  for (int j = 0; j < columns_.structurals(); ++j) {
    lengths += length_of(columns_[j]);
    weight += weights[j];
  }
  if (lengths > 0 && weight > 0) pace_ = lambda_part * lengths / weight;
}

bool Screen::move_to(std::span<const double> y, double lambda) {
  lambda_ = lambda;
  travelled_ = std::max(0.0, swept_lambda_ - lambda) / pace_;
  for (std::size_t row = 0; row < y.size(); ++row) {
    y_[row] = y[row];
    travelled_ = std::max(travelled_, std::abs(y[row] - swept_y_[row]));
  }
  work_ += std::ssize(y);
  return travelled_ < horizon_;
}

inline double Screen::distance_from_limit(int structural) const {
  const VariableState& state = states_[structural];
  const double d = state.cost - columns_.dot(structural, y_);
  const double rising = (state.blocked & no_rise) != 0 ? infinity : d;
  const double falling = (state.blocked & no_fall) != 0 ? infinity : -d;
  return std::min(rising, falling) + lambda_ * weights_[structural];
}

bool Screen::sweep(int count, std::span<const int> needed, double zero, bool only_adds) {
  const int structurals = columns_.structurals();
  near_.resize(structurals + 1);
  int* end = near_.data();
  double* range = range_.data();
  const double travelled = std::exchange(travelled_, 0);
  const double outlook = outlook_;
  swept_y_ = y_;
  swept_lambda_ = lambda_;
  for (int j = 0; j < structurals; ++j) {
    const double left = range[j] - travelled;
    range[j] = left;
    *end = j;
    end += left < outlook ? 1 : 0;
  }
  near_.resize(end - near_.data());

  double worst = infinity;  // the least range of the outsiders that are past their limits
  std::int64_t terms = 0;
  for (std::size_t k = 0; k < near_.size(); ++k) {
    const int j = near_[k];
    const int later = near_[std::min(k + 12, near_.size() - 1)];
    prefetch(states_[later], weights_[later], columns_.terms[columns_.start[later]]);
    const double distance = distance_from_limit(j);
    const double speed = length_of(columns_[j]) + pace_ * weights_[j];
    const bool is_past = distance < -zero && range[j] > -infinity;
    range[j] = speed > 0 ? distance / speed : infinity;
    if (is_past) worst = std::min(worst, range[j]);
    terms += std::ssize(columns_[j]);
  }
  work_ += structurals + 2 * terms + 10 * std::ssize(near_);

  const bool holds = worst == infinity;
  const bool keeps = only_adds || !holds;
  if (keeps) {
    for (const int j : chosen_) range[j] = -infinity;
  }
  for (const int j : needed) {
    if (j < structurals) range[j] = -infinity;
  }
  const double cut = cut_for(keeps ? static_cast<int>(chosen_.size()) + count / 2 : count);
  choose(holds ? cut : std::max(cut, worst));
  return holds;
}

/// The range that about this many columns do not exceed. A sample is near enough to tell.
double Screen::cut_for(int count) {
  const std::size_t stride = std::max(1, count / 256);
  ranges_of_near_.clear();
  for (std::size_t k = 0; k < near_.size(); k += stride)
    ranges_of_near_.push_back(range_[near_[k]]);
  if (count / stride >= ranges_of_near_.size()) return outlook_;
  const auto last = ranges_of_near_.begin() + static_cast<std::ptrdiff_t>(count / stride);
  std::ranges::nth_element(ranges_of_near_, last);
  return std::min(outlook_, *last);
}

void Screen::choose(double cut) {
  chosen_.clear();
  horizon_ = outlook_;
  for (const int j : near_) {
    if (range_[j] <= cut) {
      chosen_.push_back(j);
      range_[j] = -infinity;
    } else {
      horizon_ = std::min(horizon_, range_[j]);
    }
  }
  if (horizon_ > 0) outlook_ = foresight * horizon_;
}

}  // namespace circuitlp
