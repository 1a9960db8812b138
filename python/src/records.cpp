#include "records.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "base/model/rule_names.hpp"
#include "circuitlp/solve.hpp"

namespace circuitlp::python {
namespace {

nb::list to_list(std::span<const Bound> bounds) {
  nb::list list;
  for (const Bound& bound : bounds) {
    list.append(nb::make_tuple(bound.is_row ? "row" : "column", bound.index,
                               bound.is_upper ? "upper" : "lower"));
  }
  return list;
}

/// Flat, with NaN for a range that is absent.
template <class Ranges>
nb::object to_pairs(const Ranges& ranges) {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  std::vector<double> flat;
  for (const auto& entry : ranges) {
    const auto range = std::optional<Ranging::Range>(entry).value_or(Ranging::Range{none, none});
    flat.insert(flat.end(), {range.lowest, range.highest});
  }
  return to_array(std::move(flat));
}

nb::dict curve_of(const Frontier& frontier) {
  std::vector<double> changes;
  std::vector<double> objectives;
  for (const Frontier::Corner& corner : frontier.corners) {
    changes.push_back(corner.change);
    objectives.push_back(corner.objective);
  }
  std::vector<std::int64_t> ends;
  std::vector<int> columns;
  std::vector<double> moves;
  for (const Frontier::Segment& segment : frontier.segments) {
    columns.insert(columns.end(), segment.columns.begin(), segment.columns.end());
    moves.insert(moves.end(), segment.moves.begin(), segment.moves.end());
    ends.push_back(std::ssize(moves));
  }
  nb::dict fields;
  fields["changes"] = to_array(std::move(changes));
  fields["objectives"] = to_array(std::move(objectives));
  fields["price"] = std::isnan(frontier.price) ? nb::none() : nb::cast(frontier.price);
  fields["_ends"] = to_array(std::move(ends));
  fields["_columns"] = to_array(std::move(columns));
  fields["_moves"] = to_array(std::move(moves));
  fields["plan"] = to_array(frontier.plan);
  fields["_weights"] = to_array(frontier.weights);
  fields["_weights_down"] = to_array(frontier.weights_down);
  fields["_budget"] = frontier.budget;
  fields["_least_duals"] = to_array(frontier.least_duals);
  if (frontier.against) fields["_against"] = *frontier.against;
  if (!frontier.whole.empty()) {
    fields["whole"] =
        to_array(std::vector<std::uint8_t>(frontier.whole.begin(), frontier.whole.end()))
            .attr("astype")("bool");
  }
  nb::list tangents;
  for (const auto& [price, duals] : frontier.tangents)
    tangents.append(nb::make_tuple(price, to_array(duals)));
  fields["_tangents"] = nb::tuple(tangents);
  return fields;
}

nb::dict loosening_of(const Relaxation& relaxation) {
  nb::list moves;
  for (const Relaxation::Move& move : relaxation.moves)
    moves.append(nb::make_tuple(nb::object(to_list({&move.bound, 1})[0]), move.amount, move.cause));
  nb::dict fields;
  fields["_moves"] = moves;
  fields["_weights"] = to_array(relaxation.weights);
  fields["total"] = relaxation.total;
  fields["duals"] = relaxation.is_least ? to_array(relaxation.duals) : nb::none();
  return fields;
}

}  // namespace

Frontier to_curve(nb::handle record) {
  const auto ends = nb::cast<Array<std::int64_t>>(record.attr("_ends"));
  const auto columns = nb::cast<Array<int>>(record.attr("_columns"));
  const auto moves = nb::cast<Array<double>>(record.attr("_moves"));
  Frontier curve;
  curve.plan = to_floats(record.attr("plan"));
  for (const double corner : to_floats(record.attr("changes")))
    curve.corners.push_back({.change = corner});
  const auto count = static_cast<std::int64_t>(std::min(columns.size(), moves.size()));
  std::int64_t begin = 0;
  for (const std::int64_t end : to_vector(ends)) {
    if (end < begin || end > count) throw InputError("the frontier's segments are damaged");
    curve.segments.push_back({{columns.data() + begin, columns.data() + end},
                              {moves.data() + begin, moves.data() + end}});
    begin = end;
  }
  if (curve.segments.size() != curve.corners.size())
    throw InputError("the frontier's segments are damaged");
  return curve;
}

nb::object to_codes(std::span<const BasisStatus> basis) {
  std::vector<std::uint8_t> codes(basis.size());
  std::ranges::transform(basis, codes.begin(),
                         [](BasisStatus status) { return static_cast<std::uint8_t>(status); });
  return to_array(std::move(codes));
}

std::vector<BasisStatus> to_basis(const Array<std::uint8_t>& codes) {
  std::vector<BasisStatus> basis(codes.size());
  for (std::size_t j = 0; j < basis.size(); ++j) {
    basis[j] = std::min(static_cast<BasisStatus>(codes(j)), BasisStatus::between);
  }
  return basis;
}

nb::object to_parts(std::optional<Guess> guess) {
  if (!guess) return nb::none();
  const auto array = [](std::vector<double>& values) {
    return values.empty() ? nb::none() : to_array(std::move(values));
  };
  return nb::make_tuple(array(guess->x), array(guess->row_duals),
                        guess->basis.empty() ? nb::none() : to_codes(guess->basis));
}

Guess to_guess(nb::handle parts) {
  Guess guess;
  if (!parts[0].is_none()) guess.x = to_floats(parts[0]);
  if (!parts[1].is_none()) guess.row_duals = to_floats(parts[1]);
  if (!parts[2].is_none()) guess.basis = to_basis(nb::cast<Array<std::uint8_t>>(parts[2]));
  return guess;
}

std::vector<SparseMatrix::Entry> to_entries(const Array<int>& row, const Array<int>& column,
                                            const Array<double>& value) {
  if (row.size() != value.size() || column.size() != value.size()) {
    throw InputError("the matrix has indices and values of different lengths");
  }
  std::vector<SparseMatrix::Entry> entries(value.size());
  for (std::size_t k = 0; k < entries.size(); ++k) entries[k] = {row(k), column(k), value(k)};
  return entries;
}

nb::dict to_dict(const Step& step) {
  nb::dict fields;
  fields["number"] = step.number;
  fields["x"] = to_array(std::vector(step.x.begin(), step.x.end()));
  fields["objective"] = step.objective;
  fields["columns"] = to_array(std::vector(step.columns.begin(), step.columns.end()));
  fields["direction"] = to_array(std::vector(step.direction.begin(), step.direction.end()));
  fields["length"] = step.length;
  fields["steepness"] = step.steepness;
  fields["blocked_by"] = to_list(step.blocked_by);
  fields["pivots"] = step.pivots;
  fields["seconds"] = step.seconds;
  fields["circuit"] = to_strs(step.circuit);
  if (!step.exact_x.empty()) {
    fields["exact"] = nb::make_tuple(to_strs(step.exact_x), to_str(step.exact_length),
                                     to_str(step.exact_steepness));
  }
  fields["steepest_possible"] =
      step.steepest_possible != 0 ? nb::cast(step.steepest_possible) : nb::none();
  if (step.bound) fields["bound"] = *step.bound;
  return fields;
}

nb::dict to_dict(const Model& model, Result result) {
  const auto array_if = [](bool present, std::vector<double>& values) {
    return present ? to_array(std::move(values)) : nb::none();
  };
  const bool optimal = result.status == Status::optimal;
  nb::list phases;
  for (const Phase& phase : result.phases) {
    phases.append(nb::make_tuple(to_str(phase.name), phase.pivots, phase.seconds, phase.objective,
                                 to_str(phase.route)));
  }
  nb::dict fields;
  fields["status"] = to_str(to_string(result.status));
  fields["objective"] = result.feasible ? nb::cast(result.objective) : nb::none();
  fields["row_activities"] =
      result.feasible ? to_array(row_activities(model, result.x)) : nb::none();
  fields["x"] = array_if(result.feasible, result.x);
  fields["row_duals"] = array_if(optimal, result.row_duals);
  fields["reduced_costs"] = array_if(optimal, result.reduced_costs);
  fields["ray"] = array_if(!result.ray.empty(), result.ray);
  fields["farkas"] = array_if(!result.farkas.empty(), result.farkas);
  fields["residuals"] =
      nb::make_tuple(result.residuals.primal, result.residuals.dual, result.residuals.gap);
  fields["steps"] = result.steps;
  fields["pivots"] = result.pivots;
  fields["seconds"] =
      nb::make_tuple(result.seconds.start, result.seconds.descent, result.seconds.first_direction);
  fields["phases"] = phases;
  fields["warnings"] = to_strs(result.warnings);
  fields["exact_objective"] = to_str(result.exact_objective);
  fields["steepness_share"] = result.steepness_share;
  fields["row_weight"] = result.row_weight;
  if (const std::vector<double>& weights = result.weights; !weights.empty()) {
    const auto rows = weights.begin() + model.columns();
    fields["column_weights"] = to_array(std::vector(weights.begin(), rows));
    fields["row_weights"] = to_array(std::vector(rows, weights.end()));
  }
  if (result.bound) fields["bound"] = *result.bound;
  if (result.gap) fields["gap"] = *result.gap;
  fields["bound_duals"] = array_if(result.bound && !optimal, result.bound_duals);
  if (optimal && !result.basis.empty()) fields["basis"] = to_codes(result.basis);
  fields["rule"] = to_str(name_of(result.rule));
  if (result.held) fields["held"] = to_array(std::move(*result.held));
  nb::list then;
  for (NextObjective& next : result.then) {
    then.append(nb::make_tuple(to_str(model.row_name(next.row)), next.row,
                               to_str(to_string(next.status)),
                               array_if(next.status == Status::optimal, next.row_duals),
                               array_if(!next.ray.empty(), next.ray)));
  }
  fields["then"] = then;
  if (result.relaxation) fields["relaxation"] = loosening_of(*result.relaxation);
  if (result.frontier) fields["frontier"] = curve_of(*result.frontier);
  if (const auto& found = result.conflict) {
    fields["conflict"] = nb::make_tuple(to_list(found->members), found->irreducible);
  }
  if (const auto& ranges = result.ranging) {
    fields["ranging"] =
        nb::make_tuple(to_pairs(ranges->cost), to_pairs(ranges->columns), to_pairs(ranges->rows));
  }
  return fields;
}

}  // namespace circuitlp::python
