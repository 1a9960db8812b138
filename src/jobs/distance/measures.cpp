#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/model/huge_bounds.hpp"
#include "circuitlp/circuits.hpp"
#include "jobs/circuits/points.hpp"
#include "jobs/circuits/steps.hpp"
#include "jobs/decomposition/decomposition.hpp"
#include "jobs/decomposition/walk.hpp"
#include "jobs/distance/search.hpp"
#include "jobs/distance/vertices.hpp"

namespace circuitlp::exact {
namespace {

/// Runs work(model, circuits, result, watch) on all the circuits of the model.
template <class Work>
Decomposition with_circuits(const Model& model, const SearchOptions& options, Observer* observer,
                            Work work) {
  if (options.max_points < 0) throw InputError("max_points must be at least 0");
  return attempt(options.time_limit, observer, [&](Decomposition& result, Watch& watch) {
    EnumerationOptions all;
    all.max_circuits = options.max_circuits;
    all.on_progress = [&](const EnumerationProgress& /*progress*/) {
      return watch.should_stop() ? Control::stop : Control::proceed;
    };
    const Circuits circuits = enumerate_circuits(model, all);
    if (circuits.outcome == Outcome::limit) throw OverLimit(circuits.message);
    if (circuits.outcome != Outcome::complete) throw Stopped{};
    result.warnings = circuits.warnings;
    const Admitted admitted(model);
    work(RationalModel(admitted.model()), circuits, result, watch);
  });
}

/// Takes the way again on the model itself, which checks the search.
void write_down(const RationalModel& model, const Moves& moves, const Way& way,
                const std::vector<Rational>& from, const std::vector<Rational>& to,
                Decomposition& walk, Watch& watch) {
  std::vector<Rational> z = from;
  for (const Move move : way.moves) {
    const Sparse<Integer> g = moves.circuit(move);
    const Rational multiple = take_maximal_step(model, g, z).value_or(0);
    if (multiple == 0) throw FailedCheck("a step is not feasible, or has no end");
    walk.terms.push_back(term_of(model, g, multiple));
  }
  if (z != to) throw FailedCheck("the walk misses its last point");
  begin_at(model, from, walk, watch);
}

template <class Point>
Decomposition shortest(const Model& given, Point from, Point to, const SearchOptions& options,
                       Observer* observer) {
  const Given first(given, from, "the first point");
  const Given last(given, to, "the last point");
  int at_least = 0;
  const auto search = [&](const RationalModel& model, const Circuits& circuits, Decomposition& walk,
                          Watch& watch) {
    const std::vector<Rational> start = exact_point(model, first, walk.warnings, watch);
    const std::vector<Rational> end = exact_point(model, last, walk.warnings, watch);
    Budget budget(options.max_points, watch);
    const Moves moves(model, circuits, budget);
    const std::vector<Slacks> ends = {moves.slacks(end)};
    if (start != end && std::ranges::count(ends[0], 0) == 0) {
      throw InputError("the last point is on no bound, so no maximal step ends there");
    }
    const auto way = way_to_furthest(moves, moves.slacks(start), ends, budget, at_least);
    if (!way) throw InputError("no walk of maximal steps leads to the last point");
    write_down(model, moves, *way, start, end, walk, watch);
  };
  Decomposition walk = with_circuits(given, options, observer, search);
  if (walk.outcome != Outcome::complete && at_least > 0) {
    walk.message += fmt::format(", and no walk has fewer than {} steps", at_least);
  }
  return walk;
}

void find_diameter(const RationalModel& model, const Moves& moves, Budget& budget, int& at_least,
                   Diameter& diameter, Decomposition& walk, Watch& watch) {
  const std::vector<std::vector<Rational>> vertices = all_vertices(model, moves, budget, watch);
  std::vector<Slacks> ends;
  ends.reserve(vertices.size());
  for (const auto& z : vertices) ends.push_back(moves.slacks(z));
  std::size_t start = 0;
  Way longest;
  // A walk cannot always be taken backwards, so each pair is tried in both orders.
  for (std::size_t k = 0; k < ends.size(); ++k) {
    std::optional<Way> way = way_to_furthest(moves, ends[k], ends, budget, at_least);
    if (!way) throw FailedCheck("a vertex is out of reach");
    if (way->moves.size() <= longest.moves.size()) continue;
    start = k;
    longest = std::move(*way);
  }
  write_down(model, moves, longest, vertices[start], vertices[longest.end], walk, watch);
  for (const auto& z : vertices) {
    std::vector<std::string>& x = diameter.vertices.emplace_back();
    for (int j = 0; j < model.columns(); ++j) x.push_back(z[j].get_str());
  }
}

Rational imbalance_of(const RationalModel& model, const Sparse<Integer>& g) {
  Rational least;
  Rational most;
  for (auto& [j, rate] : model.change(g)) {
    if (model.weight(j) == 0) continue;
    rate = abs(rate);
    if (least == 0 || rate < least) least = rate;
    if (rate > most) most = rate;
  }
  return most / least;
}

}  // namespace
}  // namespace circuitlp::exact

namespace circuitlp {

Decomposition shortest_walk(const Model& model, std::span<const double> from,
                            std::span<const double> to, const SearchOptions& options,
                            Observer* observer) {
  return exact::shortest(model, from, to, options, observer);
}

Decomposition shortest_walk(const Model& model, std::span<const std::string> from,
                            std::span<const std::string> to, const SearchOptions& options,
                            Observer* observer) {
  return exact::shortest(model, from, to, options, observer);
}

Diameter circuit_diameter(const Model& model, const SearchOptions& options, Observer* observer) {
  using namespace exact;
  Diameter diameter;
  int at_least = 0;
  const auto search = [&](const RationalModel& rational, const Circuits& circuits,
                          Decomposition& walk, Watch& watch) {
    Budget budget(options.max_points, watch);
    const Moves moves(rational, circuits, budget);
    find_diameter(rational, moves, budget, at_least, diameter, walk, watch);
  };
  diameter.walk = with_circuits(model, options, observer, search);
  if (diameter.walk.outcome != Outcome::complete && at_least > 0) {
    diameter.walk.message += fmt::format(", and the diameter is at least {}", at_least);
  }
  return diameter;
}

Imbalance circuit_imbalance(const Model& model, const SearchOptions& options, Observer* observer) {
  using namespace exact;
  Imbalance imbalance;
  const auto compare = [&](const RationalModel& rational, const Circuits& circuits,
                           Decomposition& /*none*/, Watch& watch) {
    Rational largest = 1;
    Sparse<Integer> witness;
    for (std::int64_t i = 0; i < circuits.size(); ++i) {
      if (i % 64 == 0) poll(watch);
      Sparse<Integer> g = circuit_of(circuits, i);
      Rational of_g = imbalance_of(rational, g);
      if (i > 0 && of_g <= largest) continue;
      largest = std::move(of_g);
      witness = std::move(g);
    }
    imbalance.ratio = largest.get_str();
    for (const auto& [j, value] : witness) {
      imbalance.columns.push_back(j);
      imbalance.circuit.push_back(value.get_str());
    }
  };
  Decomposition ending = with_circuits(model, options, observer, compare);
  imbalance.outcome = ending.outcome;
  imbalance.message = std::move(ending.message);
  imbalance.warnings = std::move(ending.warnings);
  return imbalance;
}

}  // namespace circuitlp
