#include "base/model/own_scale.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/tolerances.hpp"

namespace circuitlp {

FarRows::FarRows(const Model& model, const Sums& z)
    : z_(z), columns_(model.columns()), largest_entry_(model.rows(), 1), sums_(model.rows()) {
  const SparseMatrix& matrix = model.matrix;
  double objective = 0;
  for (int j = 0; j < columns_; ++j) {
    objective += model.cost[j] * z.value[j];
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      const int i = matrix.index[k];
      sums_[i].add(matrix.value[k], z.value[j]);
      largest_entry_[i] = std::max(largest_entry_[i], std::abs(matrix.value[k]));
    }
  }
  far_ = std::max(0.0, -sense_sign(model) * objective);
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size(); ++j) {
    const double value = std::abs(z.value[j]);
    double used = std::max(stacked.lower(j), -stacked.upper(j));
    for (const double bound : {std::abs(stacked.lower(j)), std::abs(stacked.upper(j))}) {
      if (bound < tolerance::far_bound_size) {
        used = std::max(used, std::min(bound, value));
      } else if (2 * value >= bound) {
        far_ = std::max(far_, bound);
      }
    }
    bounds_ = std::max(bounds_, used);
    values_ = std::max(values_, j < columns_ ? used : used / largest_entry_[j - columns_]);
  }
  far_ = std::max(far_, bounds_);
  follow_tight_rows(model);
}

/// A tight row with one large column determines it, as in a stock that grows for many periods.
void FarRows::follow_tight_rows(const Model& model) {
  const SparseMatrix& matrix = model.matrix;
  std::vector<int> large(model.rows());  // how many of its columns are large and not determined
  std::vector<int> which(model.rows());  // their exclusive or
  std::vector<int> due;
  const auto count = [&](int j, int change) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (matrix.value[k] == 0) continue;
      const int i = matrix.index[k];
      which[i] ^= j;
      if ((large[i] += change) == 1) due.push_back(i);
    }
  };
  for (int j = 0; j < columns_; ++j) {
    if (std::abs(z_.value[j]) > far_) count(j, 1);
  }
  while (!due.empty()) {
    const int i = due.back();
    due.pop_back();
    const double slack =
        std::min(std::abs(beyond(i, model.row_lower[i])), std::abs(beyond(i, model.row_upper[i])));
    if (large[i] != 1 || slack > tolerance::drift * z_.size[columns_ + i]) continue;
    far_ = std::max(far_, std::abs(z_.value[which[i]]));
    count(which[i], -1);
  }
}

double FarRows::counted_size(int i) const {
  const double size = z_.size[columns_ + i];
  const double near = tolerance::own_scale * std::max(bounds_, values_ * largest_entry_[i]);
  const double far = std::min(far_ * largest_entry_[i], tolerance::far_share * size);
  return std::min(size, std::max(near, far));
}

double reach_of_guesses(const Model& model) {
  const Stacked stacked(model);
  double scale = tolerance::own_scale;
  for (int j = 0; j < stacked.size(); ++j) {
    scale = std::max({scale, stacked.lower(j), -stacked.upper(j)});
    for (const double bound : {std::abs(stacked.lower(j)), std::abs(stacked.upper(j))}) {
      if (bound < tolerance::far_bound) scale = std::max(scale, bound);
    }
  }
  return tolerance::guess_reach * scale;
}

}  // namespace circuitlp
