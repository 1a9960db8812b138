#include "base/model/edited_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>
#include <string_view>
#include <utility>

#include "base/model/huge_bounds.hpp"
#include "base/model/part.hpp"
#include "base/model/validation.hpp"
#include "base/support/text.hpp"

namespace circuitlp {
namespace {

template <class Item>
void move_to_end(std::vector<Item>& items, std::vector<Item>& more) {
  items.insert(items.end(), std::make_move_iterator(more.begin()),
               std::make_move_iterator(more.end()));
  more.clear();
}

const char* plural(bool is_rows) { return is_rows ? "rows" : "columns"; }

/// A fault is told by its place among the new rows or columns.
template <class Check>
void among_the_new(bool is_rows, Check check) {
  try {
    check();
  } catch (const InputError& error) {
    throw InputError(fmt::format("among the new {}, {}", plural(is_rows), error.what()));
  }
}

/// The addition as a model of its own, without its entries.
Model vectors_of(const Addition& addition) {
  Model part;
  if (addition.is_rows) {
    part.matrix.rows = addition.count;
    part.row_lower = addition.lower;
    part.row_upper = addition.upper;
    part.row_names = addition.names;
  } else {
    part.matrix.columns = addition.count;
    part.matrix.start.resize(addition.count + 1);
    part.cost = addition.cost;
    part.column_lower = addition.lower;
    part.column_upper = addition.upper;
    part.column_names = addition.names;
  }
  return part;
}

/// One of the vectors that an Update can change.
struct Field {
  std::string_view name;
  Update::Values Update::*changes;
  std::vector<double> Model::*values;
  bool is_rows;
  double no_bound;  ///< the infinity that it may hold, or 0

  [[nodiscard]] double stored(double value) const { return no_bound == 0 ? value : opened(value); }
};

constexpr std::array<Field, 5> fields = {{
    {"cost", &Update::cost, &Model::cost, false, 0},
    {"column_lower", &Update::column_lower, &Model::column_lower, false, -infinity},
    {"column_upper", &Update::column_upper, &Model::column_upper, false, infinity},
    {"row_lower", &Update::row_lower, &Model::row_lower, true, -infinity},
    {"row_upper", &Update::row_upper, &Model::row_upper, true, infinity},
}};

/// Leaves in each of these columns the last entry of each row, unless it is 0, in the order of the
/// rows.
void keep_last_entries(SparseMatrix& matrix, std::span<const int> columns) {
  std::vector<bool> is_chosen(matrix.columns);
  for (const int j : columns) is_chosen[j] = true;
  int size = 0;
  const auto keep = [&](int row, double value) {
    matrix.index[size] = row;
    matrix.value[size++] = value;
  };
  for (int j = 0; j < matrix.columns; ++j) {
    std::map<int, double> last;
    for (int k = std::exchange(matrix.start[j], size); k < matrix.start[j + 1]; ++k) {
      if (is_chosen[j]) {
        last[matrix.index[k]] = matrix.value[k];
      } else {
        keep(matrix.index[k], matrix.value[k]);
      }
    }
    for (const auto& [row, value] : last) {
      if (value != 0) keep(row, value);
    }
  }
  matrix.start.back() = size;
  matrix.index.resize(size);
  matrix.value.resize(size);
}

}  // namespace

std::vector<double> Renumbering::moved(std::span<const double> x, const Model& merged) const {
  std::vector<double> there;
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (place[j] >= 0) there.push_back(x[j]);
  }
  for (auto j = std::ssize(there); j < merged.columns(); ++j) {
    there.push_back(std::min(std::max(0.0, merged.column_lower[j]), merged.column_upper[j]));
  }
  return there;
}

Guess Renumbering::moved(const Guess& guess, const Model& merged) const {
  Guess there(moved(std::span(guess.x), merged));
  if (guess.basis.empty()) return there;
  there.basis.assign(merged.columns(), BasisStatus::between);
  there.basis.resize(merged.columns() + merged.rows(), BasisStatus::basic);
  for (std::size_t j = 0; j < guess.basis.size(); ++j) {
    if (place[j] >= 0) there.basis[place[j]] = guess.basis[j];
  }
  return there;
}

std::vector<double> Renumbering::by_variable(std::span<const double> values, const Model& merged,
                                             double of_new) const {
  std::vector<double> there(merged.columns() + merged.rows(), of_new);
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (place[j] >= 0) there[place[j]] = values[j];
  }
  return there;
}

int EditedModel::Axis::slot(int position) const {
  // Before the slot gone[k] there are gone[k] - k that are left.
  const auto later = std::ranges::partition_point(
      gone, [&](const int& slot) { return slot - (&slot - gone.data()) <= position; });
  return position + static_cast<int>(later - gone.begin());
}

std::vector<int> EditedModel::Axis::kept() const {
  std::vector<int> left(size());
  for (int position = 0; position < size(); ++position) left[position] = slot(position);
  return left;
}

