#include "jobs/circuits/steps.hpp"

#include <utility>

namespace circuitlp::exact {

Sparse<Integer> circuit_of(const Circuits& circuits, std::int64_t i) {
  Sparse<Integer> g;
  for (std::int64_t k = circuits.start[i]; k < circuits.start[i + 1]; ++k) {
    const std::int64_t value = circuits.value[k];
    g.push_back({circuits.column[k], value != 0 ? Integer(value) : Integer(circuits.text(k))});
  }
  return g;
}

std::optional<Rational> take_maximal_step(const RationalModel& model, const Sparse<Integer>& g,
                                          std::span<Rational> z) {
  const Sparse<Rational> rates = model.change(g);
  std::optional<Rational> multiple;
  for (const auto& [j, rate] : rates) {
    const std::optional<Rational>& bound = model.bound(j, sgn(rate));
    if (!bound) continue;
    Rational room = (*bound - z[j]) / rate;
    if (!multiple || room < *multiple) multiple = std::move(room);
  }
  if (!multiple) return {};
  for (const auto& [j, rate] : rates) z[j] += *multiple * rate;
  return multiple;
}

}  // namespace circuitlp::exact
