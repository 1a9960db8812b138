#include "base/proof/price_mender.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {

PriceMender::PriceMender(const Model& model)
    : model_(model),
      rows_(transposed(columns_of(model.matrix))),
      is_bounded_(2 * model.cost.size()),
      open_(2 * model.row_lower.size()) {
  for (int i = 0; i < model.rows(); ++i) {
    open_[place(i, 1)] = open_[place(i, -1)] = static_cast<int>(rows_[i].size());
    if (rows_[i].size() == 1) due_.insert(due_.end(), {place(i, -1), place(i, 1)});
  }
  for (int j = 0; j < model.columns(); ++j) {
    if (model.column_lower[j] > -tolerance::far_bound_size) note_bound(j, -1);
    if (model.column_upper[j] < tolerance::far_bound_size) note_bound(j, 1);
  }
  follow_rows();

  std::vector<double> safe(model.rows());
  const std::vector<double> d = shift(safe);
  for (int j = 0; j < model.columns(); ++j) {
    const double noise = tolerance::proof_leak * std::abs(model.cost[j]);
    if (std::abs(d[j]) > noise && is_bounded_[place(j, -d[j])] == 0) return;
  }
  safe_ = std::move(safe);
  for (int j = 0; j < model.columns(); ++j) {
    if (d[j] == 0 || is_bounded_[place(j, d[j])] != 0) continue;
    margins_.push_back({j, d[j]});
    note_bound(j, d[j]);
  }
  follow_rows();
}

void PriceMender::note_bound(int j, double side) {
  is_bounded_[place(j, side)] = 1;
  const SparseMatrix& matrix = model_.matrix;
  for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
    if (matrix.value[k] == 0) continue;
    const std::size_t of_row = place(matrix.index[k], side * matrix.value[k] > 0 ? -1 : 1);
    if (--open_[of_row] <= 1) due_.push_back(of_row);
  }
}

/// A row's side bounds a term if none of the other terms can back away from that side for ever.
void PriceMender::follow_rows() {
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile
  for (std::size_t next = 0; next < due_.size(); ++next) {
    const int i = static_cast<int>(due_[next] / 2);
    const double side = due_[next] % 2 == 1 ? 1 : -1;
    if (!((side > 0 ? model_.row_upper[i] : -model_.row_lower[i]) < tolerance::far_bound_size))
      continue;
    const std::size_t first = bounded_.size();
    for (const Term& term : rows_[i]) {
      const int own = 1 - is_bounded_[place(term.index, -side * term.value)];
      if (own == open_[place(i, side)] && is_bounded_[place(term.index, side * term.value)] == 0)
        bounded_.push_back(term);
    }
    if (bounded_.size() > first) links_.push_back({i, side, static_cast<int>(bounded_.size())});
    for (const auto [j, value] : std::span(bounded_).subspan(first)) note_bound(j, side * value);
  }
  due_ = {};
}

std::vector<double> PriceMender::shift(std::vector<double>& y) const {
  std::vector<double> d(model_.columns());
  for (int j = 0; j < model_.columns(); ++j) d[j] = sense_sign(model_) * model_.cost[j];
  const auto add = [&](int i, double price) {
    for (const auto [j, value] : rows_[i]) d[j] -= price * value;
  };
  for (int i = 0; i < model_.rows(); ++i) {
    if (y[i] != 0) add(i, y[i]);
  }
  for (std::size_t k = links_.size(); k-- > 0;) {
    const auto [i, side, end] = links_[k];
    double most = 0;
    for (int entry = k == 0 ? 0 : links_[k - 1].end; entry < end; ++entry) {
      most = std::max(most, -side * d[bounded_[entry].index] / bounded_[entry].value);
    }
    if (most == 0) continue;
    const double moved = y[i] - side * most;
    const bool cancels = std::abs(moved) <= tolerance::cancellation * most;
    add(i, (cancels ? 0 : moved) - y[i]);
    y[i] = cancels ? 0 : moved;
  }
  return d;
}

std::vector<double> PriceMender::mended(std::vector<double> y) const {
  const double noise = tolerance::cancellation * largest_size(y);
  for (int i = 0; i < model_.rows(); ++i) {
    const double bound = y[i] > 0 ? -model_.row_lower[i] : model_.row_upper[i];
    if (std::abs(y[i]) <= noise || !(bound < tolerance::far_bound_size)) y[i] = 0;
  }
  const std::vector<double> d = shift(y);
  double share = 1;
  for (const auto [j, margin] : margins_) {
    if (d[j] * margin < 0) share = std::min(share, margin / (margin - d[j]));
  }
  if (share == 1) return y;
  for (int i = 0; i < model_.rows(); ++i) y[i] = share * y[i] + (1 - share) * safe_[i];
  return y;
}

}  // namespace circuitlp