EditedModel::EditedModel(Model model) : model_(std::move(model)) {
  model_.validate();
  open_huge_bounds(model_);
  columns_.slots = columns_.merged = model_.columns();
  rows_.slots = rows_.merged = model_.rows();
}

template <class Item>
Item& EditedModel::at(std::vector<Item> Model::*items, const Axis& axis, int slot) {
  return slot < axis.merged ? (model_.*items)[slot] : (added_.*items)[slot - axis.merged];
}

void EditedModel::require_valid(const Update& update) const {
  for (const Field& field : fields) {
    const int size = field.is_rows ? rows() : columns();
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
  for (const auto& [i, j, value] : update.matrix) {
    if (i < 0 || i >= rows() || j < 0 || j >= columns()) {
      throw InputError(fmt::format("matrix has no position ({}, {}): its size is {} by {}", i, j,
                                   rows(), columns()));
    }
    if (!std::isfinite(value)) throw InputError(fmt::format("matrix[{}, {}] is {}", i, j, value));
  }
}

void EditedModel::update(const Update& update) {
  require_valid(update);
  for (const Field& field : fields) {
    const Axis& axis = field.is_rows ? rows_ : columns_;
    for (const auto& [position, value] : update.*field.changes) {
      at(field.values, axis, axis.slot(position)) = field.stored(value);
    }
  }
  for (const auto& [i, j, value] : update.matrix) {
    entries_.push_back({rows_.slot(i), columns_.slot(j), value});
    rewritten_.push_back(columns_.slot(j));
    has_edits_ = true;
  }
  model_.sense = update.sense.value_or(model_.sense);
  model_.literals.clear();
}

bool EditedModel::is_named(const Axis& axis) const {
  return !(model_.*axis.names).empty() || !(added_.*axis.names).empty();
}

std::string EditedModel::name_at(const Axis& axis, int slot) {
  return is_named(axis) ? at(axis.names, axis, slot) : fmt::format("{}{}", axis.letter, slot + 1);
}

std::unordered_set<std::string>& EditedModel::taken_names(Axis& axis) {
  if (axis.taken) return *axis.taken;
  std::unordered_set<std::string> taken(axis.size());
  for (const int slot : axis.kept()) taken.insert(name_at(axis, slot));
  return axis.taken.emplace(std::move(taken));
}

void EditedModel::spell_out_names(const Axis& axis) {
  if (is_named(axis)) return;
  for (int slot = 0; slot < axis.slots; ++slot) {
    Model& owner = slot < axis.merged ? model_ : added_;
    (owner.*axis.names).push_back(fmt::format("{}{}", axis.letter, slot + 1));
  }
}

/// A model without names goes on without them, unless the new ones are named.
void EditedModel::add_names(Axis& axis, std::vector<std::string> names, int count) {
  if (names.empty() && !is_named(axis)) return axis.taken.reset();
  spell_out_names(axis);
  std::unordered_set<std::string>& taken = taken_names(axis);
  for (int number = axis.size() + 1; std::ssize(names) < count; ++number) {
    std::string name = fmt::format("{}{}", axis.letter, number);
    if (!taken.contains(name)) names.push_back(std::move(name));
  }
  taken.insert(names.begin(), names.end());
  move_to_end(added_.*axis.names, names);
}

std::vector<SparseMatrix::Entry> EditedModel::entries_of(const SparseMatrix& matrix,
                                                         bool is_rows) const {
  const int across = is_rows ? matrix.columns : matrix.rows;
  if (const int wanted = is_rows ? columns() : rows(); across != wanted) {
    throw InputError(fmt::format("the new entries have {} {}, but the model has {}", across,
                                 plural(!is_rows), wanted));
  }
  among_the_new(is_rows, [&] { validate_structure("the matrix", matrix); });
  std::vector<SparseMatrix::Entry> entries;
  append_entries(matrix, 0, entries);
  return entries;
}

void EditedModel::require_valid(const Addition& addition) {
  const bool is_rows = addition.is_rows;
  among_the_new(is_rows, [&] {
    const Model part = vectors_of(addition);
    part.validate();
    const int height = is_rows ? addition.count : rows();
    const int width = is_rows ? columns() : addition.count;
    for (const auto& [i, j, value] : addition.entries) {
      if (i < 0 || i >= height || j < 0 || j >= width) {
        throw InputError(
            fmt::format("the entry at ({}, {}) is outside a {} by {} matrix", i, j, height, width));
      }
      if (std::isfinite(value)) continue;
      const std::string column =
          is_rows ? name_at(columns_, columns_.slot(j)) : part.column_name(j);
      const std::string row = is_rows ? part.row_name(i) : name_at(rows_, rows_.slot(i));
      throw InputError(fmt::format("the coefficient of column {} in row {} is {}",
                                   printable(column), printable(row), value));
    }
  });
  for (const std::string& name : addition.names) {
    if (!taken_names(is_rows ? rows_ : columns_).contains(name)) continue;
    throw InputError(fmt::format("two {} are named {}", plural(is_rows), printable(name)));
  }
}

void EditedModel::add(Addition addition) {
  require_valid(addition);
  const bool is_rows = addition.is_rows;
  Axis& axis = is_rows ? rows_ : columns_;
  for (const auto& [i, j, value] : addition.entries) {
    entries_.push_back({is_rows ? rows_.slots + i : rows_.slot(i),
                        is_rows ? columns_.slot(j) : columns_.slots + j, value});
  }
  if (!is_rows) move_to_end(added_.cost, addition.cost);
  move_to_end(is_rows ? added_.row_lower : added_.column_lower, addition.lower);
  move_to_end(is_rows ? added_.row_upper : added_.column_upper, addition.upper);
  add_names(axis, std::move(addition.names), addition.count);
  axis.slots += addition.count;
  has_edits_ = true;
}

void EditedModel::remove(bool is_rows, std::span<const int> positions) {
  Axis& axis = is_rows ? rows_ : columns_;
  const char* kind = is_rows ? "row" : "column";
  std::unordered_set<int> seen;
  std::vector<int> slots;
  for (const int k : positions) {
    if (k < 0 || k >= axis.size()) {
      throw InputError(
          fmt::format("there is no {} at index {}: the model has {}", kind, k, axis.size()));
    }
    if (!seen.insert(k).second) {
      throw InputError(fmt::format("the {} at index {} is given twice", kind, k));
    }
    slots.push_back(axis.slot(k));
  }
  // Those that are left keep their names, which their positions will no longer tell.
  spell_out_names(columns_);
  spell_out_names(rows_);
  if (axis.taken) {
    for (const int slot : slots) axis.taken->erase(name_at(axis, slot));
  }
  std::ranges::sort(slots);
  const auto first_new = axis.gone.insert(axis.gone.end(), slots.begin(), slots.end());
  std::inplace_merge(axis.gone.begin(), first_new, axis.gone.end());
  has_edits_ = true;
}

/// In each column the added entries follow the others, in the order in which they came.
void EditedModel::merge_entries() {
  const SparseMatrix old = std::move(model_.matrix);
  SparseMatrix& matrix = model_.matrix;
  matrix = {rows_.slots, columns_.slots, std::vector<int>(columns_.slots + 1), {}, {}};
  for (int j = 0; j < old.columns; ++j) matrix.start[j + 1] = old.start[j + 1] - old.start[j];
  for (const SparseMatrix::Entry& entry : entries_) ++matrix.start[entry.column + 1];
  std::partial_sum(matrix.start.begin(), matrix.start.end(), matrix.start.begin());
  matrix.index.resize(matrix.start.back());
  matrix.value.resize(matrix.start.back());
  std::vector<int> next = matrix.start;
  const auto put = [&](int row, int column, double value) {
    matrix.index[next[column]] = row;
    matrix.value[next[column]++] = value;
  };
  for (int j = 0; j < old.columns; ++j) {
    for (int k = old.start[j]; k < old.start[j + 1]; ++k) put(old.index[k], j, old.value[k]);
  }
  for (const auto& [row, column, value] : std::exchange(entries_, {})) put(row, column, value);
  if (!rewritten_.empty()) keep_last_entries(matrix, std::exchange(rewritten_, {}));
}

std::optional<Renumbering> EditedModel::merge() {
  if (!std::exchange(has_edits_, false)) return std::nullopt;
  merge_entries();
  open_huge_bounds(added_);
  for (const Field& field : fields) move_to_end(model_.*field.values, added_.*field.values);
  move_to_end(model_.column_names, added_.column_names);
  move_to_end(model_.row_names, added_.row_names);
  if (!model_.integer.empty()) {
    model_.integer.resize(columns_.merged);
    model_.integer.resize(columns_.slots, false);
  }
  model_.literals.clear();

  const std::vector<int> kept_columns = columns_.kept();
  const std::vector<int> kept_rows = rows_.kept();
  if (!columns_.gone.empty() || !rows_.gone.empty()) {
    model_ = part_of(model_, kept_columns, kept_rows);
  }
  Renumbering moves{columns_.merged, std::vector<int>(columns_.merged + rows_.merged, -1)};
  for (int j = 0; j < columns() && kept_columns[j] < columns_.merged; ++j) {
    moves.place[kept_columns[j]] = j;
  }
  for (int i = 0; i < rows() && kept_rows[i] < rows_.merged; ++i) {
    moves.place[columns_.merged + kept_rows[i]] = columns() + i;
  }
  for (Axis* axis : {&columns_, &rows_}) {
    axis->slots = axis->merged = axis->size();
    axis->gone.clear();
  }
  return moves;
}

void EditedModel::replace(std::initializer_list<Replacement> vectors) {
  const auto swap = [&] {
    for (const auto& [field, values] : vectors) (model_.*field).swap(*values);
  };
  swap();
  try {
    validate_vectors(model_);
  } catch (const InputError&) {
    swap();
    throw;
  }
  model_.literals.clear();
  open_huge_bounds(model_);
}

}  // namespace circuitlp
