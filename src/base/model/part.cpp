#include "base/model/part.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/support/text.hpp"

#include <cmath>
#include <vector>

namespace circuitlp {

Model part_of(const Model& model, std::span<const int> columns, std::span<const int> rows) {
  Model part;
  part.name = model.name;
  part.sense = model.sense;
  part.offset = model.offset;
  std::vector<int> row_there(model.rows(), -1);
  for (const int i : rows) {
    row_there[i] = part.matrix.rows++;
    part.row_lower.push_back(model.row_lower[i]);
    part.row_upper.push_back(model.row_upper[i]);
    part.row_names.push_back(model.row_name(i));
  }
  for (const int j : columns) {
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      if (row_there[model.matrix.index[k]] < 0) continue;
      part.matrix.index.push_back(row_there[model.matrix.index[k]]);
      part.matrix.value.push_back(model.matrix.value[k]);
    }
    part.matrix.start.push_back(static_cast<int>(part.matrix.index.size()));
    ++part.matrix.columns;
    part.cost.push_back(model.cost[j]);
    part.column_lower.push_back(model.column_lower[j]);
    part.column_upper.push_back(model.column_upper[j]);
    part.column_names.push_back(model.column_name(j));
    if (!model.integer.empty()) part.integer.push_back(model.is_integer(j));
  }
  return part;
}

std::vector<double> entries_of_row(const Model& model, int row) {
  const SparseMatrix& matrix = model.matrix;
  std::vector<double> entries(model.columns());
  for (int j = 0; j < model.columns(); ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (matrix.index[k] == row) entries[j] = matrix.value[k];
    }
  }
  return entries;
}

int row_named(const Model& model, std::string_view name, std::string_view option) {
  for (int i = 0; i < model.rows(); ++i) {
    if (model.row_name(i) == name) return i;
  }
  const bool is_column = std::ranges::count(model.column_names, name) > 0;
  throw InputError(fmt::format("{} names the row {}, which the model does not have{}", option,
                               printable(name), is_column ? ": that is a column" : ""));
}

void minimise(Model& model, std::vector<double> cost) {
  model.sense = Sense::minimize;
  model.cost = std::move(cost);
  model.offset = 0;
  model.literals.clear();
}

Model recession_cone(Model model, double reach) {
  const auto recede = [](std::vector<double>& bounds, double open) {
    for (double& bound : bounds) bound = std::isfinite(bound) ? 0 : open;
  };
  recede(model.column_lower, -reach);
  recede(model.column_upper, reach);
  recede(model.row_lower, -infinity);
  recede(model.row_upper, infinity);
  return model;
}

}  // namespace circuitlp
