#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "base/model/validation.hpp"
#include "circuitlp/circuits.hpp"
#include "jobs/circuits/points.hpp"
#include "jobs/enumeration/census.hpp"
#include "jobs/enumeration/double_description.hpp"

namespace circuitlp::exact {
namespace {

struct TooMany {};

/// Passes the state of an enumeration to the caller, no more often than is of use.
class Reporter final : public Observer {
 public:
  explicit Reporter(const EnumerationOptions& options) : options_(options) {}

  Control on_progress(const Progress& /*progress*/) override {
    constexpr double period = 0.002;
    if (!options_.on_progress || clock_.seconds() < due_) return Control::proceed;
    const Control control = options_.on_progress(progress);
    due_ = clock_.seconds() + period;
    return control;
  }

  EnumerationProgress progress;

 private:
  const EnumerationOptions& options_;
  Stopwatch clock_;
  double due_ = 0;
};

/// The circuits of the nonbasic variables, which are a basis of the kernel, by variable of z.
std::vector<Sparse<Integer>> fundamental_circuits(const RationalModel& model, Tableau& tableau) {
  std::vector<Sparse<Integer>> circuits;
  for (int q = 0; q < model.size(); ++q) {
    if (tableau.contains(q) || model.is_fixed(q)) continue;
    Sparse<Integer> g = tableau.circuit(q);
    const auto fixed =
        std::ranges::find_if(g, [&](const auto& e) { return model.is_fixed(e.index); });
    if (fixed != g.end()) {
      // An unlucky prime made an equality look redundant.
      tableau.exchange(fixed->index, q);
      return fundamental_circuits(model, tableau);
    }
    make_coprime(g);
    std::ranges::sort(g, {}, &Entry<Integer>::index);
    circuits.push_back(std::move(g));
  }
  return circuits;
}

/// Circuits that share a bounded variable are in one component. Forms that are multiples of each
/// other, or of a single y_q, are zero together, so one of them is enough.
std::vector<Component> components_of(const RationalModel& model,
                                     const std::vector<Sparse<Integer>>& circuits) {
  std::vector<std::vector<int>> movers(model.size());
  for (int i = 0; i < std::ssize(circuits); ++i) {
    for (const auto& entry : circuits[i]) {
      if (model.weight(entry.index) > 0) movers[entry.index].push_back(i);
    }
  }
  std::vector<Component> components;
  std::vector<bool> is_placed(circuits.size());
  for (int first = 0; first < std::ssize(circuits); ++first) {
    if (is_placed[first]) continue;
    Component& component = components.emplace_back();
    std::map<int, Sparse<Integer>> forms;
    std::vector<int> members = {first};
    is_placed[first] = true;
    for (int place = 0; place < std::ssize(members); ++place) {
      for (const auto& [j, rate] : circuits[members[place]]) {
        if (j < model.columns()) component.generators.push(j, rate);
        if (model.weight(j) > 0) forms[j].push_back({place, rate});
        for (const int other : std::exchange(movers[j], {})) {
          if (!is_placed[other]) members.push_back(other);
          is_placed[other] = true;
        }
      }
      component.generators.close();
    }
    std::set<std::string> known;
    for (auto& [j, form] : forms) {
      make_coprime(form);
      std::string text;
      for (const auto& [place, rate] : form) {
        text += fmt::format("{} {} ", place, Integer(rate * sgn(form[0].value)).get_str(32));
      }
      if (form.size() == 1 || !known.insert(std::move(text)).second) continue;
      for (const auto& [place, rate] : form) component.forms.push(place, rate);
      component.forms.close();
    }
  }
  return components;
}

void enumerate(const RationalModel& model, std::int64_t limit, Circuits& circuits,
               EnumerationProgress& progress, Watch& watch) {
  std::vector<int> free_variables;
  std::vector<int> bounded;
  for (int j = 0; j < model.size(); ++j) {
    if (!model.is_fixed(j)) (model.is_free(j) ? free_variables : bounded).push_back(j);
  }
  Tableau tableau(model, free_variables, bounded, watch);
  // A smaller model reaches the limit soon enough by itself.
  constexpr std::size_t small_model = 40;
  if (bounded.size() > small_model && has_more_circuits_than(limit, model, tableau, watch)) {
    throw TooMany{};
  }
  const auto components = components_of(model, fundamental_circuits(model, tableau));
  for (const Component& component : components) {
    progress.stages += static_cast<int>(component.forms.size());
  }
  for (const Component& component : components) {
    const EnumerationProgress before = progress;
    append_circuits(component, model.columns(), circuits, [&](int stage, std::int64_t count) {
      progress.stage = before.stage + stage;
      progress.circuits = before.circuits + count;
      if (progress.circuits > limit) throw TooMany{};
      poll(watch);
    });
  }
}

Sparse<Integer> circuit_of(const Circuits& circuits, std::int64_t i) {
  Sparse<Integer> g;
  for (std::int64_t k = circuits.start[i]; k < circuits.start[i + 1]; ++k) {
    const Small value = circuits.value[k];
    g.push_back({circuits.column[k], value != 0 ? Integer(value) : Integer(circuits.text(k))});
  }
  return g;
}

/// A fraction beside its nearest double, which decides most comparisons.
struct Slope {
  double rounded = 0;
  Rational exact;

