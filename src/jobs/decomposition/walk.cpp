#include "jobs/decomposition/walk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/model/certificate.hpp"
#include "base/model/describe.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/model/validation.hpp"
#include "circuitlp/circuits.hpp"
#include "jobs/circuits/points.hpp"
#include "jobs/decomposition/decomposition.hpp"

namespace circuitlp::exact {
namespace {

using Terms = std::vector<Decomposition::Term>;

Step step_of(const Terms& terms, std::size_t index) {
  const Decomposition::Term& term = terms[index];
  Step step;
  step.number = static_cast<std::int64_t>(index) + 1;
  step.columns = term.columns;
  step.direction = term.direction;
  step.length = term.length;
  step.steepness = term.steepness;
  step.circuit = term.circuit;
  step.exact_length = term.exact_length;
  step.exact_steepness = term.exact_steepness;
  return step;
}

void obey(Control control, Watch& watch) {
  watch.obey(control);
  if (control == Control::stop) throw Stopped{};
}

/// Calls visit(step) along a walk in floating point. Each column ends exactly where it should.
template <class Visit>
void follow(const Model& model, const Terms& terms, std::span<const double> from,
            std::span<const double> to, Visit visit) {
  const Stacked stacked(model);
  std::vector<std::size_t> last_move(model.columns());
  for (std::size_t index = 0; index < terms.size(); ++index) {
    for (const int j : terms[index].columns) last_move[j] = index;
  }
  std::vector<double> x(from.begin(), from.end());
  Sums before = stacked.values(x);
  for (std::size_t index = 0; index < terms.size(); ++index) {
    Step step = step_of(terms, index);
    for (std::size_t k = 0; k < step.columns.size(); ++k) {
      const int j = step.columns[k];
      x[j] = last_move[j] == index ? to[j] : x[j] + step.length * step.direction[k];
    }
    if (index + 1 == terms.size()) x.assign(to.begin(), to.end());
    Sums after = stacked.values(x);
    std::vector<Bound> tightened;
    for (int j = 0; j < stacked.size(); ++j) {
      if (stacked.weight(j) == 0 || after.value[j] == before.value[j]) continue;
      const bool rises = after.value[j] > before.value[j];
      const auto is_tight = [&](const Sums& z) {
        const double slack = rises ? stacked.upper(j) - z.value[j] : z.value[j] - stacked.lower(j);
        return slack <= tolerance::tight * (1 + z.size[j]);
      };
      if (is_tight(after) && !is_tight(before)) tightened.push_back(stacked.bound(j, rises));
    }
    before = std::move(after);
    step.blocked_by = tightened;
    step.x = x;
    step.objective = objective_value(model, x);
    visit(step);
  }
}

void walk_rounded(const RationalModel& rational, const Given& from, const Given& to,
                  Decomposition& walk, Watch& watch) {
  const Model& model = rational.rounded();
  walk.from = rounded_point(model, from, walk.warnings, watch);
  const std::vector<double> end = rounded_point(model, to, walk.warnings, watch);
  watch.progress = {.feasible = true, .objective = objective_value(model, walk.from)};
  const auto require_feasible = [&](const Step& step) {
    poll(watch);
    const Violation worst = worst_violation(model, step.x);
    if (worst.relative <= tolerance::primal) return;
    throw FailedCheck(fmt::format("step {} violates {} by {:.3g}", step.number,
                                  describe(model, worst.bound), worst.absolute));
  };
  const auto check = [&](const Terms& terms) {
    follow(model, terms, walk.from, end, require_feasible);
  };
  walk.terms = rounded_terms(model, walk.from, end, check, watch);
  Observer* observer = watch.observer();
  if (observer == nullptr) return;
  obey(observer->on_start(walk.from, watch.progress.objective), watch);
  follow(model, walk.terms, walk.from, end,
         [&](const Step& step) { obey(observer->on_step(step), watch); });
}

// Every constraint moves one way between two feasible points, so each point on the way is feasible.
void walk_exactly(const RationalModel& model, const Given& from, const Given& to,
                  Decomposition& walk, Watch& watch) {
  walk.warnings = model.warnings();
  std::vector<Rational> z = exact_point(model, from, walk.warnings, watch);
  std::vector<Rational> change = exact_point(model, to, walk.warnings, watch);
  for (int j = 0; j < model.size(); ++j) change[j] -= z[j];
  watch.progress = {.feasible = true, .objective = to_double(model.objective(z))};
  walk.terms = exact_terms(model, change, watch);
  begin_at(model, std::move(z), walk, watch);
}

/// The directions that keep the model's equalities, and move each inequality to the given side or
/// not at all. A direction is checked and repaired as a point of this cone.
template <class Number>
Model cone_of(const RationalModel& model, const std::vector<Number>& change) {
  Model cone = model.rounded();
  std::erase_if(cone.literals,
                [](const Literal& literal) { return literal.field != Literal::Field::matrix; });
  for (int j = 0; j < model.size(); ++j) {
    const bool is_row = j >= model.columns();
    const int index = is_row ? j - model.columns() : j;
    const bool falls = model.is_free(j) || (model.weight(j) > 0 && change[j] < 0);
    const bool rises = model.is_free(j) || (model.weight(j) > 0 && change[j] > 0);
    (is_row ? cone.row_lower : cone.column_lower)[index] = falls ? -infinity : 0;
    (is_row ? cone.row_upper : cone.column_upper)[index] = rises ? infinity : 0;
  }
  return cone;
}

void split_direction(const RationalModel& model, Given direction, bool exactly,
                     Decomposition& result, Watch& watch) {
  const Stacked stacked(model.rounded());
  const Sums z = stacked.values(direction.rounded);
  const double largest = largest_size(direction.rounded);
  if (largest == 0 && !exactly) return;
  for (int j = 0; j < model.size(); ++j) {
    const double allowed = tolerance::start_rounding * (largest + z.size[j]);
    if (!model.is_fixed(j) || std::abs(z.value[j]) <= allowed) continue;
    throw InputError(fmt::format("the direction breaks an equality: it changes {} by {:.3g}",
                                 variable_name(model.rounded(), j), z.value[j]));
  }
  if (exactly) {
    result.warnings = model.warnings();
    const Model cone = cone_of(model, model.values(direction.values));
    const auto change = exact_point(RationalModel(cone), direction, result.warnings, watch);
    result.terms = exact_terms(model, change, watch);
    return;
  }
  // The tolerances of a point suit a direction whose largest entry is near 1.
  const int exponent = std::ilogb(largest);
  for (double& rate : direction.rounded) rate = std::ldexp(rate, -exponent);
  const auto g = rounded_point(cone_of(model, z.value), direction, result.warnings, watch);
  result.terms = rounded_terms(model.rounded(), std::vector<double>(g.size()), g, nullptr, watch);
  for (auto& term : result.terms) term.length = std::ldexp(term.length, exponent);
}

Decomposition decompose(const Model& model, const Given& direction,
                        const DecompositionOptions& options, Observer* observer) {
  return attempt(options.time_limit, observer, [&](Decomposition& result, Watch& watch) {
    const Admitted admitted(model);
    const RationalModel rational(admitted.model());
    refuse_line(rational, watch);
    split_direction(rational, direction, options.exact, result, watch);
  });
}

template <class Point>
Decomposition walk(const Model& model, Point from, Point to, const DecompositionOptions& options,
                   Observer* observer) {
  const Given first(model, from, "the first point");
  const Given last(model, to, "the last point");
  return attempt(options.time_limit, observer, [&](Decomposition& result, Watch& watch) {
    const Admitted admitted(model);
    const RationalModel rational(admitted.model());
    refuse_line(rational, watch);
    (options.exact ? walk_exactly : walk_rounded)(rational, first, last, result, watch);
  });
}

}  // namespace

Decomposition attempt(double time_limit, Observer* observer,
                      const std::function<void(Decomposition&, Watch&)>& work) {
  require_nonnegative("time_limit", time_limit);
  Watch watch(time_limit, observer);
  Decomposition result;
  try {
    poll(watch);
    work(result, watch);
    result.outcome = Outcome::complete;
    return result;
  } catch (const Stopped&) {
    result.outcome = outcome_of(watch);
    result.message = reason_of(watch);
  } catch (const OverLimit& limit) {
    result.outcome = Outcome::limit;
    result.message = limit.what();
  } catch (const FailedCheck& failure) {
    result.message = fmt::format("the decomposition failed its check: {}", failure.what());
  }
  result.terms.clear();
  return result;
}

void refuse_line(const RationalModel& model, Watch& watch) {
  if (const auto line = model.line(watch)) throw InputError(*line);
}

void begin_at(const RationalModel& model, std::vector<Rational> z, Decomposition& walk,
              Watch& watch) {
  for (int j = 0; j < model.columns(); ++j) {
    walk.from.push_back(to_double(z[j]));
    walk.exact_from.push_back(z[j].get_str());
  }
  Observer* observer = watch.observer();
  if (observer == nullptr) return;

  std::vector<double> x = walk.from;
  std::vector<std::string> exact_x = walk.exact_from;
  Rational objective = model.objective(z);
  obey(observer->on_start(x, to_double(objective)), watch);
  for (std::size_t index = 0; index < walk.terms.size(); ++index) {
    Step step = step_of(walk.terms, index);
    Sparse<Integer> g;
    for (std::size_t k = 0; k < step.columns.size(); ++k) {
      g.push_back({step.columns[k], Integer(step.circuit[k])});
    }
    const Rational multiple(walk.terms[index].multiple);
    const Sparse<Rational> rates = model.change(g);
    std::vector<Bound> tightened;
    for (const auto& [j, rate] : rates) {
      z[j] += multiple * rate;
      if (j < model.columns()) {
        x[j] = to_double(z[j]);
        exact_x[j] = z[j].get_str();
      }
      if (!model.is_at(j, sgn(rate), z[j])) continue;
      tightened.push_back(Stacked(model.rounded()).bound(j, rate > 0));
    }
    objective += multiple * model.gain(rates);
    step.blocked_by = tightened;
    step.x = x;
    step.exact_x = exact_x;
    step.objective = to_double(objective);
    obey(observer->on_step(step), watch);
  }
}

}  // namespace circuitlp::exact

namespace circuitlp {

Decomposition decompose(const Model& model, std::span<const double> direction,
                        const DecompositionOptions& options, Observer* observer) {
  return exact::decompose(model, {model, direction, "the direction"}, options, observer);
}

Decomposition decompose(const Model& model, std::span<const std::string> direction,
                        const DecompositionOptions& options, Observer* observer) {
  return exact::decompose(model, {model, direction, "the direction"}, options, observer);
}

Decomposition walk(const Model& model, std::span<const double> from, std::span<const double> to,
                   const DecompositionOptions& options, Observer* observer) {
  return exact::walk(model, from, to, options, observer);
}

Decomposition walk(const Model& model, std::span<const std::string> from,
                   std::span<const std::string> to, const DecompositionOptions& options,
                   Observer* observer) {
  return exact::walk(model, from, to, options, observer);
}

}  // namespace circuitlp
