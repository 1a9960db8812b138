#include "base/model/sizes.hpp"

#include <fmt/core.h>

#include <utility>

namespace circuitlp {
namespace {

void require_count(const Model& model, std::size_t size, int wanted, std::string_view what) {
  if (std::cmp_equal(size, wanted)) return;
  throw InputError(
      fmt::format("{} is of another model: it has {} values where this one, with {} columns and {} "
                  "rows, needs {}",
                  what, size, model.columns(), model.rows(), wanted));
}

}  // namespace

void require_columns(const Model& model, std::size_t size, std::string_view what) {
  require_count(model, size, model.columns(), what);
}

void require_fit(const Model& model, const Result& result) {
  const int columns = model.columns();
  const int rows = model.rows();
  const auto require = [&](const auto& part, int wanted, std::string_view name, bool is_needed) {
    if (!is_needed && part.empty()) return;
    require_count(model, part.size(), wanted, fmt::format("the result's {}", name));
  };
  require(result.x, columns, "x", result.feasible);
  require(result.row_duals, rows, "row_duals", !result.reduced_costs.empty());
  require(result.reduced_costs, columns, "reduced_costs", false);
  require(result.ray, columns, "ray", false);
  require(result.farkas, rows, "farkas", false);
  require(result.bound_duals, rows, "bound_duals", false);
  require(result.basis, columns + rows, "basis", false);
  if (const auto& frontier = result.frontier) {
    require(frontier->plan, columns, "plan", true);
    require(frontier->weights, columns + rows, "list of weights", true);
    require(frontier->weights_down, columns + rows, "weights_down", false);
    require(frontier->least_duals, rows, "least_duals", false);
    require(frontier->whole, static_cast<int>(frontier->corners.size()), "list of whole corners",
            false);
    for (const auto& tangent : frontier->tangents)
      require(tangent.row_duals, rows, "tangent", true);
    if (frontier->against) require_bound(model, {true, *frontier->against}, "the frontier");
  }
  if (result.held) require(*result.held, columns, "list of held values", true);
  for (const NextObjective& next : result.then) {
    require_bound(model, {true, next.row}, "the result's then");
    require(next.row_duals, rows, "duals of then", false);
    require(next.ray, columns, "ray of then", false);
  }
  if (const auto& relaxation = result.relaxation) {
    require(relaxation->weights, columns + rows, "list of weights", true);
    require(relaxation->duals, rows, "duals of the relaxation", relaxation->is_least);
    for (const auto& move : relaxation->moves) require_bound(model, move.bound, "the relaxation");
  }
  if (const auto& ranging = result.ranging) {
    require(ranging->cost, columns, "ranging of costs", false);
    require(ranging->columns, columns, "ranging of columns", false);
    require(ranging->rows, rows, "ranging of rows", false);
  }
  if (!result.conflict) return;
  for (const Bound member : result.conflict->members) require_bound(model, member, "the conflict");
}

void require_bound(const Model& model, Bound bound, std::string_view what) {
  if (bound.index >= 0 && bound.index < (bound.is_row ? model.rows() : model.columns())) return;
  throw InputError(fmt::format("{} has a {} at index {}, which the model does not", what,
                               bound.is_row ? "row" : "column", bound.index));
}

}  // namespace circuitlp
