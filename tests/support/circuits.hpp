#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "circuitlp/circuits.hpp"
#include "support/build_model.hpp"
#include "support/polyhedron.hpp"
#include "support/random_lp.hpp"

// Small polyhedra, and their circuits, for the tests that work with exact circuits.
namespace circuitlp::testing {

using Strings = std::vector<std::string>;
using Doubles = std::vector<double>;
inline bool mentions(const std::string& text, std::string_view words) {
  return text.find(words) != std::string::npos;
}

/// Minimise -x1 - x2 over x >= 0, x1 + 2 x2 <= 1 and 2 x1 + x2 <= 1: -2/3 at (1/3, 1/3).
inline Model kite() {
  return build_model({{-1}, {-1}}, {{-infinity, {1, 2}, 1}, {-infinity, {2, 1}, 1}});
}

inline Model strip() { return build_model({{1, -infinity}, {1, -infinity}}, {{1, {1, 1}, 2}}); }

class Stopper : public Observer {
  Control on_progress(const Progress& /*progress*/) override { return Control::stop; }
};

/// Calls check(model, polyhedron) on small LPs that have an optimum and no line.
template <class Check>
void for_each_pointed_lp(int count, int largest, Check check) {
  for (std::uint32_t seed = 0; count > 0 && !::testing::Test::HasFailure(); ++seed) {
    const Model model = random_lp(seed, largest).model;
    const Polyhedron polyhedron(model);
    const Result result = solve(model);
    if (polyhedron.full_rank() < model.columns() || result.status != Status::optimal) continue;
    if (result.steps < 2) continue;
    SCOPED_TRACE(seed);
    check(model, polyhedron);
    --count;
  }
}

inline Vector circuit_of(const Circuits& circuits, std::int64_t i, int columns) {
  Vector g(columns);
  for (auto k = circuits.start[i]; k < circuits.start[i + 1]; ++k) {
    g[circuits.column[k]] = static_cast<double>(circuits.value[k]);
  }
  return g;
}

inline Circuits circuits_at(const Model& model, const Vector& x) {
  EnumerationOptions options;
  options.at = x;
  return enumerate_circuits(model, options);
}

}  // namespace circuitlp::testing
