#include "walk/oracle/paper_lp/kernel.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/tolerances.hpp"

namespace circuitlp {

Kernel::Kernel(const DirectionSpace& space, double noise)
    : space_(space),
      noise_(noise),
      basis_(space.columns()),
      position_(space.variables(), -1),
      by_row_(space.rows()),
      right_side_(space.rows()),
      solution_(space.rows()) {}

void Kernel::complete(std::span<const Term> held) {
  direction_.clear();
  largest_ = 0;
  for (const Term& term : held) {
    if (basis_.contains(term.index)) continue;
    direction_.push_back(term);
    largest_ = std::max(largest_, std::abs(term.value));
  }
  cancel_residual(0);
  cancel_residual(tolerance::direction_residual * largest_);
  for (const Term& term : direction_) position_[term.index] = -1;
  std::erase_if(direction_,
                [&](const Term& term) { return std::abs(term.value) <= noise_ * largest_; });
}

/// Moves the basic variables so that the rows hold, unless they hold to within `allowed`.
void Kernel::cancel_residual(double allowed) {
  for (const auto [variable, rate] : direction_) {
    for (const auto [row, value] : space_.columns()[variable]) by_row_[row] += rate * value;
  }
  right_side_.clear();
  double worst = 0;
  for (int row = 0; row < space_.rows(); ++row) {
    const double residual = std::exchange(by_row_[row], 0);
    right_side_.push_if(residual != 0, row, residual);
    worst = std::max(worst, std::abs(residual));
  }
  if (worst <= allowed) return;
  for (Term& term : right_side_) term.value /= worst;  // a solve drops entries by absolute size
  basis_.solve(right_side_, solution_);
  for (const auto [variable, value] : solution_) {
    if (position_[variable] < 0) {
      position_[variable] = static_cast<int>(direction_.size());
      direction_.push_back({variable, 0});
    }
    double& rate = direction_[position_[variable]].value;
    rate -= worst * value;
    largest_ = std::max(largest_, std::abs(rate));
  }
}

bool Kernel::improves(double zero) const {
  double slope = 0;
  double size = 0;
  for (const auto [variable, rate] : direction_) {
    slope += space_.cost()[variable] * rate;
    size += std::abs(space_.cost()[variable] * rate);
  }
  return -slope > zero * largest_ + tolerance::cancellation * size;
}

std::vector<double> Kernel::prices() {
  const Columns& columns = space_.columns();
  std::vector<double> y(space_.rows());
  for (int round = 0; round < 2; ++round) {
    right_side_.clear();
    basis_.for_each([&](int j) { right_side_.push(j, space_.cost()[j] - columns.dot(j, y)); });
    basis_.solve_transposed(right_side_, solution_);
    for (const Term& term : solution_) y[term.index] += term.value;
  }
  for (int row = 0; row < space_.rows(); ++row) {
    if (basis_.contains(columns.structurals() + row)) y[row] = 0;
  }
  return y;
}

}  // namespace circuitlp
