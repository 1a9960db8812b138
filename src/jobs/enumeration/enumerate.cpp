#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <numeric>
#include <set>

#include "base/model/huge_bounds.hpp"
#include "base/model/validation.hpp"
#include "circuitlp/circuits.hpp"
#include "jobs/circuits/points.hpp"
#include "jobs/circuits/steps.hpp"
#include "jobs/enumeration/census.hpp"
#include "jobs/enumeration/double_description.hpp"

namespace circuitlp::exact {
namespace {

struct TooMany {
  std::int64_t limit = 0;
  bool is_on_the_way = false;  ///< so that the end might have had fewer
};

/// By variable of z: 1 if it may only rise, -1 if it may only fall, and otherwise 0.
using Cone = std::vector<int>;

Cone cone_at(const RationalModel& model, std::span<const Rational> z) {
  Cone cone(model.size());
  for (int j = 0; j < model.size(); ++j) {
    if (model.is_fixed(j)) continue;
    cone[j] = model.is_at(j, -1, z[j]) ? 1 : model.is_at(j, 1, z[j]) ? -1 : 0;
  }
  return cone;
}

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

void negate(Sparse<Integer>& vector) {
  for (auto& entry : vector) entry.value = -entry.value;
}

/// Takes the forms that say something new, the one-way ones first. Multiples of each other, or of a
/// single y_q, are zero together, so one is enough unless it allows another sign.
void add_forms(std::map<int, Sparse<Integer>>& forms, const Cone& cone, Component& component) {
  const auto spelled = [](const Sparse<Integer>& form, int sign) {
    std::string text;
    for (const auto& [place, rate] : form) {
      text += fmt::format("{} {} ", place, Integer(rate * sign).get_str(32));
    }
    return text;
  };
  std::set<std::string> known;
  for (const bool is_one_way : {true, false}) {
    for (auto& [j, form] : forms) {
      if ((cone[j] != 0) != is_one_way) continue;
      make_coprime(form);
      if (cone[j] < 0) negate(form);
      if (form.size() == 1 && (!is_one_way || form[0].value > 0)) continue;
      if (!is_one_way && known.contains(spelled(form, -1))) continue;
      if (!known.insert(spelled(form, 1)).second) continue;
      for (const auto& [place, rate] : form) component.forms.push(place, rate);
      component.forms.close();
      component.one_way_forms += is_one_way ? 1 : 0;
    }
  }
}

/// Circuits that share a bounded variable are in one component.
std::vector<Component> components_of(const RationalModel& model, const Cone& cone,
                                     std::vector<Sparse<Integer>> circuits) {
  std::vector<std::vector<int>> movers(model.size());
  for (int i = 0; i < std::ssize(circuits); ++i) {
    for (const auto& entry : circuits[i]) {
      if (model.weight(entry.index) > 0) movers[entry.index].push_back(i);
    }
  }
  // A circuit that alone moves a tight variable is turned the way that this can go.
  std::vector<bool> is_one_way(circuits.size());
  for (int i = 0; i < std::ssize(circuits); ++i) {
    const auto own = std::ranges::find_if(circuits[i], [&](const auto& entry) {
      return cone[entry.index] != 0 && movers[entry.index].size() == 1;
    });
    is_one_way[i] = own != circuits[i].end();
    if (is_one_way[i] && sgn(own->value) != cone[own->index]) negate(circuits[i]);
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
      component.is_one_way.push_back(is_one_way[members[place]]);
    }
    add_forms(forms, cone, component);
  }
  return components;
}

/// The circuits of a basis that holds as few tight variables as can be, since a nonbasic one halves
/// the search from its start. Throws TooMany if the others alone plainly make too many circuits.
std::vector<Sparse<Integer>> first_circuits(const RationalModel& model, const Cone& cone,
                                            std::int64_t limit, Watch& watch) {
  std::vector<int> required;
  std::vector<int> loose;
  std::vector<int> tight;
  for (int j = 0; j < model.size(); ++j) {
    if (!model.is_fixed(j))
      (model.is_free(j) ? required : cone[j] == 0 ? loose : tight).push_back(j);
  }
  Tableau tableau(model, required, loose, watch);
  // A smaller model reaches the limit soon enough by itself.
  constexpr std::size_t small_model = 40;
  if (loose.size() > small_model && has_more_circuits_than(limit, model, tableau, loose, watch)) {
    throw TooMany{limit};
  }
  if (tight.empty()) return fundamental_circuits(model, tableau);
  std::ranges::copy_if(loose, std::back_inserter(required),
                       [&](int j) { return tableau.contains(j); });
  Tableau whole(model, required, tight, watch);
  return fundamental_circuits(model, whole);
}

bool plainly_has_more(const RationalModel& model, std::int64_t limit, Watch& watch) {
  try {
    (void)first_circuits(model, Cone(model.size()), limit, watch);
    return false;
  } catch (const TooMany&) {
    return true;
  }
}

/// For circuits that may yet be dropped. Those of a wide component are so slow to compare that it
/// would take hours to reach the limit, so they get a share of it. A few are always allowed.
std::int64_t limit_on_the_way(const Component& component, std::int64_t limit) {
  constexpr std::int64_t narrow = 128;
  constexpr std::int64_t few = 100'000;
  const std::int64_t width = component.generators.size() + component.forms.size();
  return std::max(few, width <= narrow ? limit : limit / width * narrow);
}

/// One of each pair g, -g of which either is in the cone.
Circuits enumerate(const RationalModel& model, const Cone& cone, std::int64_t limit,
                   EnumerationProgress& progress, Watch& watch) {
  const auto components = components_of(model, cone, first_circuits(model, cone, limit, watch));
  progress = {};
  for (const Component& component : components) {
    progress.stages += static_cast<int>(component.forms.size());
  }
  Circuits circuits;
  for (const Component& component : components) {
    const EnumerationProgress before{.stage = progress.stage, .circuits = circuits.size()};
    std::int64_t on_the_way = limit_on_the_way(component, limit);
    append_circuits(component, model.columns(), circuits, [&](int stage, std::int64_t count) {
      progress.stage = before.stage + stage;
      progress.circuits = before.circuits + count;
      const bool may_fall = stage < component.one_way_forms;
      // If the whole polyhedron is within the limit, so is every stage.
      if (may_fall && progress.circuits > on_the_way && on_the_way < limit &&
          !plainly_has_more(model, limit, watch)) {
        on_the_way = limit;
      }
      const std::int64_t most = may_fall ? on_the_way : limit;
      if (progress.circuits > most) throw TooMany{most, may_fall};
      poll(watch);
    });
  }
  return circuits;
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

/// How many values the steepness takes over these circuits and their negatives.
std::int64_t steepness_values(const RationalModel& model, const Circuits& all, Watch& watch) {
  std::set<Slope> sizes;
  for (std::int64_t i = 0; i < all.size(); ++i) {
    if (i % 64 == 0) poll(watch);
    const Sparse<Rational> change = model.change(circuit_of(all, i));
    sizes.emplace(abs(model.gain(change) / model.norm(change)));
  }
  return 2 * std::ssize(sizes) - (sizes.contains(Slope(0)) ? 1 : 0);
}

// Every feasible direction is a sum of feasible circuits, so they also show the dimension of P.
Circuits feasible_in(const RationalModel& model, const Cone& cone, const Circuits& all,
                     Watch& watch) {
  struct Feasible {
    std::int64_t index;
    int side;
    Slope slope;
  };
  const int sense = model.rounded().sense == Sense::minimize ? 1 : -1;
  std::vector<Feasible> feasible;
  std::vector<bool> can_move(model.size());
  for (std::int64_t i = 0; i < all.size(); ++i) {
    if (i % 64 == 0) poll(watch);
    const Sparse<Rational> change = model.change(circuit_of(all, i));
    const Rational steepness = model.gain(change) / model.norm(change);
    for (const int side : {1, -1}) {
      const auto is_blocked = [&](const auto& entry) {
        return cone[entry.index] * side * sgn(entry.value) < 0;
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
  kept.steepness_values = kept.step_bound = -1;
  return kept;
}

/// The bound needs every circuit of the polyhedron. A limit costs only the bound.
void add_step_bound(const RationalModel& model, std::int64_t limit, Circuits& feasible,
                    EnumerationProgress& progress, Watch& watch) {
  constexpr std::string_view no_bound = "the list is complete, but there is no bound on the steps";
  try {
    const Circuits all = enumerate(model, Cone(model.size()), limit, progress, watch);
    feasible.steepness_values = steepness_values(model, all, watch);
    feasible.step_bound = feasible.dimension * feasible.steepness_values;
  } catch (const TooMany&) {
    feasible.warnings.push_back(
        fmt::format("{}: the whole polyhedron has more than {} circuits", no_bound, limit));
  } catch (const Stopped&) {
    if (outcome_of(watch) != Outcome::limit) throw;
    feasible.warnings.push_back(fmt::format("{}: {}", no_bound, reason_of(watch)));
  }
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
  const Admitted admitted(model);
  const RationalModel rational(admitted.model());
  try {
    poll(watch);
    if (const auto line = rational.line(watch)) throw InputError(*line);
    std::vector<std::string> warnings = rational.warnings();
    const Cone cone = point ? cone_at(rational, exact_point(rational, *point, warnings, watch))
                            : Cone(rational.size());
    Circuits circuits = enumerate(rational, cone, options.max_circuits, reporter.progress, watch);
    if (point) circuits = feasible_in(rational, cone, circuits, watch);
    circuits.warnings = std::move(warnings);
    if (point && options.step_bound) {
      add_step_bound(rational, options.max_circuits, circuits, reporter.progress, watch);
    }
    return circuits;
  } catch (const Stopped&) {
    return ended(outcome_of(watch), reason_of(watch));
  } catch (const TooMany& many) {
    const char* subject = many.is_on_the_way ? "the search for the feasible ones holds"
                          : point            ? "the cone at the point has"
                                             : "the polyhedron has";
    return ended(Outcome::limit, fmt::format("{} more than {} circuits", subject, many.limit));
  }
}

}  // namespace circuitlp
