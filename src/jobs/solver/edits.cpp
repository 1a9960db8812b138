#include "jobs/solver/edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string_view>

#include "base/model/huge_bounds.hpp"
#include "base/model/part.hpp"

namespace circuitlp {
namespace {

template <class Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// A model without names goes on without them, unless the new ones are named.
void append_names(std::vector<std::string>& names, int had, const std::vector<std::string>& given,
                  int added, char letter) {
  if (names.empty() && given.empty()) return;
  while (std::ssize(names) < had) names.push_back(fmt::format("{}{}", letter, names.size() + 1));
  append(names, given);
  if (!given.empty()) return;
  std::vector<std::string> taken;
  std::ranges::copy_if(names, std::back_inserter(taken),
                       [&](const std::string& name) { return name.starts_with(letter); });
  std::ranges::sort(taken);
  for (int number = had + 1; std::ssize(names) < had + added; ++number) {
    std::string name = fmt::format("{}{}", letter, number);
    if (!std::ranges::binary_search(taken, name)) names.push_back(std::move(name));
  }
}

void require_count(std::string_view what, int count, int wanted) {
  if (count == wanted) return;
  throw InputError(
      fmt::format("the new entries have {} {}, but the model has {}", count, what, wanted));
}

/// Checks the new part as a model of its own, so that a fault is told by its place in that part.
void require_valid(const Model& part, std::string_view what) {
  try {
    part.validate();
  } catch (const InputError& error) {
    throw InputError(fmt::format("among the new {}, {}", what, error.what()));
  }
}

Edited copy_of(const Model& model) {
  Edited edited{model, std::vector<int>(model.columns() + model.rows())};
  std::iota(edited.place.begin(), edited.place.end(), 0);
  return edited;
}

std::vector<int> all_but(std::span<const int> gone, int count, std::string_view what) {
  std::vector<bool> is_gone(count);
  for (const int k : gone) {
    if (k < 0 || k >= count) {
      throw InputError(fmt::format("there is no {} at index {}: the model has {}", what, k, count));
    }
    if (is_gone[k]) throw InputError(fmt::format("the {} at index {} is given twice", what, k));
    is_gone[k] = true;
  }
  std::vector<int> kept;
  for (int k = 0; k < count; ++k) {
    if (!is_gone[k]) kept.push_back(k);
  }
  return kept;
}

/// One of the vectors that an Update can change.
struct Field {
  std::string_view name;
  Update::Values Update::*changes;
  std::vector<double> Model::*values;
  double no_bound;  ///< the infinity that it may hold, or 0

  [[nodiscard]] double stored(double value) const { return no_bound == 0 ? value : opened(value); }
};

constexpr std::array<Field, 5> fields = {{
    {"cost", &Update::cost, &Model::cost, 0},
    {"column_lower", &Update::column_lower, &Model::column_lower, -infinity},
    {"column_upper", &Update::column_upper, &Model::column_upper, infinity},
    {"row_lower", &Update::row_lower, &Model::row_lower, -infinity},
    {"row_upper", &Update::row_upper, &Model::row_upper, infinity},
}};

}  // namespace

void validate(const Update& update, const Model& model) {
  for (const Field& field : fields) {
    const auto size = std::ssize(model.*field.values);
    for (const auto& [position, value] : update.*field.changes) {
      if (position < 0 || position >= size) {
        throw InputError(
            fmt::format("{} has no position {}: its size is {}", field.name, position, size));
      }
      if (const double stored = field.stored(value);
          !std::isfinite(stored) && stored != field.no_bound) {
        throw InputError(fmt::format("{}[{}] is {}{}", field.name, position, value,
                                     std::isfinite(value) ? ", which counts as infinite" : ""));
      }
    }
  }
}

void apply(const Update& update, Model& model) {
  for (const Field& field : fields) {
    for (const auto& [position, value] : update.*field.changes)
      (model.*field.values)[position] = field.stored(value);
  }
  model.sense = update.sense.value_or(model.sense);
  model.literals.clear();
}

Edited with_columns(const Model& model, const SparseMatrix& entries,
                    const std::vector<double>& cost, const std::vector<double>& lower,
                    const std::vector<double>& upper, const std::vector<std::string>& names) {
  require_count("rows", entries.rows, model.rows());
  require_valid({"",
                 model.sense,
                 cost,
                 0,
                 entries,
                 lower,
                 upper,
                 model.row_lower,
                 model.row_upper,
                 names,
                 {},
                 {}},
                "columns");
  Edited edited = copy_of(model);
  Model& grown = edited.model;
  for (int j = 1; j <= entries.columns; ++j) {
    grown.matrix.start.push_back(model.matrix.start.back() + entries.start[j]);
  }
  grown.matrix.columns += entries.columns;
  append(grown.matrix.index, entries.index);
  append(grown.matrix.value, entries.value);
  append(grown.cost, cost);
  append(grown.column_lower, lower);
  append(grown.column_upper, upper);
  open_huge_bounds(grown);
  if (!model.integer.empty()) {
    grown.integer.resize(model.columns());
    grown.integer.resize(grown.columns(), false);
  }
  append_names(grown.column_names, model.columns(), names, entries.columns, 'x');
  if (!names.empty()) grown.validate();
  for (int i = 0; i < model.rows(); ++i) edited.place[model.columns() + i] += entries.columns;
  return edited;
}

Edited with_rows(const Model& model, const SparseMatrix& entries, const std::vector<double>& lower,
                 const std::vector<double>& upper, const std::vector<std::string>& names) {
  require_count("columns", entries.columns, model.columns());
  require_valid({"",
                 model.sense,
                 model.cost,
                 0,
                 entries,
                 model.column_lower,
                 model.column_upper,
                 lower,
                 upper,
                 {},
                 names,
                 {}},
                "rows");
  Edited edited = copy_of(model);
  Model& grown = edited.model;
  SparseMatrix& matrix = grown.matrix;
  matrix.rows += entries.rows;
  matrix.index.clear();
  matrix.value.clear();
  for (int j = 0; j < model.columns(); ++j) {
    for (const auto& [part, first_row] :
         {std::pair(&model.matrix, 0), std::pair(&entries, model.rows())}) {
      for (int k = part->start[j]; k < part->start[j + 1]; ++k) {
        matrix.index.push_back(first_row + part->index[k]);
        matrix.value.push_back(part->value[k]);
      }
    }
    matrix.start[j + 1] = static_cast<int>(matrix.index.size());
  }
  append(grown.row_lower, lower);
  append(grown.row_upper, upper);
  open_huge_bounds(grown);
  append_names(grown.row_names, model.rows(), names, entries.rows, 'r');
  if (!names.empty()) grown.validate();
  return edited;
}

Edited without(const Model& model, std::span<const int> columns, std::span<const int> rows) {
  const std::vector<int> kept_columns = all_but(columns, model.columns(), "column");
  const std::vector<int> kept_rows = all_but(rows, model.rows(), "row");
  Edited edited{part_of(model, kept_columns, kept_rows),
                std::vector<int>(model.columns() + model.rows(), -1)};
  int next = 0;
  for (const int j : kept_columns) edited.place[j] = next++;
  for (const int i : kept_rows) edited.place[model.columns() + i] = next++;
  return edited;
}

}  // namespace circuitlp
