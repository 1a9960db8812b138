#include "walk/directions/chosen_norm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "base/linalg/balance.hpp"
#include "base/model/stacked.hpp"
#include "base/support/text.hpp"

namespace circuitlp {
namespace {

/// The oracle keeps a copy of each weight in single precision.
constexpr double least_weight = 1e-30;
constexpr double most_weight = 1e30;
/// With light rows the oracle spends fewer pivots on those that are not tight. On Netlib this takes
/// 4% fewer than 1 / 64.
constexpr double balanced_row_weight = 1.0 / 1024;

std::string column_or_row(const Model& model, int j) {
  return j < model.columns() ? "column " + printable(model.column_name(j))
                             : "row " + printable(model.row_name(j - model.columns()));
}

/// The costs count as one more row, which ties the parts of the model together and sets the size of
/// all the weights. Fixed columns and free rows, which no direction has to heed, have no say.
///
/// A weight also goes with the square of its column's number of entries, which no unit changes.
/// Circuits then avoid long columns, and a walk takes an eighth fewer pivots.
std::vector<double> balanced_weights(const Model& model) {
  const int objective = model.rows();
  Columns entries;
  entries.rows = model.rows() + 1;
  const SparseMatrix& matrix = model.matrix;
  for (int j = 0; j < model.columns(); ++j) {
    if (model.column_lower[j] != model.column_upper[j]) {
      for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
        const int i = matrix.index[k];
        if (model.row_lower[i] == -infinity && model.row_upper[i] == infinity) continue;
        entries.terms.push_back({i, matrix.value[k]});
      }
      entries.terms.push_back({objective, model.cost[j]});
    }
    entries.close_column();
  }
  Scales scales = least_squares_scales(entries);
  even_out_lengths(entries, objective, scales);

  std::vector<double> weights = Norm(model, balanced_row_weight).weights();
  for (int j = 0; j < std::ssize(weights); ++j) {
    if (weights[j] == 0) continue;
    const auto length = static_cast<double>(j < model.columns() ? entries[j].size() : 1);
    const double per_unit =
        length * length *
        (j < model.columns() ? 1 / scales.column[j] : scales.row[j - model.columns()]);
    weights[j] =
        std::clamp(weights[j] * (per_unit / scales.row[objective]), least_weight, most_weight);
  }
  return weights;
}

}  // namespace

std::vector<double> given_weights(std::vector<double> values, const std::vector<bool>& given) {
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (!given[j]) values[j] = std::nan("");
  }
  return values;
}

void validate_weights(const Model& model, const Options& options) {
  const std::vector<double>& own = options.own_weights;
  if (!own.empty() && std::ssize(own) != model.columns() + model.rows()) {
    throw InputError(fmt::format("there are {} weights, but the model has {} columns and rows",
                                 own.size(), model.columns() + model.rows()));
  }
  for (int j = 0; j < std::ssize(own); ++j) {
    if (std::isnan(own[j]) || (own[j] >= least_weight && own[j] <= most_weight)) continue;
    throw InputError(fmt::format(
        "the weight of {} is {}, but must be {}", column_or_row(model, j), own[j],
        own[j] > 0 ? fmt::format("from {} to {}", least_weight, most_weight) : "positive"));
  }
}

Norm norm_for(const Model& model, const Options& options) {
  validate_weights(model, options);
  std::vector<double> weights =
      options.weights == WalkWeights::balanced ? balanced_weights(model) : Norm(model).weights();
  const Stacked stacked(model);
  for (int j = 0; j < std::ssize(options.own_weights); ++j) {
    const bool can_move = stacked.lower(j) != stacked.upper(j);
    if (can_move && !std::isnan(options.own_weights[j])) weights[j] = options.own_weights[j];
  }
  for (int j = model.columns(); j < stacked.size(); ++j) weights[j] *= options.row_weight;
  return Norm(std::move(weights));
}

void note_norm(const Model& model, const Options& options, const Norm* known, Result& result) {
  result.row_weight = options.row_weight;
  if (options.weights == WalkWeights::paper && options.own_weights.empty()) return;
  result.weights = known != nullptr ? known->weights() : norm_for(model, options).weights();
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size() && result.steps > 0; ++j) {
    if (result.weights[j] == 0 || stacked.weight(j) > 0) continue;
    result.warnings.push_back(
        fmt::format("{} has a weight but no bound, so the steps need not be circuits",
                    column_or_row(model, j)));
    return;
  }
}

}  // namespace circuitlp
