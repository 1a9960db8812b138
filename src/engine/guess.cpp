#include "engine/guess.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {

std::vector<double> within_column_bounds(const Model& model, std::vector<double> x) {
  x.resize(model.columns());
  for (int j = 0; j < model.columns(); ++j) {
    x[j] = std::clamp(std::isfinite(x[j]) ? x[j] : 0, model.column_lower[j], model.column_upper[j]);
  }
  return x;
}

Guess with_basis(const Model& model, Guess guess) {
  if (!guess.x.empty()) guess.x = within_column_bounds(model, std::move(guess.x));
  if (!guess.basis.empty()) return guess;
  const Stacked stacked(model);
  const Sums z = stacked.values(guess.x);
  for (int j = 0; j < stacked.size(); ++j) {
    const double below = z.value[j] - stacked.lower(j);
    const double above = stacked.upper(j) - z.value[j];
    const bool is_loose = std::min(below, above) > tolerance::guess_tight * z.size[j];
    guess.basis.push_back(status_of(is_loose, below <= above, true));
  }
  return guess;
}

}  // namespace circuitlp
