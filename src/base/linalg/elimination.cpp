#include "base/linalg/elimination.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

/// Rows and columns to look at before settling for the best pivot seen.
constexpr int search_limit = 4;
/// Dense elimination takes over at this size and three fifths full. Any earlier, and its extra fill
/// costs the solves more than it saves.
constexpr int least_dense_rows = 8;

/// Nonzeros touched between looks at the clock: some tens of milliseconds.
constexpr std::int64_t poll_interval = 20'000'000;
/// A column with this many entries is searched through a map, and at most this many columns are.
constexpr int long_column = 64;
constexpr int most_maps = 256;
/// A row with this many entries is not searched for each column that it loses. It keeps them in its
/// pattern until that is read.
constexpr int long_row = 512;

std::size_t pool_size(const Columns& columns) {
  return 8 * static_cast<std::size_t>(columns.nonzeros()) + 1024;
}

Term* find_row(std::span<Term> terms, int row) {
  Term* term = terms.data();
  while (term->index != row) ++term;
  return term;
}

void erase_column(ListPool<int>& pattern, int row, int column) {
  int* item = pattern[row].data();
  while (*item != column) ++item;
  pattern.erase(row, item);
}

void erase_pivoted(ListPool<int>& pattern, int row, int count, std::span<const int> column_count) {
  for (int k = 0; pattern.size(row) > count;) {
    if (column_count[pattern[row][k]] < 0) {
      pattern.erase(row, &pattern[row][k]);
    } else {
      ++k;
    }
  }
}

}  // namespace

void Elimination::Buckets::clear(int largest_count) {
  std::fill_n(first_.begin(), largest_count + 1, -1);
}

void Elimination::Buckets::insert(int item, int count) {
  const int old_first = first_[count];
  next_[item] = old_first;
  previous_[item] = -1 - count;
  if (old_first >= 0) previous_[old_first] = item;
  first_[count] = item;
}

void Elimination::Buckets::remove(int item) {
  const int before = previous_[item];
  const int after = next_[item];
  (before >= 0 ? next_[before] : first_[-1 - before]) = after;
  if (after >= 0) previous_[after] = before;
}

Elimination::Elimination(const Columns& columns)
    : columns_(columns),
      slot_of_row_(columns.rows),
      given_start_(columns.structurals() + 1),
      column_of_slot_(columns.rows),
      column_count_(columns.structurals()),
      row_count_(columns.rows),
      queue_(columns.variables() + 1),
      pattern_(columns.rows, pool_size(columns)),
      active_(columns.structurals(), pool_size(columns)),
      eliminated_(columns.structurals(), pool_size(columns)),
      largest_(columns.structurals()),
      map_of_(columns.structurals()),
      factor_(columns.rows),
      seen_(columns.rows),
      dense_(pool_size(columns)),
      multipliers_(columns.rows),
      row_buckets_(columns.variables()),
      column_buckets_(columns.variables()) {
  given_start_[0] = 0;
  given_.reserve(columns.nonzeros());
  pivots_.reserve(columns.rows);
  structurals_.reserve(columns.rows);
  dense_rows_.reserve(columns.rows);
}

void Elimination::run(std::span<const int> variables, double threshold) {
  const int first_logical = columns_.structurals();
  const auto take_logical = [&](int row) {
    slot_of_row_[row] = static_cast<int>(pivots_.size());
    pivots_.push_back({row, first_logical + row, -1});
  };
  pivots_.clear();
  structurals_.clear();
  std::ranges::fill(slot_of_row_, -1);
  work_ = 6 * static_cast<std::int64_t>(columns_.rows);
  next_poll_ = work_ + poll_interval;
  for (const int variable : variables) {
    if (variable >= first_logical) {
      take_logical(variable - first_logical);
    } else {
      structurals_.push_back(variable);
    }
  }
  build_pattern();
  take_column_singletons();
  take_row_singletons();

  nucleus_begin_ = static_cast<int>(pivots_.size());
  const int size = std::max(columns_.rows, static_cast<int>(variables.size())) - nucleus_begin_;
  for (int left = load_nucleus(size); left > 0 && !should_give_up(); --left) {
    const std::int64_t rows_left = columns_.rows - std::ssize(pivots_);
    if (rows_left >= least_dense_rows && 5 * active_entries_ >= 3 * rows_left * left) {
      finish_densely(size);
      break;
    }
    Choice pivot = choose_pivot(size, threshold);
    if (pivot.row < 0 && maps_ > 0) {
      std::fill_n(largest_.begin(), structurals_.size(), -1);
      pivot = choose_pivot(size, threshold);
    }
    if (pivot.row < 0) break;
    eliminate(pivot);
  }
  for (int row = 0; std::ssize(pivots_) < columns_.rows; ++row) {
    if (slot_of_row_[row] < 0) take_logical(row);
  }
}

