#include "base/cholesky/pattern.hpp"

#include <algorithm>

namespace circuitlp::cholesky {
namespace {

/// A subtree is one task if it has at most this share of the work.
constexpr double task_share = 1.0 / 32;

/// The first column of each run that is stored densely, and then the end. A column joins the run of
/// its child if that stores few zeros, since wide runs are faster.
std::vector<int> runs_of(const Ordering& ordering) {
  const int size = static_cast<int>(ordering.height.size());
  std::vector<int> firsts;
  double entries = 0;
  for (int k = 0; k < size; ++k) {
    const double width = firsts.empty() ? 0 : k + 1 - firsts.back();
    const double stored = width * ordering.height[k] + width * (width - 1) / 2;
    entries += ordering.height[k];
    const double zeros_allowed = std::max(0.04, 1.5 / (width + 3)) * stored;
    if (k > 0 && ordering.parent[k - 1] == k && stored - entries <= zeros_allowed) continue;
    firsts.push_back(k);
    entries = ordering.height[k];
  }
  firsts.push_back(size);
  return firsts;
}

}  // namespace

Pattern::Pattern(const Graph& graph, const Ordering& ordering) {
  list_rows(graph, ordering, runs_of(ordering));
  std::vector<int> panel_of(graph.size());
  for (int p = 0; p < size(); ++p) std::fill_n(&panel_of[panels[p].first], panels[p].width, p);
  list_updates(panel_of);
  list_tasks(panel_of);
}

/// A run's rows are its own columns, their neighbours, and the rows of the runs below it. It is cut
/// into panels, which share that list.
void Pattern::list_rows(const Graph& graph, const Ordering& ordering, std::span<const int> firsts) {
  std::vector<int> node_of(graph.size());
  for (int node = 0; node < graph.size(); ++node) node_of[ordering.place[node]] = node;
  std::vector<int> seen(graph.size(), -1);
  std::vector<std::pair<std::size_t, std::size_t>> waiting;  // the rows that runs pass on
  std::size_t values = 0;
  for (std::size_t run = 0; run + 1 < firsts.size(); ++run) {
    const int first = firsts[run];
    const int end = firsts[run + 1];
    const std::size_t begin = rows.size();
    const auto add = [&](int row) {
      if (row >= first && std::exchange(seen[row], first) != first) rows.push_back(row);
    };
    for (int k = first; k < end; ++k) add(k);
    for (int k = first; k < end; ++k) {
      for (const int node : graph[node_of[k]]) add(ordering.place[node]);
    }
    for (; !waiting.empty() && rows[waiting.back().first] < end; waiting.pop_back()) {
      for (std::size_t k = waiting.back().first; k < waiting.back().second; ++k) add(rows[k]);
    }
    const std::size_t below = begin + (end - first);
    std::ranges::sort(std::span(rows).subspan(below));
    if (below < rows.size()) waiting.emplace_back(below, rows.size());

    const int cuts = (end - first + widest - 1) / widest;
    const int even = ((end - first + cuts - 1) / cuts + 3) / 4 * 4;
    for (int done = 0; done < end - first; done += even) {
      const int width = std::min(even, end - first - done);
      const int height = static_cast<int>(rows.size() - begin) - done;
      panels.push_back({first + done, width, height, begin + done, values});
      values += static_cast<std::size_t>(width) * height + (width > narrow ? padding : 0);
    }
  }
  panels.push_back({graph.size(), 0, 0, rows.size(), values});
}

void Pattern::list_updates(std::span<const int> panel_of) {
  const auto for_each_update = [&](auto visit) {
    for (int p = size() - 1; p >= 0; --p) {
      const std::span<const int> own = rows_of(panels[p]);
      for (int begin = panels[p].width, end = begin; begin < panels[p].height; begin = end) {
        const int target = panel_of[own[begin]];
        while (end < panels[p].height && own[end] < panels[target + 1].first) ++end;
        visit(panels[target], Update{p, begin, end});
      }
    }
  };
  for_each_update([](Panel& target, Update /*update*/) { ++target.updates; });
  for (int p = 0; p < size(); ++p) panels[p + 1].updates += panels[p].updates;
  updates.resize(panels.back().updates);
  for_each_update([&](Panel& target, Update update) { updates[--target.updates] = update; });
}

void Pattern::list_tasks(std::span<const int> panel_of) {
  std::vector<double> work(size());  // of its subtree
  std::vector<int> parent(size(), -1);
  double total = 0;
  for (int p = 0; p < size(); ++p) {
    const Panel& panel = panels[p];
    double own = 20.0 * panel.width * panel.height;
    for (const Update& update : updates_of(p)) {
      const Panel& source = panels[update.panel];
      own += (source.width + 8.0) * (source.height - update.begin) * (update.end - update.begin);
    }
    total += own;
    work[p] += own;
    if (panel.height == panel.width) continue;
    parent[p] = panel_of[rows_of(panel)[panel.width]];
    work[parent[p]] += work[p];
  }
  const auto is_high = [&](int p) { return p < 0 || work[p] > task_share * total; };
  double open = 0;  // the work of the last task, which takes in neighbouring small subtrees
  for (int p = 0, first = 0; p < size(); ++p) {
    if (!is_high(p) && !is_high(parent[p])) continue;
    if (!is_high(p)) {
      open += work[p];
      if (tasks.empty() || tasks.back().second != first || open > task_share * total) {
        tasks.emplace_back(first, first);
        open = work[p];
      }
      tasks.back().second = p + 1;
    }
    first = p + 1;
  }
  for (int p = 0; p < size(); ++p) {
    if (is_high(p)) tasks.emplace_back(p, p + 1);
  }
}

}  // namespace circuitlp::cholesky
