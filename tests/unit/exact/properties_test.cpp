// Seeded properties of circuits, checked against their definitions and against LEMON.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "circuitlp/circuits.hpp"
#include "circuitlp/generate.hpp"
#include "lemon/peer.hpp"
#include "support/circuits.hpp"
#include "support/polyhedron.hpp"
#include "support/random_lp.hpp"
#include "support/recorder.hpp"

namespace circuitlp::testing {
namespace {

TEST(Theorem, EveryOracleTakesTheSteepestCircuitAndKeepsTheBound) {
  for (const Oracle oracle :
       {Oracle::parametric, Oracle::dual, Oracle::primal, Oracle::interior, Oracle::cold}) {
    SCOPED_TRACE(static_cast<int>(oracle));
    for_each_pointed_lp(60, 6, [&](const Model& model, const Polyhedron&) {
      Options options;
      options.oracle = oracle;
      Recorder recorder;
      ASSERT_EQ(solve(model, options, &recorder).status, Status::optimal);
      Circuits feasible = circuits_at(model, recorder.walk().start);
      EXPECT_LE(std::ssize(recorder.walk().steps), feasible.step_bound);
      for (const RecordedStep& step : recorder.walk().steps) {
        ASSERT_GT(feasible.size(), 0);
        EXPECT_NEAR(step.steepness, feasible.steepness[0], 1e-6 * std::abs(step.steepness));
        feasible = circuits_at(model, step.x);
      }
      const double sign = model.sense == Sense::minimize ? 1 : -1;
      EXPECT_TRUE(feasible.size() == 0 || sign * feasible.steepness[0] >= 0);
    });
  }
}

TEST(Theorem, EachStepHasItsShareOfTheSteepestCircuit) {
  int shallower = 0;
  for (const double share : {0.9, 0.5, 0.1}) {
    for_each_pointed_lp(100, 6, [&](const Model& model, const Polyhedron& polyhedron) {
      Options options;
      options.steepness = share;
      Recorder recorder;
      const Result result = solve_exact(model, options, &recorder);
      ASSERT_EQ(result.exact_objective, solve_exact(model).exact_objective);
      EXPECT_EQ(result.steepness_share, share);
      Vector x = recorder.walk().start;
      for (const RecordedStep& step : recorder.walk().steps) {
        const double best = circuits_at(model, std::exchange(x, step.x)).steepness.at(0);
        EXPECT_TRUE(polyhedron.is_circuit(step.direction));
        EXPECT_GE(step.steepest_possible / best, 1 - 1e-7);
        EXPECT_GE(step.steepness / step.steepest_possible, share - 1e-7);
        shallower += step.steepness / best < 0.99 ? 1 : 0;
      }
    });
  }
  EXPECT_GT(shallower, 10);
}

/// Expects each point to be integral, and each circuit to have the entries 1 and -1 alone.
class IntegralWalk : public Observer {
 public:
  Control on_start(std::span<const double> x, double /*objective*/) override {
    for (const double value : x) EXPECT_EQ(value, std::round(value));
    point.assign(x.begin(), x.end());
    return Control::proceed;
  }
  Control on_step(const Step& step) override {
    EXPECT_EQ(step.circuit.size(), step.columns.size());
    for (const std::string& entry : step.circuit) EXPECT_TRUE(entry == "1" || entry == "-1");
    return on_start(step.x, step.objective);
  }

  Vector point;
};

TEST(Unimodular, EveryIterateIsExactlyIntegral) {
  const std::vector<std::pair<std::string, std::vector<std::int64_t>>> families = {
      {"assignment", {12}},
      {"transport", {7, 11}},
      {"circulation", {30, 90}},
      {"partition", {25, 4}}};
  for (const Oracle oracle : {Oracle::parametric, Oracle::dual, Oracle::primal, Oracle::cold}) {
    for (const auto& [family, sizes] : families) {
      for (std::uint64_t seed = 1; seed <= (oracle == Oracle::parametric ? 10 : 2); ++seed) {
        SCOPED_TRACE(family + ", oracle " + std::to_string(static_cast<int>(oracle)));
        Options options;
        options.oracle = oracle;
        IntegralWalk observer;
        const Result result = solve_exact(generate(family, {sizes, seed}), options, &observer);
        EXPECT_GT(result.steps, 0);
        ASSERT_EQ(result.exact_objective, std::to_string(std::llround(result.objective)));
        ASSERT_FALSE(HasFailure());
      }
    }
  }
}

/// A minimum-cost flow problem around a planted flow, which checks each step against LEMON.
class CycleCancelling : public IntegralWalk {
 public:
  CycleCancelling(std::uint32_t seed, bool capacitated) : capacitated_(capacitated) {
    Dice dice(seed);
    supplies.resize(dice.between(4, 40));
    const int nodes = static_cast<int>(supplies.size());
    std::vector<SparseMatrix::Entry> entries;
    for (int j = 0; j < 4 * nodes; ++j) {
      const int tail = dice.between(0, nodes - 1);
      const int head = (tail + dice.between(1, nodes - 1)) % nodes;
      const int flow = dice.between(0, 9);
      const int capacity = capacitated ? flow + dice.between(1, 9) : 1'000'000;
      arcs.push_back({tail, head, dice.between(capacitated ? -50 : 0, 100), capacity});
      supplies[tail] += flow;
      supplies[head] -= flow;
      entries.insert(entries.end(), {{tail, j, 1}, {head, j, -1}});
      planted.push_back(flow);
      model.cost.push_back(arcs.back().cost);
      model.column_lower.push_back(0);
      model.column_upper.push_back(capacitated ? capacity : infinity);
    }
    model.matrix = SparseMatrix::from_entries(nodes, 4 * nodes, entries);
    model.row_lower.assign(supplies.begin(), supplies.end());
    model.row_upper = model.row_lower;
  }

  Control on_step(const Step& step) override {
    std::vector<Arc> residual;
    for (std::size_t j = 0; j < arcs.size(); ++j) {
      if (point[j] < arcs[j].capacity) residual.push_back(arcs[j]);
      if (point[j] > 0) residual.push_back({arcs[j].head, arcs[j].tail, -arcs[j].cost});
    }
    const Cycle best = minimum_mean_cycle(model.rows(), residual).value();
    long cost = 0;
    for (std::size_t k = 0; k < step.circuit.size(); ++k) {
      cost += std::stol(step.circuit[k]) * arcs[step.columns[k]].cost;
    }
    EXPECT_EQ(cost * best.arcs, best.cost * std::ssize(step.circuit));
    EXPECT_EQ(step.steepness * (capacitated_ ? 2 : 1), 1.0 * best.cost / best.arcs);
    return IntegralWalk::on_step(step);
  }

  std::vector<int> supplies;
  std::vector<Arc> arcs;
  Vector planted;
  Model model;

 private:
  bool capacitated_;
};

TEST(Unimodular, OnNetworksTheWalkCancelsMinimumMeanCycles) {
  for (std::uint32_t seed = 0; seed < 40 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    CycleCancelling network(seed, seed % 4 != 0);
    Options options;
    if (seed % 3 != 0) options.start = network.planted;
    const Result result = solve_exact(network.model, options, &network);
    EXPECT_GT(result.steps, 0);
    EXPECT_EQ(result.exact_objective,
              std::to_string(minimum_cost(network.supplies, network.arcs).value()));
  }
}

}  // namespace
}  // namespace circuitlp::testing
