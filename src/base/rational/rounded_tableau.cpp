#include "base/rational/rounded_tableau.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/rational/stopped.hpp"
#include "base/rational/tolerances.hpp"

namespace circuitlp::exact {

RoundedTableau::RoundedTableau(const Model& model)
    : columns_(scaled_columns(model.matrix, scales_)),
      basis_(columns_),
      rows_(model.rows()),
      by_variable_(model.rows()),
      by_row_(model.rows()),
      sums_(columns_.variables()) {
  for (int j = 0; j < columns_.variables(); ++j) {
    for (const auto [row, value] : columns_[j]) rows_[row].push_back({j, value});
  }
}

double RoundedTableau::unit(int j) const {
  const int structurals = columns_.structurals();
  return j < structurals ? scales_.column[j] : 1 / scales_.row[j - structurals];
}

// Each tier is passed over several times, with ever smaller pivots allowed. A variable also takes
// the place of one of its own tier if the pivot is large, since that multiplies the determinant by
// it.
void RoundedTableau::choose(std::span<const std::vector<int>> tiers, Watch& watch) {
  std::vector<const std::vector<int>*> tier_of(columns_.variables());
  for (const std::vector<int>& tier : tiers) {
    for (const int j : tier) tier_of[j] = &tier;
    for (const double least : guess::tier_pivots) {
      for (const int j : tier) {
        if (contains(j)) continue;
        poll(watch);
        basis_.solve_entering(j, by_variable_);
        Term filler{-1, 0};
        Term peer{-1, guess::worthwhile_pivot};
        double largest = 1;
        for (const auto [k, value] : by_variable_) {
          largest = std::max(largest, std::abs(value));
          if (tier_of[k] != nullptr && tier_of[k] != &tier) continue;
          Term& best = tier_of[k] == nullptr ? filler : peer;
          if (std::abs(value) > best.value) best = {k, std::abs(value)};
        }
        const int leaving = filler.value > least * largest ? filler.index : peer.index;
        if (leaving >= 0) exchange(leaving, j);
      }
    }
  }
}

std::vector<int> RoundedTableau::basis() const {
  std::vector<int> variables;
  basis_.for_each([&](int j) { variables.push_back(j); });
  return variables;
}

// One round of refinement makes the equations hold to the rounding of their own terms.
std::vector<Term> RoundedTableau::circuit(int q) {
  std::vector<Term> g = {{q, 1}};
  std::vector<Term> residual;
  const auto gather = [&](std::vector<Term>& terms) {
    for (Term& term : terms) term.value = std::exchange(sums_[term.index], 0);
    std::erase_if(terms, [](const Term& term) { return term.value == 0; });
  };
  for (int round = 0; round < 2; ++round) {
    residual.clear();
    for (const auto [j, rate] : g) {
      for (const auto [row, value] : columns_[j]) {
        if (sums_[row] == 0) residual.push_back({row, 0});
        sums_[row] += value * rate;
      }
    }
    gather(residual);
    double largest = 0;
    for (const Term& term : residual) largest = std::max(largest, std::abs(term.value));
    if (largest == 0) break;
    for (Term& term : residual) term.value /= largest;
    basis_.solve(residual, by_variable_);
    for (const auto [j, rate] : g) sums_[j] = rate;
    for (const auto [j, value] : by_variable_) {
      if (sums_[j] == 0) g.push_back({j, 0});
      sums_[j] -= largest * value;
    }
    gather(g);
  }
  double largest = 0;
  for (const Term& term : g) largest = std::max(largest, std::abs(term.value));
  std::erase_if(g, [&](const Term& term) {
    return term.index != q && std::abs(term.value) <= allowance::dust * largest;
  });
  return g;
}

std::vector<Term> RoundedTableau::row(int p) {
  basis_.solve_leaving(p, by_row_);
  std::vector<Term> entries;
  for (const auto [row, price] : by_row_) {
    for (const auto [j, value] : rows_[row]) {
      if (contains(j)) continue;
      if (sums_[j] == 0) entries.push_back({j, 0});
      sums_[j] -= price * value;
    }
  }
  for (Term& entry : entries) entry.value = std::exchange(sums_[entry.index], 0);
  std::erase_if(entries, [](const Term& entry) { return entry.value == 0; });
  return entries;
}

void RoundedTableau::exchange(int leaving, int entering) {
  basis_.solve_leaving(leaving, by_row_);
  basis_.solve_entering(entering, by_variable_);
  const Term* pivot = std::ranges::find(by_variable_, leaving, &Term::index);
  const bool exists = pivot != by_variable_.end();
  if (exists) basis_.exchange(pivot->value);
  if (!exists || basis_.stale()) basis_.factorize();
}

}  // namespace circuitlp::exact
