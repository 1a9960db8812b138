#include "base/rational/tableau.hpp"

#include <algorithm>
#include <utility>

namespace circuitlp::exact {

Tableau::Tableau(const RationalModel& model, std::span<const int> required,
                 std::span<const int> wanted, Watch& watch)
    : model_(model), watch_(watch), is_basic_(model.size()) {
  std::vector<int> candidates(required.begin(), required.end());
  candidates.insert(candidates.end(), wanted.begin(), wanted.end());
  const int preferred = static_cast<int>(required.size());
  for (int attempt = 0; std::ssize(basis_) < model.rows(); ++attempt) {
    const ModularLu factors(matrix_of(candidates), preferred, Field(attempt), watch);
    int kept = 0;
    while (kept < preferred && factors.has_column(kept)) ++kept;
    if (kept < preferred) continue;
    for (int k = 0; k < std::ssize(candidates); ++k) {
      if (factors.has_column(k)) basis_.push_back(candidates[k]);
    }
    for (int row = 0; row < model.rows(); ++row) {
      if (!factors.has_row(row)) basis_.push_back(model.columns() + row);
    }
  }
  for (const int j : basis_) is_basic_[j] = true;
  factorize();
}

IntegerMatrix Tableau::matrix_of(std::span<const int> variables) const {
  IntegerMatrix matrix{model_.rows(), {}};
  for (const int j : variables) matrix.columns.push_back(&model_.column(j));
  return matrix;
}

void Tableau::factorize() {
  int attempt = 0;
  do {
    system_.emplace(matrix_of(basis_), 0, Field(attempt++), watch_);
  } while (factors().rank() < model_.rows());
}

void Tableau::exchange(int leaving, int entering) {
  *std::ranges::find(basis_, leaving) = entering;
  is_basic_[leaving] = false;
  is_basic_[entering] = true;
  factorize();
}

Sparse<Integer> Tableau::circuit(int q) const {
  std::vector<Integer> right(model_.rows());
  for (const auto& [row, value] : model_.column(q)) right[row] = -value;
  Fractions basic = system_->solve(right);
  Sparse<Integer> g = {{q, basic.denominator}};
  for (int k = 0; k < model_.rows(); ++k) {
    if (basic.numerators[k] != 0) g.push_back({basis_[k], std::move(basic.numerators[k])});
  }
  return g;
}

Sparse<Integer> Tableau::row(int p) const {
  std::vector<Integer> right(model_.rows());
  right[std::ranges::find(basis_, p) - basis_.begin()] = -1;
  const Fractions y = system_->solve_transposed(right);
  Sparse<Integer> entries;
  for (int j = 0; j < model_.size(); ++j) {
    if (contains(j)) continue;
    Integer sum;
    for (const auto& [i, value] : model_.column(j)) add_product(sum, value, y.numerators[i]);
    if (sum != 0) entries.push_back({j, std::move(sum)});
  }
  return entries;
}

Fractions Tableau::reduced_costs(std::span<const Rational> cost) const {
  const Fractions common(cost);
  std::vector<Integer> right;
  for (const int j : basis_) right.emplace_back(-common.numerators[j]);
  const Fractions y = system_->solve_transposed(right);
  Fractions d = common;
  d.denominator *= y.denominator;
  for (int j = 0; j < model_.size(); ++j) {
    Integer& sum = d.numerators[j];
    sum *= y.denominator;
    for (const auto& [i, value] : model_.column(j)) add_product(sum, value, y.numerators[i]);
  }
  return d;
}

void Tableau::complete(std::span<Rational> z) const {
  for (const int j : basis_) z[j] = 0;
  const Fractions common(z);
  std::vector<Integer> right(model_.rows());
  for (int j = 0; j < model_.size(); ++j) {
    if (common.numerators[j] == 0) continue;
    for (const auto& [i, value] : model_.column(j))
      add_product(right[i], value, common.numerators[j]);
  }
  const Fractions basic = system_->solve(right);
  const Integer denominator = -basic.denominator * common.denominator;
  for (int k = 0; k < model_.rows(); ++k) z[basis_[k]] = ratio(basic.numerators[k], denominator);
}

}  // namespace circuitlp::exact
