#include "base/model/guess.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/own_scale.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// It may still be optimal when the data have moved its point far away.
constexpr double promise_of_a_basis = 0.1;

/// If more variables are loose than a basis holds, some rows' bounds have likely moved since the
/// guess was a vertex. Those that are nearest are taken to be tight.
void tighten_surplus(const Model& model, const Sums& z, std::vector<BasisStatus>& basis) {
  const Stacked stacked(model);
  std::vector<std::pair<double, int>> near;
  for (int j = model.columns(); j < stacked.size(); ++j) {
    const double slack = std::min(z.value[j] - stacked.lower(j), stacked.upper(j) - z.value[j]);
    if (basis[j] == BasisStatus::basic && slack < tolerance::guess_moved * z.size[j]) {
      near.emplace_back(slack / z.size[j], j);
    }
  }
  std::ranges::sort(near);
  near.resize(std::clamp<std::ptrdiff_t>(
      std::ranges::count(basis, BasisStatus::basic) - model.rows(), 0, std::ssize(near)));
  for (const auto& [_, j] : near) {
    basis[j] =
        status_of(false, z.value[j] - stacked.lower(j) <= stacked.upper(j) - z.value[j], true);
  }
}

}  // namespace

std::vector<double> within_column_bounds(const Model& model, std::vector<double> x) {
  x.resize(model.columns());
  for (int j = 0; j < model.columns(); ++j) {
    x[j] = std::clamp(std::isfinite(x[j]) ? x[j] : 0, model.column_lower[j], model.column_upper[j]);
  }
  return x;
}

Guess within_reach(const Model& model, Guess guess) {
  if (guess.x.empty()) return guess;
  const double reach = reach_of_guesses(model);
  const SparseMatrix& matrix = model.matrix;
  for (int j = 0; j < model.columns(); ++j) {
    const double bound = guess.x[j] > 0 ? model.column_upper[j] : -model.column_lower[j];
    if (bound < tolerance::far_bound || !(std::abs(guess.x[j]) > tolerance::own_scale)) continue;
    const double largest = largest_size(
        std::span(matrix.value).subspan(matrix.start[j], matrix.start[j + 1] - matrix.start[j]));
    if (std::abs(guess.x[j]) * (largest > 0 ? largest : 1) > reach) guess.x[j] = NAN;
  }
  return guess;
}

double promise_of(const Model& model, const Guess& guess) {
  if (guess.x.empty()) return guess.basis.empty() ? 0 : 1;
  const double least = guess.basis.empty() ? 0 : promise_of_a_basis;
  const std::vector<double> within = within_column_bounds(model, guess.x);
  if (guess.basis.empty() && within == within_column_bounds(model, {})) return 0;
  const Stacked stacked(model);
  const Sums z = stacked.values(within);
  double misses = 0;
  int rows = 0;
  for (int j = model.columns(); j < stacked.size(); ++j) {
    const double beyond = std::max(stacked.lower(j) - z.value[j], z.value[j] - stacked.upper(j));
    if (!std::isfinite(z.size[j])) return 0;
    if (beyond <= -tolerance::guess_tight * z.size[j]) continue;
    misses += beyond > 0 ? std::min(1.0, beyond / (z.size[j] + tolerance::primal)) : 0;
    ++rows;
  }
  return std::max(least, std::pow(1 - misses / (tolerance::guess_miss * std::max(rows, 1)), 3));
}

Guess with_basis(const Model& model, Guess guess) {
  if (!guess.x.empty()) guess.x = within_column_bounds(model, std::move(guess.x));
  if (!guess.basis.empty()) return guess;
  const Stacked stacked(model);
  const int columns = model.columns();
  const bool has_duals = !guess.row_duals.empty();
  const double near = has_duals ? tolerance::start_exact : tolerance::guess_tight;
  const auto add = [&](int j, double value, double allowed) {
    const double below = value - stacked.lower(j);
    const double above = stacked.upper(j) - value;
    guess.basis.push_back(status_of(std::min(below, above) > allowed, below <= above, true));
  };
  for (int j = 0; j < columns; ++j) {
    add(j, guess.x[j], near * std::abs(guess.x[j]));
    if (guess.basis[j] == BasisStatus::lower) guess.x[j] = stacked.lower(j);
    if (guess.basis[j] == BasisStatus::upper) guess.x[j] = stacked.upper(j);
  }
  const Sums z = stacked.values(guess.x);
  for (int j = columns; j < stacked.size(); ++j) {
    const double y = has_duals ? sense_sign(model) * guess.row_duals[j - columns] : 0;
    if (y != 0 && std::isfinite(y > 0 ? stacked.lower(j) : stacked.upper(j))) {
      guess.basis.push_back(y > 0 ? BasisStatus::lower : BasisStatus::upper);
    } else if (has_duals && stacked.lower(j) < stacked.upper(j)) {
      guess.basis.push_back(BasisStatus::basic);
    } else {
      add(j, z.value[j],
          stacked.lower(j) == stacked.upper(j) ? infinity : tolerance::guess_tight * z.size[j]);
    }
  }
  if (!has_duals) tighten_surplus(model, z, guess.basis);
  return guess;
}

}  // namespace circuitlp