bool Elimination::should_give_up() {
  if (work_ < next_poll_ || watch_ == nullptr) return false;
  next_poll_ = work_ + poll_interval;
  return watch_->should_give_up();
}

void Elimination::record(int row, int column, double value) {
  slot_of_row_[row] = static_cast<int>(pivots_.size());
  column_of_slot_[pivots_.size()] = column;
  column_count_[column] = row_count_[row] = -1;
  pivots_.push_back({row, structurals_[column], value});
}

void Elimination::build_pattern() {
  std::fill(row_count_.begin(), row_count_.end(), 0);
  std::size_t used = 0;
  for (int column = 0; column < std::ssize(structurals_); ++column) {
    used += columns_[structurals_[column]].size();
    given_start_[column + 1] = static_cast<int>(used);
  }
  given_.resize(used);
  Term* out = given_.data();
  for (const int variable : structurals_) {
    for (const Term& term : columns_[variable]) {
      *out++ = term;
      ++row_count_[term.index];
    }
  }
  pattern_.lay_out(row_count_);
  for (int column = 0; column < std::ssize(structurals_); ++column) {
    int count = 0;
    for (const Term& term : given(column)) {
      pattern_.place(term.index, column);
      count += slot_of_row_[term.index] < 0 ? 1 : 0;
    }
    column_count_[column] = count;
  }
  work_ += 6 * std::ssize(given_) + 10 * std::ssize(structurals_);
  for (int row = 0; row < columns_.rows; ++row)
    row_count_[row] = slot_of_row_[row] < 0 ? pattern_.size(row) : -1;
}

/// Depth first, so that a subtree of a network's basis gets adjacent slots, and shares cache lines.
void Elimination::take_column_singletons() {
  int* queue = queue_.data();
  std::size_t end = 0;
  for (int column = 0; column < std::ssize(structurals_); ++column) {
    append_if(column_count_[column] == 1, queue, end, column);
  }
  while (end != 0) {
    const int column = queue[--end];
    if (column_count_[column] != 1) continue;
    const Term* pivot = given(column).data();
    while (slot_of_row_[pivot->index] >= 0) ++pivot;
    if (std::abs(pivot->value) < tolerance::singular) continue;
    for (const int other : pattern_[pivot->index]) {
      append_if(--column_count_[other] == 1, queue, end, other);
    }
    record(pivot->index, column, pivot->value);
  }
}

void Elimination::take_row_singletons() {
  int* queue = queue_.data();
  std::size_t end = 0;
  for (int row = 0; row < columns_.rows; ++row) append_if(row_count_[row] == 1, queue, end, row);
  for (std::size_t next = 0; next != end; ++next) {
    const int row = queue[next];
    if (row_count_[row] != 1) continue;
    const int* column = pattern_[row].data();
    while (column_count_[*column] < 0) ++column;
    const std::span<const Term> terms = given(*column);
    const double value = std::ranges::find(terms, row, &Term::index)->value;
    if (std::abs(value) < tolerance::singular) continue;
    record(row, *column, value);
    for (const Term& term : terms) append_if(--row_count_[term.index] == 1, queue, end, term.index);
  }
}

/// Returns the number of columns in the nucleus.
int Elimination::load_nucleus(int largest_count) {
  if (nucleus_begin_ == columns_.rows || structurals_.empty()) return 0;
  row_buckets_.clear(largest_count);
  column_buckets_.clear(largest_count);
  pattern_.reset();
  active_.reset();
  eliminated_.reset();
  std::ranges::fill(seen_, 0);
  updates_ = 0;
  maps_ = 0;
  active_entries_ = 0;
  for (int row = 0; row < columns_.rows; ++row) {
    if (slot_of_row_[row] >= 0) continue;
    pattern_.open(row, row_count_[row] + 4);
    row_buckets_.insert(row, row_count_[row]);
  }
  int loaded = 0;
  for (int column = 0; column < std::ssize(structurals_); ++column) {
    if (column_count_[column] < 0) continue;
    active_.open(column, column_count_[column] + 4);
    eliminated_.open(column, column_count_[column]);
    for (const Term& term : given(column)) {
      active_.place_if(slot_of_row_[term.index] < 0, column, term);
    }
    for (const Term& term : active_[column]) pattern_.place(term.index, column);
    largest_[column] = -1;
    map_of_[column] = -1;
    column_buckets_.insert(column, active_.size(column));
    active_entries_ += active_.size(column);
    ++loaded;
  }
  return loaded;
}

