#include "circuitlp/circuits.hpp"

#include <array>

#include "binding.hpp"
#include "unlocked.hpp"

namespace circuitlp::python {
namespace {

using namespace nb::literals;

template <class Answer>
nb::dict outcome_of(const Answer& answer) {
  constexpr std::array names = {"complete", "limit", "interrupted", "numerical_failure"};
  nb::dict fields;
  fields["outcome"] = names[static_cast<int>(answer.outcome)];
  fields["message"] = to_str(answer.message);
  fields["warnings"] = to_strs(answer.warnings);
  return fields;
}

nb::dict fields_of(Decomposition sum) {
  nb::list terms;
  for (Decomposition::Term& term : sum.terms) {
    terms.append(nb::make_tuple(to_array(std::move(term.columns)),
                                to_array(std::move(term.direction)), term.length, term.steepness,
                                to_strs(term.circuit), to_str(term.multiple),
                                to_str(term.exact_length), to_str(term.exact_steepness)));
  }
  nb::dict fields = outcome_of(sum);
  fields["terms"] = terms;
  fields["start"] = to_array(std::move(sum.from));
  fields["exact_start"] = to_strs(sum.exact_from);
  return fields;
}

nb::dict fields_of(Circuits circuits) {
  nb::dict large;
  for (const auto& [k, text] : circuits.large) large[nb::int_(k)] = to_str(text);
  nb::dict fields = outcome_of(circuits);
  fields["start"] = to_array(std::move(circuits.start));
  fields["column"] = to_array(std::move(circuits.column));
  fields["value"] = to_array(std::move(circuits.value));
  fields["large"] = large;
  fields["steepness"] = to_array(std::move(circuits.steepness));
  fields["step_bound"] = circuits.step_bound;
  return fields;
}

// A point comes as an array, or as a list of exact numbers in text.
bool is_text(nb::handle point) { return nb::isinstance<nb::list>(point); }
/// A walk from `from`, or the decomposition of `to` if `from` is None. Both come in the same form.
nb::dict split(const Model& model, nb::handle from, nb::handle to, bool exact, double time_limit,
               nb::handle poll) {
  const DecompositionOptions options{.exact = exact, .time_limit = time_limit};
  Unlocked unlocked(poll);
  const auto split_as = [&](auto convert) {
    const auto second = convert(to);
    if (from.is_none()) {
      return unlocked.run([&] { return decompose(model, second, options, &unlocked); });
    }
    const auto first = convert(from);
    return unlocked.run([&] { return walk(model, first, second, options, &unlocked); });
  };
  return fields_of(is_text(to) ? split_as(to_texts) : split_as(to_floats));
}

nb::dict enumerate(const Model& model, nb::handle at, std::int64_t max_circuits, double time_limit,
                   bool step_bound, nb::handle poll) {
  Unlocked unlocked(poll);
  EnumerationOptions options;
  if (is_text(at)) {
    options.exact_at = to_texts(at);
  } else if (!at.is_none()) {
    options.at = to_floats(at);
  }
  options.max_circuits = max_circuits;
  options.time_limit = time_limit;
  options.step_bound = step_bound;
  options.on_progress = [&](const EnumerationProgress& /*progress*/) { return unlocked.poll(); };
  return fields_of(unlocked.run([&] { return enumerate_circuits(model, options); }));
}

SearchOptions to_limits(nb::handle limits) {
  return {nb::cast<std::int64_t>(limits[0]), nb::cast<std::int64_t>(limits[1]),
          nb::cast<double>(limits[2])};
}

nb::dict shortest(const Model& model, nb::handle from, nb::handle to, nb::handle limits,
                  nb::handle poll) {
  const SearchOptions options = to_limits(limits);
  Unlocked unlocked(poll);
  const auto search = [&](const auto& first, const auto& last) {
    return unlocked.run([&] { return shortest_walk(model, first, last, options, &unlocked); });
  };
  return fields_of(is_text(to) ? search(to_texts(from), to_texts(to))
                               : search(to_floats(from), to_floats(to)));
}

nb::dict diameter(const Model& model, nb::handle limits, nb::handle poll) {
  const SearchOptions options = to_limits(limits);
  Unlocked unlocked(poll);
  return fields_of(unlocked.run([&] { return circuit_diameter(model, options, &unlocked).walk; }));
}

nb::dict imbalance(const Model& model, nb::handle limits, nb::handle poll) {
  const SearchOptions options = to_limits(limits);
  Unlocked unlocked(poll);
  const Imbalance found =
      unlocked.run([&] { return circuit_imbalance(model, options, &unlocked); });
  nb::dict fields = outcome_of(found);
  fields["ratio"] = to_str(found.ratio);
  return fields;
}

bool judge(const Model& model, nb::handle vector) {
  const auto judge_as = [&](const auto& values) {
    return Unlocked().run([&] { return is_circuit(model, values); });
  };
  return is_text(vector) ? judge_as(to_texts(vector)) : judge_as(to_floats(vector));
}

}  // namespace

void bind_circuits(nb::module_& core) {
  core.def("split", split, "model"_a, "start"_a.none(), "end"_a, "exact"_a, "time_limit"_a,
           "poll"_a.none());
  core.def("enumerate_circuits", enumerate, "model"_a, "at"_a.none(), "max_circuits"_a,
           "time_limit"_a, "step_bound"_a, "poll"_a.none());
  core.def("shortest_walk", shortest, "model"_a, "start"_a, "end"_a, "limits"_a, "poll"_a.none());
  core.def("circuit_diameter", diameter, "model"_a, "limits"_a, "poll"_a.none());
  core.def("circuit_imbalance", imbalance, "model"_a, "limits"_a, "poll"_a.none());
  core.def("is_circuit", judge);
}

}  // namespace circuitlp::python
