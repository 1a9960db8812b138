#include "walk/directions/reduction.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "base/linalg/scramble.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

std::size_t pool_size(const Model& model) {
  return 3 * (model.matrix.value.size() + model.rows()) / 2 + 64;
}

double sum_or_zero(double a, double b) {
  return std::abs(a + b) <= tolerance::cancellation * std::abs(a) ? 0 : a + b;
}

}  // namespace

Reduction::Reduction(const Model& model, std::span<const Blocked> blocked, const Norm& norm,
                     bool merges)
    : structurals_(model.columns()),
      columns_(static_cast<int>(blocked.size()), pool_size(model)),
      rows_(model.rows(), pool_size(model)),
      cost_(blocked.size()),
      cost_size_(blocked.size()),
      blocked_(blocked.begin(), blocked.end()),
      alive_(blocked.size()),
      row_state_(model.rows(), RowState::removed),
      budget_(100 * static_cast<std::int64_t>(pool_size(model))) {
  load(model, norm, merges);
  if (!merges) return;
  drain_queue();
  merge_parallel_rows();
  drain_queue();
}

void Reduction::load(const Model& model, const Norm& norm, bool drops_free_rows) {
  const SparseMatrix& matrix = model.matrix;
  std::vector<int> length(model.rows(), 1);
  for (const int row : matrix.index) ++length[row];
  for (int row = 0; row < model.rows(); ++row) {
    const bool is_free = model.row_lower[row] == -infinity && model.row_upper[row] == infinity;
    if (is_free && drops_free_rows && norm.weight(structurals_ + row) == 0) continue;
    row_state_[row] = RowState::queued;
    queue_.push_back(row);
    rows_.open(row, length[row]);
    const int logical = structurals_ + row;
    if (blocked_[logical] == no_move) continue;
    alive_[logical] = 1;
    columns_.open(logical, 1);
    columns_.place(logical, {row, -1});
    rows_.place(row, {logical, -1});
  }
  const double sign = sense_sign(model);
  for (int j = 0; j < structurals_; ++j) {
    if (blocked_[j] == no_move) continue;
    alive_[j] = 1;
    cost_[j] = sign * model.cost[j];
    cost_size_[j] = std::abs(cost_[j]);
    columns_.open(j, matrix.start[j + 1] - matrix.start[j]);
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      const int row = matrix.index[k];
      if (matrix.value[k] == 0 || !has_row(row)) continue;
      columns_.place(j, {row, matrix.value[k]});
      rows_.place(row, {j, matrix.value[k]});
    }
  }
}

void Reduction::enqueue_rows_of(int variable) {
  for (const Term& term : columns_[variable]) {
    if (row_state_[term.index] != RowState::idle) continue;
    row_state_[term.index] = RowState::queued;
    queue_.push_back(term.index);
  }
}

void Reduction::drain_queue() {
  // NOLINTNEXTLINE(modernize-loop-convert): the queue grows meanwhile
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int row = queue_[next];
    if (!has_row(row)) continue;
    row_state_[row] = RowState::idle;
    examine(row);
  }
  queue_.clear();
}

void Reduction::examine(int row) {
  Blocked common = no_move;  // the ways in which no term so far can move
  int witnesses = 0;
  int live = 0;
  while (live < rows_.size(row) && (live < 3 || common != 0)) {
    Term& term = rows_[row][live];
    if (!has_variable(term.index)) {
      rows_.erase(row, &term);
      continue;
    }
    const Blocked narrowed = common & times(blocked_[term.index], term.value);
    // The terms that settle the question go to the front, where the next visit finds them at once.
    if (narrowed != common) std::swap(term, rows_[row][witnesses++]);
    common = narrowed;
    ++live;
  }
  if (common != 0 || live == 1) {
    force(row, common);
  } else if (live == 2) {
    merge_pair(row, rows_[row][0], rows_[row][1]);
  }
}

void Reduction::fix(int variable) {
  alive_[variable] = 0;
  enqueue_rows_of(variable);
}

void Reduction::force(int row, Blocked way) {
  row_state_[row] = RowState::removed;
  for (const Term& term : rows_[row]) {
    records_.push_back({Rule::forced, row, term.index, way, 0, term.value});
    fix(term.index);
  }
}

void Reduction::merge_pair(int row, Term first, Term second) {
  // `first` goes: the logical if there is one, else the shorter column.
  if (second.index >= structurals_ ||
      (first.index < structurals_ && columns_.size(second.index) < columns_.size(first.index))) {
    std::swap(first, second);
  }
  const double factor = -second.value / first.value;
  if (first.index < structurals_) {
    const double ratio = std::max(std::abs(factor), 1 / std::abs(factor));
    if (ratio > tolerance::merge_ratio || budget_ < 0) return;
  }
  merge(row, first, second.index, factor);
}

void Reduction::merge(int row, Term term, int into, double factor) {
  const int variable = term.index;
  records_.push_back({Rule::merged, row, variable, into, factor, term.value});
  row_state_[row] = RowState::removed;
  fix(variable);
  add_column(variable, into, factor);
  cost_[into] += factor * cost_[variable];
  cost_size_[into] += std::abs(factor) * cost_size_[variable];
  if (std::abs(cost_[into]) <= tolerance::cancellation * cost_size_[into]) cost_[into] = 0;
  const Blocked before = blocked_[into];
  blocked_[into] |= times(blocked_[variable], factor);
  if (blocked_[into] == no_move) {
    fix(into);
  } else if (blocked_[into] != before) {
    enqueue_rows_of(into);
  }
}

