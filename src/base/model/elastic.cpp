#include "base/model/elastic.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/model/sizes.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "circuitlp/relax.hpp"

namespace circuitlp {
namespace {

double& side_of(Model& model, Bound bound) {
  if (bound.is_row) return (bound.is_upper ? model.row_upper : model.row_lower)[bound.index];
  return (bound.is_upper ? model.column_upper : model.column_lower)[bound.index];
}

}  // namespace

Elastic::Elastic(const Model& model, std::span<const double> weights) : model_(model) {
  lp.matrix = model.matrix;
  lp.cost.resize(model.columns());
  lp.column_lower = model.column_lower;
  lp.column_upper = model.column_upper;
  lp.row_lower = model.row_lower;
  lp.row_upper = model.row_upper;
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size(); ++j) {
    if (!(weights[j] > 0)) continue;
    if (stacked.lower(j) > stacked.upper(j)) {  // all values between them need the same loosening
      lp.offset += weights[j] * (stacked.lower(j) - stacked.upper(j));
      std::swap(side_of(lp, stacked.bound(j, false)), side_of(lp, stacked.bound(j, true)));
    }
    if (stacked.lower(j) > -infinity) add_excess(j, /*is_upper=*/false, weights[j]);
    if (stacked.upper(j) < infinity) add_excess(j, /*is_upper=*/true, weights[j]);
  }
}

void Elastic::add_excess(int j, bool is_upper, double weight) {
  const Bound bound = bounds_.emplace_back(Stacked(model_).bound(j, is_upper));
  SparseMatrix& matrix = lp.matrix;
  if (bound.is_row) {
    matrix.index.push_back(bound.index);
    matrix.value.push_back(-sign_of(bound));
  } else {
    for (int k = model_.matrix.start[j]; k < model_.matrix.start[j + 1]; ++k) {
      matrix.index.push_back(model_.matrix.index[k]);
      matrix.value.push_back(sign_of(bound) * model_.matrix.value[k]);
    }
  }
  matrix.start.push_back(static_cast<int>(matrix.index.size()));
  ++matrix.columns;
  lp.cost.push_back(weight);
  lp.column_lower.push_back(0);
  lp.column_upper.push_back(infinity);
}

std::vector<double> Elastic::objective() const {
  std::vector<double> cost = model_.cost;
  for (const Bound bound : bounds_)
    cost.push_back(bound.is_row ? 0 : sign_of(bound) * model_.cost[bound.index]);
  for (double& value : cost) value *= sense_sign(model_);
  return cost;
}

std::vector<double> Elastic::to_model(std::span<const double> point) const {
  std::vector<double> x(point.begin(), point.begin() + model_.columns());
  for (std::size_t k = 0; k < bounds_.size(); ++k) {
    if (!bounds_[k].is_row) x[bounds_[k].index] += sign_of(bounds_[k]) * point[x.size() + k];
  }
  return x;
}

std::vector<double> Elastic::from_model(std::span<const double> x) const {
  const Stacked stacked(model_);
  const std::vector<double> z = stacked.values(x).value;
  std::vector<double> point(x.begin(), x.end());
  for (const Bound bound : bounds_) {
    const int j = stacked.index(bound);
    const double excess = bound.is_upper ? z[j] - std::max(stacked.lower(j), stacked.upper(j))
                                         : std::min(stacked.lower(j), stacked.upper(j)) - z[j];
    point.push_back(std::max(0.0, excess));
    if (!bound.is_row) point[j] -= sign_of(bound) * point.back();
  }
  return point;
}

std::vector<int> Elastic::basic_in_model(std::span<const BasisStatus> basis) const {
  std::vector<int> basic;
  const int columns = model_.columns();
  for (int k = 0; k < std::ssize(basis); ++k) {
    if (basis[k] != BasisStatus::basic) continue;
    basic.push_back(k < columns        ? k
                    : k < lp.columns() ? Stacked(model_).index(bounds_[k - columns])
                                       : k - lp.columns() + columns);
  }
  return basic;
}

Model without_weighted_bounds(Model model, std::span<const double> weights) {
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size(); ++j) {
    if (!(weights[j] > 0)) continue;
    side_of(model, stacked.bound(j, /*is_upper=*/false)) = -infinity;
    side_of(model, stacked.bound(j, /*is_upper=*/true)) = infinity;
  }
  return model;
}

Model relaxed_model(const Model& model, const Relaxation& relaxation) {
  model.validate();
  Model relaxed = model;
  for (const Relaxation::Move& move : relaxation.moves) {
    require_bound(model, move.bound, "the relaxation");
    side_of(relaxed, move.bound) += move.bound.is_upper ? move.amount : -move.amount;
  }
  std::erase_if(relaxed.literals, [&](const Literal& literal) {
    using enum Literal::Field;
    const bool is_row = literal.field == row_lower || literal.field == row_upper;
    if (!is_row && literal.field != column_lower && literal.field != column_upper) return false;
    const Bound bound{is_row, is_row ? literal.row : literal.column,
                      literal.field == row_upper || literal.field == column_upper};
    return std::ranges::count(relaxation.moves, bound, &Relaxation::Move::bound) > 0;
  });
  return relaxed;
}

std::vector<int> parts_of_proof(const Model& model, std::span<const double> y) {
  const Stacked stacked(model);
  const SparseMatrix& matrix = model.matrix;
  const double noise = tolerance::unpriced.back() * largest_size(y);
  std::vector<int> leader(stacked.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](int j) {
    while (leader[j] != j) j = leader[j] = leader[leader[j]];
    return j;
  };
  for (int j = 0; j < model.columns(); ++j) {
    std::vector<int> rows;
    std::array<bool, 2> has_sign = {};
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (std::abs(y[matrix.index[k]]) <= noise) continue;
      rows.push_back(model.columns() + matrix.index[k]);
      has_sign[matrix.value[k] * y[matrix.index[k]] > 0 ? 1 : 0] = true;
    }
    // Where no terms cancel, each row can call on the column's bound by itself.
    if (!(has_sign[0] && has_sign[1]) && !rows.empty()) rows.resize(1);
    for (const int row : rows) leader[find(j)] = find(row);
  }
  std::vector<int> number(stacked.size(), -1);
  int parts = 0;
  for (int i = 0; i < model.rows(); ++i) {
    int& own = number[find(model.columns() + i)];
    if (own < 0 && std::abs(y[i]) > noise) own = parts++;
  }
  std::vector<int> part(stacked.size());
  for (int j = 0; j < stacked.size(); ++j) part[j] = number[find(j)];
  return part;
}

}  // namespace circuitlp
