#include "base/rational/modular.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

namespace circuitlp::exact {

static_assert(sizeof(unsigned long) == sizeof(Residue), "GMP takes a residue as unsigned long");

Field::Field(int attempt) : prime_(4'137'592'860'471'935'297) {
  for (int k = 0; k < attempt; ++k) {
    Integer next = prime_;
    mpz_nextprime(next.get_mpz_t(), next.get_mpz_t());
    prime_ = next.get_ui();
  }
  inverse_ = prime_;  // right in three bits, which each of Newton's steps doubles
  for (int k = 0; k < 5; ++k) inverse_ *= 2 - prime_ * inverse_;
  one_ = -prime_ % prime_;
  square_ = static_cast<Residue>(static_cast<__uint128_t>(one_) * one_ % prime_);
}

Residue Field::reciprocal(Residue factor) const {
  if (factor == one_ || factor == prime_ - one_) return factor;
  Residue result = one_;
  for (Residue exponent = prime_ - 2; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0) result = times(result, factor);
    factor = times(factor, factor);
  }
  return result;
}

/// The part of the matrix that is left to eliminate. Every pivot is as good as any other, so they
/// are chosen for sparsity alone: a row with one entry, or the shortest column's shortest row.
class ModularLu::Elimination {
 public:
  Elimination(const IntegerMatrix& matrix, int preferred, const Field& field)
      : field_(field),
        preferred_(preferred),
        rows_(matrix.rows),
        columns_(matrix.columns.size()),
        place_(matrix.columns.size(), -1) {
    for (int column = 0; column < std::ssize(columns_); ++column) {
      for (const auto& [row, value] : *matrix.columns[column]) {
        const Residue residue = field.residue(value);
        if (residue == 0) continue;
        rows_[row].push_back({column, field.factor(residue)});
        columns_[column].push_back(row);
      }
      enqueue(column);
    }
    for (int row = 0; row < matrix.rows; ++row) {
      if (rows_[row].size() == 1) singletons_.push_back(row);
    }
  }

  std::optional<Pivot> next() {
    while (!queue_.empty() && queue_.top() != key(queue_.top().second)) queue_.pop();
    if (queue_.empty()) return {};
    const int shortest = queue_.top().second;
    while (!singletons_.empty()) {
      const int row = singletons_.back();
      singletons_.pop_back();
      if (rows_[row].size() != 1) continue;
      const int column = rows_[row][0].index;
      if (column < preferred_ || shortest >= preferred_) return eliminate(row, column);
    }
    const auto length = [&](int row) { return rows_[row].size(); };
    return eliminate(std::ranges::min(columns_[shortest], {}, length), shortest);
  }

 private:
  using Key = std::pair<std::size_t, int>;

  [[nodiscard]] Key key(int column) const {
    return {columns_[column].size() + (column < preferred_ ? 0 : rows_.size() + 1), column};
  }
  void enqueue(int column) {
    if (!columns_[column].empty()) queue_.push(key(column));
  }
  void unlist(int row, int column) {
    *std::ranges::find(columns_[column], row) = columns_[column].back();
    columns_[column].pop_back();
  }
  static Residue take(Sparse<Residue>& row, int column) {
    const auto place = std::ranges::find(row, column, &Entry<Residue>::index);
    const Residue value = std::exchange(*place, row.back()).value;
    row.pop_back();
    return value;
  }

  Pivot eliminate(int pivot_row, int column) {
    Pivot pivot{pivot_row, column, 0, {}, std::exchange(rows_[pivot_row], {})};
    pivot.reciprocal = field_.reciprocal(take(pivot.upper, column));
    for (const int row : std::exchange(columns_[column], {})) {
      if (row == pivot_row) continue;
      const Residue multiple = field_.times(take(rows_[row], column), pivot.reciprocal);
      pivot.lower.push_back({row, multiple});
      if (!pivot.upper.empty()) subtract(row, multiple, pivot.upper);
      if (rows_[row].size() == 1) singletons_.push_back(row);
    }
    for (const auto& entry : pivot.upper) {
      unlist(pivot_row, entry.index);
      enqueue(entry.index);
    }
    return pivot;
  }

  void subtract(int row, Residue multiple, const Sparse<Residue>& other) {
    Sparse<Residue>& entries = rows_[row];
    for (int k = 0; k < std::ssize(entries); ++k) place_[entries[k].index] = k;
    for (const auto [column, value] : other) {
      const Residue change = field_.times(multiple, value);
      if (place_[column] < 0) {
        entries.push_back({column, field_.minus(0, change)});
        columns_[column].push_back(row);
        continue;
      }
      Residue& entry = entries[place_[column]].value;
      entry = field_.minus(entry, change);
      if (entry == 0) unlist(row, column);
    }
    for (const auto& entry : entries) place_[entry.index] = -1;
    std::erase_if(entries, [](const auto& entry) { return entry.value == 0; });
  }

  const Field& field_;
  int preferred_;
  std::vector<Sparse<Residue>> rows_;
  std::vector<std::vector<int>> columns_;  ///< the rows of each
  std::vector<int> place_;                 ///< by column, in the row being changed; otherwise -1
  std::vector<int> singletons_;
  std::priority_queue<Key, std::vector<Key>, std::greater<>> queue_;  ///< with outdated keys
};

ModularLu::ModularLu(const IntegerMatrix& matrix, int preferred, Field field, Watch& watch)
    : field_(field), has_row_(matrix.rows), has_column_(matrix.columns.size()) {
  Elimination elimination(matrix, preferred, field_);
  while (std::optional<Pivot> pivot = elimination.next()) {
    if (pivot->lower.size() * pivot->upper.size() > 1000) poll(watch);
    has_row_[pivot->row] = true;
    has_column_[pivot->column] = true;
    pivots_.push_back(std::move(*pivot));
  }
  for (Pivot& pivot : pivots_) {
    std::erase_if(pivot.lower, [&](const auto& entry) { return !has_row(entry.index); });
    std::erase_if(pivot.upper, [&](const auto& entry) { return !has_column(entry.index); });
  }
}

void ModularLu::solve(std::vector<Residue>& by_row, std::vector<Residue>& by_column) const {
  for (const Pivot& pivot : pivots_) {
    const Residue value = by_row[pivot.row];
    if (value == 0) continue;
    for (const auto [row, factor] : pivot.lower) {
      by_row[row] = field_.minus(by_row[row], field_.times(factor, value));
    }
  }
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    Residue value = by_row[pivot->row];
    for (const auto [column, factor] : pivot->upper) {
      value = field_.minus(value, field_.times(factor, by_column[column]));
    }
    by_column[pivot->column] = field_.times(pivot->reciprocal, value);
  }
}

void ModularLu::solve_transposed(std::vector<Residue>& by_column,
                                 std::vector<Residue>& by_row) const {
  for (const Pivot& pivot : pivots_) {
    const Residue value = field_.times(pivot.reciprocal, by_column[pivot.column]);
    by_row[pivot.row] = value;
    if (value == 0) continue;
    for (const auto [column, factor] : pivot.upper) {
      by_column[column] = field_.minus(by_column[column], field_.times(factor, value));
    }
  }
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    Residue& value = by_row[pivot->row];
    for (const auto [row, factor] : pivot->lower) {
      value = field_.minus(value, field_.times(factor, by_row[row]));
    }
  }
}

}  // namespace circuitlp::exact
