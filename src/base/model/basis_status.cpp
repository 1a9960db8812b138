#include "base/model/basis_status.hpp"

#include <utility>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {

std::vector<int> basic_variables(std::span<const BasisStatus> statuses) {
  std::vector<int> basic;
  for (int j = 0; j < std::ssize(statuses); ++j) {
    if (statuses[j] == BasisStatus::basic) basic.push_back(j);
  }
  return basic;
}

bool is_of_a_vertex(const Model& model, std::span<const BasisStatus> statuses) {
  const Stacked stacked(model);
  for (int j = 0; j < std::ssize(statuses); ++j) {
    const bool is_free = stacked.lower(j) == -infinity && stacked.upper(j) == infinity;
    if (statuses[j] == BasisStatus::between && !is_free) return false;
  }
  return true;
}

std::vector<BasisStatus> statuses_at(const Model& model, std::span<const double> x,
                                     std::span<const int> basic) {
  const Stacked stacked(model);
  const Sums z = stacked.values(x);
  std::vector<BasisStatus> statuses(stacked.size());
  for (int j = 0; j < stacked.size(); ++j) {
    const double below = z.value[j] - stacked.lower(j);
    const double above = stacked.upper(j) - z.value[j];
    const double near = tolerance::drift * z.size[j] + (j < model.columns() ? 0 : tolerance::tight);
    const bool is_fixed = stacked.lower(j) == stacked.upper(j);
    statuses[j] = status_of(false, is_fixed || (below <= near && below <= above), above <= near);
  }
  for (const int j : basic) statuses[j] = BasisStatus::basic;
  return statuses;
}

Guess basis_of_rows(const Model& model) {
  Guess guess;
  guess.basis.assign(model.columns(), BasisStatus::between);
  guess.basis.resize(Stacked(model).size(), BasisStatus::basic);
  return guess;
}

Guess guess_at(const Model& model, std::vector<double> x, std::span<const int> basic) {
  Guess guess(std::move(x));
  guess.basis.assign(Stacked(model).size(), BasisStatus::between);
  for (const int j : basic) guess.basis[j] = BasisStatus::basic;
  return guess;
}

}  // namespace circuitlp
