#include "jobs/conflict/proof.hpp"

#include <algorithm>
#include <cmath>

#include "base/linalg/basis.hpp"
#include "base/linalg/scaling.hpp"
#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/subsystem.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

Proof support_of(const Model& model, std::span<const double> unit, std::vector<double> y) {
  const Stacked stacked(model);
  const Sums d = stacked.multipliers({}, y);
  Proof proof{std::move(y), {}, {}, 0};
  for (int k = 0; k < stacked.size(); ++k) {
    const int j = (k + model.columns()) % stacked.size();
    if (std::abs(d.value[j]) <= tolerance::proof_leak * d.size[j]) continue;
    if (!std::isfinite(d.value[j] < 0 ? stacked.upper(j) : stacked.lower(j))) continue;
    proof.members.push_back(stacked.bound(j, d.value[j] < 0));
    proof.shares.push_back(std::abs(d.value[j]) * unit[j]);
    proof.rows += j < model.columns() ? 0 : 1;
  }
  const double largest = proof.shares.empty() ? 1 : std::ranges::max(proof.shares);
  for (double& share : proof.shares) share /= largest;
  return proof;
}

}  // namespace

std::optional<Proof> proof_from(const Model& model, std::span<const double> unit,
                                std::span<const double> multipliers) {
  if (std::ssize(multipliers) != model.rows()) return std::nullopt;
  const std::span<const double> of_rows = unit.subspan(model.columns());
  double largest = 0;
  for (int i = 0; i < model.rows(); ++i)
    largest = std::max(largest, std::abs(multipliers[i]) * of_rows[i]);
  // The most that can be dropped is tried first, and nothing last.
  std::vector<double> tried;
  for (std::size_t k = tolerance::proof_noise.size() + 1; k > 0; --k) {
    const double noise = k == 1 ? 0 : tolerance::proof_noise[k - 2] * largest;
    std::vector<double> y(multipliers.begin(), multipliers.end());
    for (int i = 0; i < model.rows(); ++i) {
      const double bound = y[i] > 0 ? model.row_lower[i] : model.row_upper[i];
      if (std::abs(y[i]) * of_rows[i] <= noise || !std::isfinite(bound)) y[i] = 0;
    }
    if (y == tried) continue;
    tried = y;
    if (!proves_infeasible(model, y)) continue;
    double size = 0;
    for (const double value : y) size = std::max(size, std::abs(value));
    for (double& value : y) value /= size;
    Proof proof = support_of(model, unit, std::move(y));
    const Subsystem system(model, proof.members);
    if (proves_infeasible(system.model, system.from_whole(proof.farkas))) return proof;
  }
  return std::nullopt;
}

// The members' relations are those of their rows on the columns that are not members themselves.
bool has_one_relation(const Model& model, const Proof& proof) {
  const Model system = Subsystem(model, proof.members).model;
  std::vector<int> free;
  for (int j = 0; j < system.columns(); ++j) {
    if (system.column_lower[j] == -infinity && system.column_upper[j] == infinity)
      free.push_back(j);
  }
  Scales scales;
  const Columns columns = scaled_columns(system.matrix, scales);
  int rank = 0;
  Basis(columns, free).for_each([&](int j) { rank += j < system.columns() ? 1 : 0; });
  return rank == system.rows() - 1;
}

}  // namespace circuitlp
