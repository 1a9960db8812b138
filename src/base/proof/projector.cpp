#include "base/proof/projector.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/stacked.hpp"

namespace circuitlp {

Projector::Projector(const Model& model)
    : model_(model), columns_(scaled_columns(model.matrix, scales_)), basis_(columns_) {}

void Projector::project(std::span<double> x, std::span<const Blocked> blocked) {
  const Stacked stacked(model_);
  const int columns = model_.columns();
  std::vector<int> loose;
  for (int j = 0; j < stacked.size(); ++j) {
    if (blocked[j] == 0) {
      loose.push_back(j);
    } else if (j < columns) {
      x[j] = nearer_bound(stacked.lower(j), x[j], stacked.upper(j));
    }
  }
  // The tight rows that get no pivot depend on the others, and come right with them.
  basis_.factorize(loose);

  const std::vector<double> z = stacked.values(x).value;
  PackedVector residual(model_.rows());
  double largest = 0;
  for (int row = 0; row < model_.rows(); ++row) {
    const int j = columns + row;
    if (basis_.contains(j)) continue;
    const double target = nearer_bound(stacked.lower(j), z[j], stacked.upper(j));
    const double scaled = (target - z[j]) * scales_.row[row];
    residual.push_if(scaled != 0, row, scaled);
    largest = std::max(largest, std::abs(scaled));
  }
  for (Term& term : residual) term.value /= largest;
  PackedVector move(model_.rows());
  basis_.solve(residual, move);
  for (const auto [j, value] : move) {
    if (j < columns) x[j] += largest * value * scales_.column[j];
  }
}

}  // namespace circuitlp
