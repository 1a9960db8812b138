#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// What a round trip must keep: everything but the names and the order within a column.
inline auto numbers_of(const Model& model) {
  std::vector<std::tuple<int, int, double>> entries;
  for (int column = 0; column < model.columns(); ++column) {
    for (int entry = model.matrix.start[column]; entry < model.matrix.start[column + 1]; ++entry) {
      entries.emplace_back(column, model.matrix.index[entry], model.matrix.value[entry]);
    }
  }
  std::sort(entries.begin(), entries.end());
  return std::tuple(model.sense, model.cost, model.offset, entries, model.column_lower,
                    model.column_upper, model.row_lower, model.row_upper);
}

}  // namespace circuitlp
