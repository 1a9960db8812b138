#include "engine/methods/simplex/edge_prices.hpp"

#include <algorithm>

#include "base/model/tolerances.hpp"

namespace circuitlp {

EdgePrices::EdgePrices(const Columns& columns, std::int64_t& work)
    : columns_(columns),
      tree_(columns.variables()),
      edges_(columns.variables()),
      projected_(columns.rows),
      solution_(columns.rows),
      by_row_(columns.rows),
      work_(work) {}

void EdgePrices::defer(int variable) {
  constexpr double handicap = 1e6;
  edges_[variable].weight *= handicap;
  refresh(variable);
}

// Each edge becomes edge_j - ratio_j edge_q, where ratio = alpha / pivot. The inner product of the
// two on the reference is a_j' B^-T u, where u is the entering column on the reference.
void EdgePrices::exchange(int entering, Term leaving, std::span<const Term> column,
                          std::span<const Term> row, Basis& basis) {
  const Edge entered = edges_[entering];
  double weight = entered.in_reference;
  projected_.clear();
  for (const auto [j, value] : column) {
    weight += edges_[j].in_reference * value * value;
    projected_.push_if(edges_[j].in_reference != 0, j, value);
  }
  const double inverse = 1 / leaving.value;
  basis.solve_transposed(projected_, solution_);
  for (const auto [i, value] : solution_) by_row_[i] = value;
  for (const auto [j, alpha] : row) {
    const double ratio = alpha * inverse;
    Edge& edge = edges_[j];
    edge.reduced_cost -= ratio * entered.reduced_cost;
    const double least = edge.in_reference + entered.in_reference * ratio * ratio;
    edge.weight = std::max(edge.weight + ratio * (ratio * weight - 2 * columns_.dot(j, by_row_)),
                           std::max(least, tolerance::least_edge_weight));
    refresh(j);
  }
  for (const Term& term : solution_) by_row_[term.index] = 0;
  work_ += std::ssize(column) + 8 * std::ssize(row);

  edges_[entering].reduced_cost = 0;
  edges_[leaving.index].reduced_cost = -entered.reduced_cost * inverse;
  edges_[leaving.index].weight = std::max(weight * inverse * inverse, tolerance::least_edge_weight);
}

}  // namespace circuitlp
