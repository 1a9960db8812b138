#include "jobs/conflict/search.hpp"

#include <cmath>

#include "base/model/basis_status.hpp"
#include "engine/engine.hpp"

namespace circuitlp {
namespace {

Result for_multipliers(const Model& model, Guess guess, Watch& watch) {
  Task task{.guess = std::move(guess), .sharp = true, .may_use_fractions = false};
  return run_engine(model, std::move(task), watch).result;
}

/// Each finite side of a row becomes a row, whose origin is noted. The last column is t.
Model widened(const Model& model, std::span<const double> weights, std::vector<int>& origin) {
  Model wide;
  std::vector<int> first(model.rows() + 1);
  for (int i = 0; i < model.rows(); ++i) {
    for (const bool is_upper : {false, true}) {
      if (!std::isfinite(is_upper ? model.row_upper[i] : model.row_lower[i])) continue;
      origin.push_back(i);
      wide.row_lower.push_back(is_upper ? -infinity : model.row_lower[i]);
      wide.row_upper.push_back(is_upper ? model.row_upper[i] : infinity);
    }
    first[i + 1] = static_cast<int>(origin.size());
  }
  SparseMatrix& matrix = wide.matrix;
  matrix.rows = first.back();
  matrix.columns = model.columns() + 1;
  const auto push = [&](int row, double value) {
    matrix.index.push_back(row);
    matrix.value.push_back(value);
  };
  for (int j = 0; j < model.columns(); ++j) {
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      const int i = model.matrix.index[k];
      for (int row = first[i]; row < first[i + 1]; ++row) push(row, model.matrix.value[k]);
    }
    matrix.start.push_back(static_cast<int>(matrix.index.size()));
  }
  for (int row = 0; row < matrix.rows; ++row) {
    push(row, (wide.row_upper[row] == infinity ? 1 : -1) * weights[origin[row]]);
  }
  matrix.start.push_back(static_cast<int>(matrix.index.size()));
  wide.cost.resize(model.columns());
  wide.cost.push_back(1);
  wide.column_lower = model.column_lower;
  wide.column_lower.push_back(0);
  wide.column_upper = model.column_upper;
  wide.column_upper.push_back(infinity);
  return wide;
}

}  // namespace

std::vector<double> blocked_row(const Model& model, Watch& watch) {
  Model idle = model;
  idle.cost.assign(model.columns(), 0);
  return for_multipliers(idle, basis_of_rows(idle), watch).farkas;
}

std::vector<double> lightest_multipliers(const Model& model, std::span<const double> weights,
                                         Watch& watch) {
  std::vector<int> origin;
  const Result least = for_multipliers(widened(model, weights, origin), {}, watch);
  if (least.status != Status::optimal) return {};
  std::vector<double> y(model.rows());
  for (std::size_t row = 0; row < origin.size(); ++row) y[origin[row]] += least.row_duals[row];
  return y;
}

}  // namespace circuitlp
