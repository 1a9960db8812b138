#include "base/cholesky/factor.hpp"

#include <algorithm>
#include <array>
#include <thread>

#include "base/model/tolerances.hpp"
#include "base/support/crew.hpp"

namespace circuitlp::cholesky {
namespace {

/// subtract_product() for a source that is too narrow to fill the kernel's tiles.
template <int width>
void subtract_narrow(Block<const double> source, const double* pivots, int first, int count,
                     const int* place, Block<double> target) {
  static_assert(width <= Pattern::narrow);
  const int height = source.height - first;
  std::array<const double*, width> from{};
  for (int k = 0; k < width; ++k) from[k] = source.column(k) + first;
  for (int j = 0; j < count; ++j) {
    double* to = target.column(place[j]);
    std::array<double, width> factor{};
    for (int k = 0; k < width; ++k) factor[k] = pivots[k] * from[k][j];
    for (int i = j; i < height; ++i) {
      double sum = factor[0] * from[0][i];
#pragma GCC unroll 2
      for (int k = 1; k < width; ++k) sum += factor[k] * from[k][i];
      to[place[i]] -= sum;
    }
  }
}

}  // namespace

Factor::Factor(const Graph& graph, const Ordering& ordering)
    : pattern_(graph, ordering),
      values_(pattern_.panels.back().values),
      pivots_(graph.size()),
      is_done_(pattern_.size()),
      gathered_(graph.size()) {}

bool Factor::factorize(const Assemble& assemble, int threads, Watch& watch) {
  while (std::ssize(scratch_) < threads) {
    scratch_.push_back({std::vector<int>(pivots_.size()), std::vector<int>(pivots_.size()),
                        std::vector<double>(std::size_t{Pattern::widest} * Pattern::widest)});
  }
  for (std::atomic<bool>& is_done : is_done_) is_done.store(false, std::memory_order_relaxed);
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> is_stopped = false;
  // A task that is taken is finished, since a later one may be waiting for it.
  run_crew(threads, [&](const CrewMember& member) {
    while (!is_stopped) {
      const std::size_t task = next++;
      if (task >= pattern_.tasks.size()) break;
      const auto [first, end] = pattern_.tasks[task];
      for (int p = first; p < end; ++p) compute(p, assemble, scratch_[member.number]);
      if (member.number == 0 && watch.should_give_up()) is_stopped = true;
    }
  });
  return !is_stopped;
}

void Factor::compute(int p, const Assemble& assemble, Scratch& scratch) {
  const Panel& panel = pattern_.panels[p];
  const Block<double> own = block(panel);
  const std::span<const int> rows = pattern_.rows_of(panel);
  for (int i = 0; i < panel.height; ++i) scratch.place[rows[i]] = i;
  std::fill(own.column(0), own.column(panel.width), 0);
  for (int j = 0; j < panel.width; ++j) {
    assemble(panel.first + j, own.column(j), scratch.place.data());
    pivots_[panel.first + j] = tolerance::cholesky_pivot * own.column(j)[j];
  }
  for (const Pattern::Update& update : pattern_.updates_of(p)) {
    for (int looks = 0; !is_done_[update.panel].load(std::memory_order_acquire); ++looks) {
      if (looks > 2000) std::this_thread::yield();
    }
    apply(update, own, scratch);
  }
  factorize_block(own, &pivots_[panel.first], scratch.packed.data());
  is_done_[p].store(true, std::memory_order_release);
}

void Factor::apply(const Pattern::Update& update, Block<double> target, Scratch& scratch) {
  const Panel& panel = pattern_.panels[update.panel];
  const Block<const double> source = block<const double>(panel);
  const double* pivots = &pivots_[panel.first];
  const std::span<const int> rows = pattern_.rows_of(panel).subspan(update.begin);
  const int height = static_cast<int>(rows.size());
  const int count = update.end - update.begin;
  int* place = scratch.places.data();
  for (int i = 0; i < height; ++i) place[i] = scratch.place[rows[i]];
  if (panel.width > Pattern::narrow) {
    return subtract_product(source, pivots, update.begin, count, place, target,
                            scratch.packed.data());
  }
  const auto subtract = panel.width == 1   ? subtract_narrow<1>
                        : panel.width == 2 ? subtract_narrow<2>
                                           : subtract_narrow<3>;
  subtract(source, pivots, update.begin, count, place, target);
}

void Factor::solve(std::span<double> x) {
  double* gathered = gathered_.data();
  for (int p = 0; p < pattern_.size(); ++p) {
    const Panel& panel = pattern_.panels[p];
    const Block<const double> own = block<const double>(panel);
    const int* rows = &pattern_.rows[panel.rows];
    if (panel.width > Pattern::narrow) {
      for (int i = 0; i < panel.height; ++i) gathered[i] = x[rows[i]];
      solve_forward(own, gathered);
      for (int i = 0; i < panel.height; ++i) x[rows[i]] = gathered[i];
      continue;
    }
    for (int j = 0; j < panel.width; ++j) {
      const double value = x[panel.first + j];
      for (int i = j + 1; i < panel.height; ++i) x[rows[i]] -= value * own.column(j)[i];
    }
  }
  for (std::size_t k = 0; k < x.size(); ++k) x[k] /= pivots_[k];
  for (int p = pattern_.size() - 1; p >= 0; --p) {
    const Panel& panel = pattern_.panels[p];
    const Block<const double> own = block<const double>(panel);
    const int* rows = &pattern_.rows[panel.rows];
    if (panel.width > Pattern::narrow) {
      for (int i = 0; i < panel.height; ++i) gathered[i] = x[rows[i]];
      solve_backward(own, gathered);
      std::copy_n(gathered, panel.width, &x[panel.first]);
      continue;
    }
    for (int j = panel.width - 1; j >= 0; --j) {
      double sum = 0;
      for (int i = j + 1; i < panel.height; ++i) sum += x[rows[i]] * own.column(j)[i];
      x[panel.first + j] -= sum;
    }
  }
}

}  // namespace circuitlp::cholesky