void Reduction::add_column(int variable, int into, double factor) {
  // Fill can move the lists, so the column is read by position.
  for (int k = 0; k < columns_.size(variable); ++k) {
    const auto [row, value] = columns_[variable][k];
    if (!has_row(row)) continue;
    const std::span<Term> target = columns_[into];
    const auto in_column = std::ranges::find(target, row, &Term::index);
    budget_ -= std::ssize(target);
    if (in_column == target.end()) {
      columns_.append(into, {row, factor * value});
      rows_.append(row, {into, factor * value});
      continue;
    }
    const auto in_row = std::ranges::find(rows_[row], into, &Term::index);
    budget_ -= rows_.size(row);
    in_row->value = in_column->value = sum_or_zero(in_column->value, factor * value);
    if (in_row->value == 0) {
      columns_.erase(into, &*in_column);
      rows_.erase(row, &*in_row);
    }
  }
}

void Reduction::merge_parallel_rows() {
  const int rows = static_cast<int>(row_state_.size());
  // Parallel rows agree in their pattern, and in their entries over the first to 24 bits.
  std::vector<std::uint64_t> hash(rows);
  std::vector<double> inverse_first(rows);
  for (int j = 0; j < structurals_; ++j) {
    if (!has_variable(j)) continue;
    for (const auto [row, value] : columns_[j]) {
      if (inverse_first[row] == 0) inverse_first[row] = 1 / value;
      const auto ratio = std::bit_cast<std::uint64_t>(value * inverse_first[row]);
      hash[row] = scramble(hash[row] + ((ratio + (1U << 27U)) >> 28U)) + j;
    }
  }
  const std::size_t mask = std::bit_ceil(2 * hash.size() + 1) - 1;
  std::vector<int> table(mask + 1, -1);
  std::vector<double> scratch(structurals_);
  for (int row = 0; row < rows; ++row) {
    if (!has_row(row)) continue;
    std::size_t place = (scramble(hash[row]) >> 32U) & mask;
    while (table[place] >= 0 && hash[table[place]] != hash[row]) place = (place + 1) & mask;
    if (table[place] < 0 || !merge_if_parallel(row, table[place], scratch)) table[place] = row;
  }
}

/// `scratch` is zero before and after.
bool Reduction::merge_if_parallel(int row, int kept, std::span<double> scratch) {
  const auto is_structural = [&](const Term& term) {
    return term.index < structurals_ && has_variable(term.index);
  };
  int unmatched = 0;
  for (const Term& term : rows_[kept]) {
    if (!is_structural(term)) continue;
    scratch[term.index] = term.value;
    ++unmatched;
  }
  double factor = 0;
  bool parallel = unmatched > 0;
  for (const Term& term : rows_[row]) {
    if (!is_structural(term)) continue;
    if (factor == 0 && scratch[term.index] != 0) factor = term.value / scratch[term.index];
    parallel = parallel && sum_or_zero(term.value, -factor * scratch[term.index]) == 0;
    --unmatched;
  }
  for (const Term& term : rows_[kept]) {
    if (is_structural(term)) scratch[term.index] = 0;
  }
  if (!parallel || unmatched != 0) return false;

  // What is left of the row says that its logical is factor times the kept row's.
  const int logical = structurals_ + row;
  const int kept_logical = structurals_ + kept;
  records_.push_back({Rule::parallel, row, -1, kept, factor, 0});
  row_state_[row] = RowState::removed;
  if (has_variable(logical) && has_variable(kept_logical)) {
    merge(row, {logical, -1}, kept_logical, factor);
  } else if (has_variable(logical)) {
    records_.push_back({Rule::forced, row, logical, 0, 0, -1});
    fix(logical);
  } else if (has_variable(kept_logical)) {
    records_.push_back({Rule::forced, row, kept_logical, 0, 0, factor});
    fix(kept_logical);
  }
  return true;
}

std::vector<Reduction::Image> Reduction::images() const {
  std::vector<Image> images(alive_.size());
  for (int j = 0; j < std::ssize(images); ++j) images[j] = {has_variable(j) ? j : -1, 1};
  for (std::size_t end = records_.size(); end > 0; --end) {
    const Record& record = records_[end - 1];
    if (record.rule != Rule::merged) continue;
    const Image& onward = images[record.other];
    images[record.variable] = {onward.into, record.factor * onward.factor};
  }
  return images;
}

ReductionLog Reduction::log() && {
  std::vector<std::uint8_t> is_named(alive_.size());
  for (const Record& record : records_) {
    if (record.rule != Rule::parallel) is_named[record.variable] = 1;
    if (record.rule == Rule::merged) is_named[record.other] = 1;
  }
  std::size_t terms = 0;
  for (int j = 0; j < std::ssize(is_named); ++j) terms += is_named[j] != 0 ? columns_.size(j) : 0;
  Columns named;
  named.start.reserve(is_named.size() + 1);
  named.terms.reserve(terms);
  for (int j = 0; j < std::ssize(is_named); ++j) {
    if (is_named[j] != 0)
      named.terms.insert(named.terms.end(), columns_[j].begin(), columns_[j].end());
    named.close_column();
  }
  return {std::move(records_), std::move(named), std::move(cost_)};
}

}  // namespace circuitlp
