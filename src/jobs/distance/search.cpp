#include "jobs/distance/search.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "base/rational/tolerances.hpp"

namespace circuitlp::exact {
namespace {

/// The points that are one step from a given one, and the test of which are one step from an end.
///
/// A step changes only so many slacks, so such a point shares all the others with the end. Doubles
/// prove that of nearly every point false, and the few that are left are tested in fractions.
class Neighbours {
 public:
  Neighbours(const Moves& moves, const Slacks& point, Budget& budget)
      : moves_(moves), point_(point), budget_(budget), differs_(point.size()) {}

  /// Two moves that lead to the end, if any do.
  std::optional<std::pair<Move, Move>> two_steps_to(const Slacks& end,
                                                    std::span<const double> rough_end) {
    int differences = 0;
    for (std::size_t row = 0; row < end.size(); ++row) {
      differs_[row] = point_[row] != end[row] ? 1 : 0;
      differences += differs_[row];
    }
    budget_.try_points(1);
    if (differences > 2 * moves_.widest()) return {};
    if (rough_.empty()) {
      rough_ = roughly(point_);
      steps_ = moves_.steps_from(point_);
    }
    budget_.try_points(std::ssize(steps_));
    for (const Moves::Step& step : steps_) {
      if (differences + new_differences(step, rough_end) > moves_.widest()) continue;
      budget_.pause();
      next_ = point_;
      moves_.advance(next_, step.move);
      if (const auto last = moves_.between(next_, end)) return std::pair(step.move, *last);
    }
    return {};
  }

 private:
  /// No more than the true number, which is negative if the step brings slacks to the end's values.
  [[nodiscard]] int new_differences(const Moves::Step& step, std::span<const double> end) const {
    const double multiple = step.move.side * step.multiple;
    int count = 0;
    for (const auto [row, rate] : moves_.rates(step.move.circuit)) {
      const double used = multiple * rate;
      const double size = rough_[row] + std::abs(used) + end[row];
      const bool is_distinct = std::abs(rough_[row] - used - end[row]) > guess::distinct * size;
      count += (is_distinct ? 1 : 0) - differs_[row];
    }
    return count;
  }

  const Moves& moves_;
  const Slacks& point_;
  Budget& budget_;
  std::vector<int> differs_;  ///< by row, between the point and the end
  std::vector<double> rough_;
  std::vector<Moves::Step> steps_;
  Slacks next_;
};

class BreadthFirst {
 public:
  BreadthFirst(const Moves& moves, std::span<const Slacks> ends, Budget& budget, int& at_least)
      : moves_(moves), ends_(ends), budget_(budget), at_least_(at_least) {}
  BreadthFirst(const BreadthFirst&) = delete;
  BreadthFirst& operator=(const BreadthFirst&) = delete;
  ~BreadthFirst() { budget_.release(bytes_); }

  std::optional<Way> run(const Slacks& from) {
    budget_.try_points(std::ssize(ends_));
    for (int end = 0; end < std::ssize(ends_); ++end) {
      if (ends_[end] == from) {
        found({end, {}});
      } else if (const auto move = moves_.between(from, ends_[end])) {
        found({end, {*move}});
      } else {
        open_.push_back({end, roughly(ends_[end])});
      }
    }
    visit(from, {});
    for (int node = 0; node < std::ssize(nodes_) && !open_.empty(); ++node) {
      // A point is kept as its key alone, and is worked out again from the way to it.
      Slacks point = from;
      for (const Move move : moves_to(node)) moves_.advance(point, move);
      Slacks next;
      for (const Moves::Step& step : moves_.steps_from(point)) {
        if (open_.empty()) break;
        budget_.try_points(1);
        next = point;
        moves_.advance(next, step.move);
        visit(next, {node, step.move, nodes_[node].depth + 1});
      }
    }
    return open_.empty() ? furthest_ : std::nullopt;
  }

 private:
  struct Node {
    int parent = -1;
    Move move;
    int depth = 0;
  };
  struct OpenEnd {
    int index;
    std::vector<double> rough;
  };

  void visit(const Slacks& point, const Node& node) {
    if (open_.empty()) return;
    const auto [key, is_new] = seen_.insert(key_of(point));
    if (!is_new) return;
    constexpr std::int64_t overhead = 128;  // of the set, the heap and the node
    const std::int64_t bytes = overhead + static_cast<std::int64_t>(key->capacity());
    bytes_ += bytes;
    budget_.hold(bytes);
    nodes_.push_back(node);
    at_least_ = std::max(at_least_, node.depth + 2);

    Neighbours neighbours(moves_, point, budget_);
    std::erase_if(open_, [&](const OpenEnd& end) {
      const auto last = neighbours.two_steps_to(ends_[end.index], end.rough);
      if (!last) return false;
      Way way{end.index, moves_to(static_cast<int>(nodes_.size()) - 1)};
      way.moves.insert(way.moves.end(), {last->first, last->second});
      found(std::move(way));
      return true;
    });
  }

  void found(Way way) {
    if (!furthest_ || way.moves.size() > furthest_->moves.size()) furthest_ = std::move(way);
  }

  [[nodiscard]] std::vector<Move> moves_to(int node) const {
    std::vector<Move> way(nodes_[node].depth);
    for (; node > 0; node = nodes_[node].parent) way[nodes_[node].depth - 1] = nodes_[node].move;
    return way;
  }

  const Moves& moves_;
  std::span<const Slacks> ends_;
  Budget& budget_;
  int& at_least_;
  std::vector<OpenEnd> open_;
  std::vector<Node> nodes_;
  std::unordered_set<std::string> seen_;
  std::int64_t bytes_ = 0;
  std::optional<Way> furthest_;
};

}  // namespace

std::optional<Way> way_to_furthest(const Moves& moves, const Slacks& from,
                                   std::span<const Slacks> ends, Budget& budget, int& at_least) {
  return BreadthFirst(moves, ends, budget, at_least).run(from);
}

}  // namespace circuitlp::exact
