#include "jobs/enumeration/census.hpp"

#include <algorithm>
#include <random>
#include <utility>

namespace circuitlp::exact {
namespace {

/// A dense tableau modulo a prime. Each variable has a random key, and each column keeps the
/// exclusive or of the keys of its circuit's support.
class RandomPivots {
 public:
  RandomPivots(const RationalModel& model, const Tableau& tableau, std::span<const int> loose,
               Watch& watch)
      : field_(tableau.factors().field()) {
    constexpr std::size_t most_entries = 8'000'000;
    std::vector<bool> is_loose(model.size());
    for (const int j : loose) is_loose[j] = true;
    std::vector<int> places;
    for (int k = 0; k < model.rows(); ++k) {
      if (!is_loose[tableau.basis()[k]]) continue;
      places.push_back(k);
      row_keys_.push_back(random_());
    }
    std::vector<Residue> solution(model.rows());
    for (int q = 0; q < model.size() && columns_.size() * model.rows() < most_entries; ++q) {
      if (tableau.contains(q) || !is_loose[q]) continue;
      poll(watch);
      std::vector<Residue> right(model.rows());
      for (const auto& [row, value] : model.column(q)) right[row] = field_.residue(value);
      tableau.factors().solve(right, solution);
      Column column{.entries = {}, .key = random_()};
      column.support = column.key;
      for (std::size_t row = 0; row < places.size(); ++row) {
        column.entries.push_back(solution[places[row]]);
        if (column.entries.back() != 0) column.support ^= row_keys_[row];
      }
      columns_.push_back(std::move(column));
    }
  }

  [[nodiscard]] bool is_empty() const { return columns_.empty(); }

  /// Appends the supports of the circuits that the pivot touches.
  void pivot(std::vector<std::uint64_t>& supports) {
    Column& entering = columns_[random_() % columns_.size()];
    supports.push_back(entering.support);
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < row_keys_.size(); ++row) {
      if (entering.entries[row] != 0) rows.push_back(row);
    }
    if (rows.empty()) return;
    std::swap(rows[random_() % rows.size()], rows.back());
    const std::size_t leaving = rows.back();
    rows.pop_back();
    const Residue reciprocal = field_.reciprocal(entering.entries[leaving]);
    for (Column& column : columns_) {
      if (&column == &entering || column.entries[leaving] == 0) continue;
      const Residue multiple = field_.times(reciprocal, column.entries[leaving]);
      column.entries[leaving] = multiple;
      column.support ^= row_keys_[leaving] ^ entering.key;
      for (const std::size_t row : rows) {
        Residue& entry = column.entries[row];
        const bool was_zero = entry == 0;
        entry = field_.minus(entry, field_.times(multiple, entering.entries[row]));
        column.support ^= was_zero != (entry == 0) ? row_keys_[row] : 0;
      }
      supports.push_back(column.support);
    }
    for (const std::size_t row : rows) {
      entering.entries[row] = field_.minus(0, field_.times(reciprocal, entering.entries[row]));
    }
    entering.entries[leaving] = reciprocal;
    std::swap(entering.key, row_keys_[leaving]);
  }

 private:
  struct Column {
    std::vector<Residue> entries;
    std::uint64_t key = 0;
    std::uint64_t support = 0;
  };

  Field field_;
  std::mt19937_64 random_;
  std::vector<std::uint64_t> row_keys_;
  std::vector<Column> columns_;
};

}  // namespace

bool has_more_circuits_than(std::int64_t limit, const RationalModel& model, const Tableau& tableau,
                            std::span<const int> loose, Watch& watch) {
  RandomPivots walk(model, tableau, loose, watch);
  if (walk.is_empty()) return false;
  std::vector<std::uint64_t> seen;
  while (std::ssize(seen) <= limit) {
    const auto known = std::ssize(seen);
    const auto batch = 4096 + known / 2;
    while (std::ssize(seen) < known + batch) {
      poll(watch);
      walk.pivot(seen);
    }
    std::sort(seen.begin() + known, seen.end());
    std::inplace_merge(seen.begin(), seen.begin() + known, seen.end());
    seen.erase(std::unique(seen.begin(), seen.end()), seen.end());
    if (std::ssize(seen) - known < batch / 10) break;
  }
  return std::ssize(seen) > limit;
}

}  // namespace circuitlp::exact
