#include "base/barrier/normal_equations.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace circuitlp::barrier {
namespace {

/// Of the factor, which then takes half a gigabyte, and of the matrix, whose ordering takes as
/// much.
constexpr std::int64_t most_entries = 50'000'000;
constexpr std::int64_t most_neighbours = 30'000'000;
/// Forming a denser matrix would take too long, and planning it could not be stopped in time.
constexpr double most_products = 3e8;
/// No shorter column is dense.
constexpr int least_dense = 30;

/// A column adds half its length squared to the matrix if it counts as sparse, and otherwise at
/// most a row to the factor. Many shorter ones are dense too, if they are few beside the rows and
/// would make most of the matrix. They are taken out only then, since that costs accuracy.
int longest_sparse(const Columns& columns) {
  const int even = std::max(least_dense, static_cast<int>(2 * std::sqrt(columns.rows)));
  std::array<double, 3> count{};
  std::array<double, 3> squares{};
  for (int j = 0; j < columns.variables(); ++j) {
    const auto length = static_cast<double>(columns[j].size());
    const int kind = length <= least_dense ? 0 : length <= even ? 1 : 2;
    ++count[kind];
    squares[kind] += length * length;
  }
  if (4 * count[2] > columns.rows) return columns.rows;
  return 4 * (count[1] + count[2]) <= columns.rows && squares[1] > 4 * squares[0] ? least_dense
                                                                                  : even;
}

}  // namespace

NormalEquations::NormalEquations(const Columns& columns)
    : columns_(columns), longest_(longest_sparse(columns)) {
  const int rows = columns_.rows;
  std::vector<int> node_of(columns_.variables(), -1);
  int nodes = rows;
  for (int j = 0; j < columns_.variables(); ++j) {
    const auto length = static_cast<double>(columns_[j].size());
    products_ += is_dense(j) ? length : length * (length + 1) / 2;
    if (is_dense(j)) node_of[j] = nodes++;
  }
  if (products_ > most_products) return;
  const Columns by_row = transposed(columns_);
  std::vector<int> seen(rows, -1);
  for (int i = 0; i < rows; ++i) {
    seen[i] = i;
    for (const auto [j, _] : by_row[i]) {
      if (is_dense(j)) {
        graph_.neighbours.push_back(node_of[j]);
        continue;
      }
      for (const Term& term : columns_[j]) {
        if (std::exchange(seen[term.index], i) != i) graph_.neighbours.push_back(term.index);
      }
    }
    if (std::ssize(graph_.neighbours) > most_neighbours) return;
    graph_.start.push_back(static_cast<int>(graph_.neighbours.size()));
  }
  for (int j = 0; j < columns_.variables(); ++j) {
    if (!is_dense(j)) continue;
    for (const Term& term : columns_[j]) graph_.neighbours.push_back(term.index);
    graph_.start.push_back(static_cast<int>(graph_.neighbours.size()));
  }
  ordering_ = cholesky::Ordering::of(graph_, most_entries);
}

void NormalEquations::lay_out() {
  const cholesky::Ordering& ordering = ordering_.value();
  const int nodes = graph_.size();
  factor_.emplace(graph_, ordering);
  graph_ = {};
  dense_.assign(nodes, -1);
  unknowns_.resize(nodes);
  tail_start_.assign(nodes + 2, 0);
  std::vector<SparseMatrix::Entry> border;
  for (int j = 0, node = columns_.rows; j < columns_.variables(); ++j) {
    const int own = is_dense(j) ? ordering.place[node++] : -1;
    if (own >= 0) dense_[own] = j;
    for (const auto [i, value] : columns_[j]) {
      const int k = ordering.place[i];
      if (own >= 0) {
        border.push_back({std::max(k, own), std::min(k, own), value});
      } else {
        sorted_.terms.push_back({k, value});
        ++tail_start_[k + 2];
      }
    }
    std::ranges::sort(std::span(sorted_.terms).subspan(sorted_.start.back()), {}, &Term::index);
    sorted_.close_column();
  }
  border_ = columns_of(SparseMatrix::from_entries(nodes, nodes, border));
  std::partial_sum(tail_start_.begin(), tail_start_.end(), tail_start_.begin());
  tails_.resize(sorted_.terms.size());
  for (int j = 0; j < columns_.variables(); ++j) {
    for (int k = sorted_.start[j]; k < sorted_.start[j + 1]; ++k) {
      tails_[tail_start_[sorted_.terms[k].index + 1]++] = {j, k};
    }
  }
}

bool NormalEquations::factorize(std::span<const double> t, double shift, int threads,
                                Watch& watch) {
  if (!factor_) lay_out();
  const auto assemble = [&](int k, double* values, const int* place) {
    values[place[k]] = dense_[k] < 0 ? shift : -1 / t[dense_[k]];
    for (const auto [i, value] : border_[k]) values[place[i]] = value;
    for (int tail = tail_start_[k]; tail < tail_start_[k + 1]; ++tail) {
      const auto [j, begin] = tails_[tail];
      const double factor = t[j] * sorted_.terms[begin].value;
      for (const auto [i, value] : sorted_[j].subspan(begin - sorted_.start[j])) {
        values[place[i]] += factor * value;
      }
    }
  };
  return factor_->factorize(assemble, threads, watch);
}

void NormalEquations::solve(std::span<double> b) {
  const std::vector<int>& place = ordering_->place;
  std::ranges::fill(unknowns_, 0);
  for (std::size_t i = 0; i < b.size(); ++i) unknowns_[place[i]] = b[i];
  factor_->solve(unknowns_);
  for (std::size_t i = 0; i < b.size(); ++i) b[i] = unknowns_[place[i]];
}

}  // namespace circuitlp::barrier