double Elimination::largest_in(int column) {
  if (largest_[column] < 0) {
    double largest = 0;
    for (const Term& term : active_[column]) largest = std::max(largest, std::abs(term.value));
    largest_[column] = largest;
  }
  return largest_[column];
}

Elimination::Choice Elimination::choose_pivot(int largest_count, double threshold) {
  Choice best;
  std::int64_t least_fill = std::numeric_limits<std::int64_t>::max();
  int searched = 0;
  int fruitless = 0;
  const auto least_pivot = [&](int column) {
    return std::max(threshold * largest_in(column), tolerance::singular);
  };
  for (int count = 1; count <= largest_count; ++count) {
    const std::int64_t others = count - 1;
    const auto settled = [&] {
      return best.row >= 0 && (++searched >= search_limit || least_fill <= others * others);
    };
    // Lines that offer no pivot are put aside, or each search would visit them again.
    for (int column = column_buckets_.first(count), next = 0; column >= 0; column = next) {
      next = column_buckets_.next(column);
      const double least = least_pivot(column);
      if (largest_[column] < least) column_buckets_.put_aside(column);
      for (const Term& term : active_[column]) {
        const std::int64_t fill = others * (row_count_[term.index] - 1);
        if (fill < least_fill && std::abs(term.value) >= least) {
          least_fill = fill;
          best = {term.index, column};
        }
      }
      if (settled()) return best;
    }
    for (int row = row_buckets_.first(count), next = 0; row >= 0; row = next) {
      next = row_buckets_.next(row);
      erase_pivoted(pattern_, row, count, column_count_);
      for (const int column : pattern_[row]) {
        const std::int64_t fill = others * (active_.size(column) - 1);
        if (fill < least_fill && std::abs(find(column, row)->value) >= least_pivot(column)) {
          least_fill = fill;
          best = {row, column};
        }
      }
      if (best.row < 0 && ++fruitless > search_limit) row_buckets_.put_aside(row);
      if (settled()) return best;
    }
  }
  return best;
}

/// Leaves the pivot column's multipliers, a column of L, in active_.
void Elimination::eliminate(Choice pivot) {
  Term* entry = find(pivot.column, pivot.row);
  const double value = entry->value;
  active_.erase(pivot.column, entry);
  erase_pivoted(pattern_, pivot.row, row_count_[pivot.row], column_count_);
  erase_column(pattern_, pivot.row, pivot.column);
  row_buckets_.remove(pivot.row);
  column_buckets_.remove(pivot.column);
  record(pivot.row, pivot.column, value);

  for (Term& term : active_[pivot.column]) {
    term.value /= value;
    factor_[term.index] = term.value;
    if (row_count_[term.index]-- < long_row) erase_column(pattern_, term.index, pivot.column);
    row_buckets_.remove(term.index);
  }
  multipliers_.assign(active_[pivot.column]);
  active_entries_ -= 1 + multipliers_.size() + pattern_.size(pivot.row);
  // Fill can move the lists, so the pivot row is read by position.
  for (int k = 0; k < pattern_.size(pivot.row); ++k) {
    const int column = pattern_[pivot.row][k];
    if (is_mapped(column)) {
      update_mapped_column(column, pivot.row);
    } else {
      update_column(column, pivot.row);
    }
    column_buckets_.remove(column);
    column_buckets_.insert(column, active_.size(column));
  }
  for (const Term& term : multipliers_) {
    factor_[term.index] = 0;
    row_buckets_.insert(term.index, row_count_[term.index]);
  }
  work_ += 60 + 15 * multipliers_.size();
}

Term* Elimination::find(int column, int row) {
  if (map_of_[column] < 0) return find_row(active_[column], row);
  return &active_[column][places(column)[row]];
}