  explicit Slope(const Rational& value) : rounded(to_double(value)), exact(value) {}
  bool operator<(const Slope& other) const {
    return rounded != other.rounded ? rounded < other.rounded : exact < other.exact;
  }
};

/// The dimension of the directions that move only the marked variables and the free ones.
int dimension_of(const RationalModel& model, const std::vector<bool>& can_move, Watch& watch) {
  std::vector<int> columns;
  std::vector<int> still_rows;
  for (int j = 0; j < model.size(); ++j) {
    const bool moves = can_move[j] || model.is_free(j);
    if (j < model.columns() && moves) columns.push_back(j);
    if (j >= model.columns() && !moves) still_rows.push_back(j - model.columns());
  }
  return static_cast<int>(model.kernel(columns, still_rows, model.columns(), watch).size());
}

// Every feasible direction is a sum of feasible circuits, so they also show the dimension of P.
Circuits feasible_at(const RationalModel& model, std::span<const Rational> z, const Circuits& all,
                     Watch& watch) {
  struct Feasible {
    std::int64_t index;
    int side;
    Slope slope;
  };
  const int sense = model.rounded().sense == Sense::minimize ? 1 : -1;
  std::vector<Feasible> feasible;
  std::set<Slope> slopes;  // in size, since -g is a circuit too
  std::vector<bool> can_move(model.size());
  for (std::int64_t i = 0; i < all.size(); ++i) {
    if (i % 64 == 0) poll(watch);
    const Sparse<Rational> change = model.change(circuit_of(all, i));
    const Rational steepness = model.gain(change) / model.norm(change);
    slopes.emplace(abs(steepness));
    for (const int side : {1, -1}) {
      const auto is_blocked = [&](const auto& entry) {
        return model.is_at(entry.index, side * sgn(entry.value), z[entry.index]);
      };
      if (std::ranges::any_of(change, is_blocked)) continue;
      feasible.push_back({i, side, Slope(steepness * (side * sense))});
      for (const auto& entry : change) can_move[entry.index] = true;
    }
  }
  std::vector<std::int64_t> order(feasible.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order,
                           [&](auto a, auto b) { return feasible[a].slope < feasible[b].slope; });

  Circuits kept;
  for (const std::int64_t place : order) {
    const auto& [i, side, slope] = feasible[place];
    for (std::int64_t k = all.start[i]; k < all.start[i + 1]; ++k) {
      if (all.value[k] == 0) {
        kept.large.emplace(std::ssize(kept.value), Integer(Integer(all.text(k)) * side).get_str());
      }
      kept.column.push_back(all.column[k]);
      kept.value.push_back(side * all.value[k]);
    }
    kept.start.push_back(std::ssize(kept.column));
    kept.steepness.push_back(sense * slope.rounded + 0.0);
  }
  kept.dimension = dimension_of(model, can_move, watch);
  kept.steepness_values = 2 * std::ssize(slopes);
  if (slopes.contains(Slope(0))) --kept.steepness_values;
  kept.step_bound = kept.dimension * kept.steepness_values;
  return kept;
}

Circuits ended(Outcome outcome, std::string message) {
  Circuits none;
  none.outcome = outcome;
  none.message = std::move(message);
  return none;
}

}  // namespace
}  // namespace circuitlp::exact

namespace circuitlp {

Circuits enumerate_circuits(const Model& model, const EnumerationOptions& options) {
  using namespace exact;
  require_nonnegative("time_limit", options.time_limit);
  if (options.max_circuits < 0) throw InputError("max_circuits must be at least 0");
  if (options.at && options.exact_at) throw InputError("give at or exact_at, but not both");
  std::optional<Given> point;
  if (options.at) point.emplace(model, *options.at, "the point");
  if (options.exact_at) point.emplace(model, *options.exact_at, "the point");
  Reporter reporter(options);
  Watch watch(options.time_limit, &reporter);
  const RationalModel rational(model);
  try {
    poll(watch);
    if (const auto line = rational.line(watch)) throw InputError(*line);
    std::vector<std::string> warnings = rational.warnings();
    std::vector<Rational> z;
    if (point) z = exact_point(rational, *point, warnings, watch);
    Circuits circuits;
    enumerate(rational, options.max_circuits, circuits, reporter.progress, watch);
    if (point) circuits = feasible_at(rational, z, circuits, watch);
    circuits.warnings = std::move(warnings);
    return circuits;
  } catch (const Stopped&) {
    return ended(outcome_of(watch), reason_of(watch));
  } catch (const TooMany&) {
    return ended(Outcome::limit,
                 fmt::format("the polyhedron has more than {} circuits", options.max_circuits));
  }
}

}  // namespace circuitlp
