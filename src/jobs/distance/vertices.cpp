#include "jobs/distance/vertices.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "base/rational/simplex.hpp"
#include "jobs/circuits/steps.hpp"

namespace circuitlp::exact {
namespace {

std::vector<Rational> first_vertex(const RationalModel& model, const Moves& moves, Watch& watch) {
  bool is_crossed = false;
  for (int j = 0; j < model.size(); ++j) {
    const std::optional<Rational>& upper = model.bound(j, 1);
    is_crossed = is_crossed || (upper && model.excess(j, *upper) != 0);
  }
  Simplex simplex(model, std::vector<Rational>(model.size()), {}, watch);
  if (is_crossed || !simplex.make_feasible()) {
    throw InputError("the polyhedron is empty, so it has no vertices");
  }
  std::vector<Rational> z = simplex.z();
  while (const auto move = moves.within_face(moves.slacks(z))) {
    poll(watch);
    take_maximal_step(model, moves.circuit(*move), z);
  }
  return z;
}

}  // namespace

std::vector<std::vector<Rational>> all_vertices(const RationalModel& model, const Moves& moves,
                                                Budget& budget, Watch& watch) {
  std::vector<std::vector<Rational>> vertices = {first_vertex(model, moves, watch)};
  std::unordered_set<std::string> known = {key_of(moves.slacks(vertices[0]))};
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    const Slacks vertex = moves.slacks(vertices[k]);
    Slacks next;
    for (const Moves::Step& step : moves.steps_from(vertex)) {
      budget.try_points(1);
      next = vertex;
      moves.advance(next, step.move);
      std::string key = key_of(next);
      if (known.contains(key) || moves.within_face(next)) continue;
      // Its z is kept, and its slacks and its text will be.
      budget.hold(2 * Budget::bytes_a_fraction * (model.size() + std::ssize(next)));
      known.insert(std::move(key));
      std::vector<Rational> z = vertices[k];
      take_maximal_step(model, moves.circuit(step.move), z);
      vertices.push_back(std::move(z));
      budget.foresee(std::ssize(vertices) * std::ssize(vertices));
    }
  }
  std::ranges::sort(vertices);
  return vertices;
}

}  // namespace circuitlp::exact