/// Whether a long column that few rows change has a map, which it is given if need be.
bool Elimination::is_mapped(int column) {
  const int size = active_.size(column);
  if (size < 4 * multipliers_.size()) map_of_[column] = -1;
  if (map_of_[column] >= 0) return true;
  if (size < long_column + 8 * multipliers_.size() || maps_ == most_maps) return false;
  map_of_[column] = maps_++;
  places_.resize(std::max(places_.size(), static_cast<std::size_t>(maps_) * columns_.rows));
  int* place = places(column);
  std::fill_n(place, columns_.rows, -1);
  for (int k = 0; k < size; ++k) place[active_[column][k].index] = k;
  work_ += size + columns_.rows / 8;
  return true;
}

/// Touches only the entries that change. The column's largest may then be overstated.
void Elimination::update_mapped_column(int column, int pivot_row) {
  int* place = places(column);
  Term* entry = find(column, pivot_row);
  const double above = entry->value;
  place[active_[column].back().index] = place[pivot_row];
  active_.erase(column, entry);
  work_ += 20 + 2 * multipliers_.size();
  if (std::abs(above) <= tolerance::drop) return;
  eliminated_.append(column, {pivot_row, above});
  double largest = 0;
  for (const auto [row, multiplier] : multipliers_) {
    if (place[row] < 0) {
      if (std::abs(multiplier) <= tolerance::drop) continue;
      place[row] = active_.size(column);
      active_.append(column, {row, 0});
      pattern_.append(row, column);
      ++row_count_[row];
      ++active_entries_;
    }
    double& value = active_[column][place[row]].value;
    value -= above * multiplier;
    largest = std::max(largest, std::abs(value));
  }
  const bool is_known = largest_[column] > std::abs(above) && active_.size(column) > long_column;
  largest_[column] = is_known ? std::max(largest_[column], largest) : -1;
}

void Elimination::update_column(int column, int pivot_row) {
  Term* entry = find_row(active_[column], pivot_row);
  const double above = entry->value;
  active_.erase(column, entry);
  work_ += 20 + active_.size(column) + multipliers_.size();
  if (std::abs(above) > tolerance::drop) {
    eliminated_.append(column, {pivot_row, above});
    const int update = ++updates_;
    for (Term& term : active_[column]) {
      term.value -= above * factor_[term.index];
      seen_[term.index] = update;
    }
    for (const Term& term : multipliers_) {
      if (seen_[term.index] == update || std::abs(term.value) <= tolerance::drop) continue;
      active_.append(column, {term.index, -above * term.value});
      pattern_.append(term.index, column);
      ++row_count_[term.index];
      ++active_entries_;
    }
  }
  largest_[column] = -1;
}

void Elimination::write_factors(ListPool<Link>& lower, ListPool<Link>& upper) const {
  lower.reset();
  upper.reset();
  const int first_logical = columns_.structurals();
  const int* slot_of_row = slot_of_row_.data();
  for (int slot = 0; slot < columns_.rows; ++slot) {
    const Pivot& pivot = pivots_[slot];
    if (pivot.variable >= first_logical) {
      lower.open(slot, 0);
      upper.open(slot, 0);
      continue;
    }
    const std::span<const Term> terms = given(column_of_slot_[slot]);
    const double inverse = 1 / pivot.value;
    // Each link is written, and then kept or not, so that no branch depends on its row.
    Link* below = lower.draft(columns_.rows);
    Link* above = upper.draft(columns_.rows);
    const int first_below = slot < nucleus_begin_ ? slot + 1 : columns_.rows;
    const int end_above = std::min(slot, nucleus_begin_);
    for (const Term& term : terms) {
      const int at = slot_of_row[term.index];
      *below = *above = {at, slot, term.value * inverse};
      below += at >= first_below ? 1 : 0;
      above += at < end_above ? 1 : 0;
    }
    if (slot >= nucleus_begin_) {
      const int column = column_of_slot_[slot];
      for (const Term& term : eliminated_[column]) {
        *above++ = {slot_of_row[term.index], slot, term.value * inverse};
      }
      for (const Term& term : active_[column]) {
        *below = {slot_of_row[term.index], slot, term.value};
        below += std::abs(term.value) > tolerance::drop ? 1 : 0;
      }
    }
    lower.close(slot, below);
    upper.close(slot, above);
  }
}

}  // namespace circuitlp
