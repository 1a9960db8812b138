#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace circuitlp::exact {

/// Distinct sign patterns, grouped by their sign in one coordinate after another, so that a search
/// can dismiss a group by what its members have in common.
///
/// `Words` is the length of a bit set, or 0 if that is known only at run time.
template <int Words>
class PatternTree {
 public:
  using Word = std::uint64_t;

  /// The nodes are in preorder, so a search goes on to the next one or skips to `after`.
  struct Node {
    std::int64_t after = 0;
    std::int64_t begin = 0;  ///< of its patterns
    std::int64_t end = 0;    ///< for a leaf, and otherwise the same as `begin`
    int least_support = std::numeric_limits<int>::max();
  };
  /// The bit sets of a node: the coordinates where all its patterns are so, or any is nonzero.
  enum Summary { all_positive, all_negative, all_nonzero, any_nonzero, summaries };

  /// With `by_size`, large groups are first split by the size of the support.
  PatternTree(int words, bool by_size) : words_(words), by_size_(by_size) {}

  void add(std::int64_t name, const Word* positive, const Word* negative) {
    records_.insert(records_.end(), positive, positive + words());
    records_.insert(records_.end(), negative, negative + words());
    records_.push_back(name);
  }
  /// Reorders the patterns that were added since the last call, and appends a tree of them to the
  /// nodes. `pause` is called now and then.
  void build(const std::function<void()>& pause) {
    build(std::exchange(built_, size()), size(), pause);
  }

  [[nodiscard]] int words() const { return Words > 0 ? Words : words_; }
  [[nodiscard]] std::int64_t size() const { return std::ssize(records_) / stride(); }
  [[nodiscard]] const Word* positive(std::int64_t i) const { return &records_[stride() * i]; }
  [[nodiscard]] const Word* negative(std::int64_t i) const { return positive(i) + words(); }
  [[nodiscard]] std::int64_t name(std::int64_t i) const { return negative(i)[words()]; }
  [[nodiscard]] Word support(std::int64_t i, int w) const {
    return positive(i)[w] | negative(i)[w];
  }
  [[nodiscard]] int support_size(std::int64_t i) const {
    int count = 0;
    for (int w = 0; w < words(); ++w) count += std::popcount(support(i, w));
    return count;
  }
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  [[nodiscard]] const Word* summary(std::int64_t node, Summary which) const {
    return &summaries_[(summaries * node + which) * words()];
  }

 private:
  static constexpr int leaf_size = 32;  // a search keeps a bit for each, in one word
  static constexpr int large_group = 2000;
  static constexpr int sample_size = 24;
  static constexpr int most_candidates = 64;

  [[nodiscard]] int stride() const { return 2 * words() + 1; }
  /// 0 for zero, 1 for positive and 2 for negative.
  [[nodiscard]] int kind(std::int64_t i, int coordinate) const {
    const auto bit = [&](const Word* set) { return set[coordinate / 64] >> (coordinate % 64) & 1; };
    return static_cast<int>(bit(positive(i)) + 2 * bit(negative(i)));
  }

  void build(std::int64_t begin, std::int64_t end, const std::function<void()>& pause) {
    if (begin == end) return;
    const bool is_large = end - begin > large_group;
    if (is_large) pause();
    const std::int64_t node = add_node(begin, end);
    std::int64_t middle = end;
    if (by_size_ && is_large) {
      const int least = nodes_[node].least_support;
      middle = gather(begin, end, [&](std::int64_t i) { return support_size(i) == least; });
    }
    if (end - begin <= leaf_size) {
      nodes_[node].end = end;
    } else if (middle < end) {
      build(begin, middle, pause);
      build(middle, end, pause);
    } else {
      const int coordinate = choose_coordinate(node, begin, end);
      for (const int wanted : {0, 1, 2}) {
        middle = gather(begin, end, [&](std::int64_t i) { return kind(i, coordinate) == wanted; });
        build(std::exchange(begin, middle), middle, pause);
      }
    }
    nodes_[node].after = std::ssize(nodes_);
  }

  std::int64_t add_node(std::int64_t begin, std::int64_t end) {
    Node node{.begin = begin, .end = begin};
    for (std::int64_t i = begin; i < end; ++i) {
      node.least_support = std::min(node.least_support, support_size(i));
    }
    summaries_.resize(summaries_.size() + summaries * words());
    Word* const sets = &summaries_[summaries * words() * nodes_.size()];
    for (int w = 0; w < words(); ++w) {
      std::array<Word, summaries> common = {~Word{0}, ~Word{0}, ~Word{0}, 0};
      for (std::int64_t i = begin; i < end; ++i) {
        common[all_positive] &= positive(i)[w];
        common[all_negative] &= negative(i)[w];
        common[all_nonzero] &= support(i, w);
        common[any_nonzero] |= support(i, w);
      }
      for (int which = 0; which < summaries; ++which) sets[which * words() + w] = common[which];
    }
    nodes_.push_back(node);
    return std::ssize(nodes_) - 1;
  }

  /// Of the coordinates in which the patterns differ, the one that is most often nonzero in a
  /// sample. Only a nonzero lets a search dismiss a group, so this beats an even split.
  int choose_coordinate(std::int64_t node, std::int64_t begin, std::int64_t end) {
    varying_.clear();
    for (int w = 0; w < words(); ++w) {
      const Word alike = summary(node, all_positive)[w] | summary(node, all_negative)[w];
      for (Word bits = summary(node, any_nonzero)[w] & ~alike; bits != 0; bits &= bits - 1) {
        varying_.push_back(64 * w + std::countr_zero(bits));
      }
    }
    int best = -1;
    int least = std::numeric_limits<int>::max();
    const std::int64_t spacing = 1 + (end - begin) / sample_size;
    for (std::size_t k = 0; k < varying_.size(); k += 1 + varying_.size() / most_candidates) {
      std::array<int, 3> count{};
      for (std::int64_t i = begin; i < end; i += spacing) ++count[kind(i, varying_[k])];
      const int score = (sample_size + 1) * count[0] + std::abs(count[1] - count[2]);
      if (score >= least) continue;
      least = score;
      best = varying_[k];
    }
    return best;
  }

  /// Moves the wanted patterns to the front, and returns where they end.
  template <class Predicate>
  std::int64_t gather(std::int64_t begin, std::int64_t end, Predicate is_wanted) {
    for (std::int64_t i = begin; i < end; ++i) {
      if (!is_wanted(i)) continue;
      for (int w = 0; w < stride(); ++w) {
        std::swap(records_[stride() * i + w], records_[stride() * begin + w]);
      }
      ++begin;
    }
    return begin;
  }

  int words_;
  bool by_size_;
  std::int64_t built_ = 0;
  std::vector<Word> records_;  ///< for each pattern, its two bit sets and its name
  std::vector<Node> nodes_;
  std::vector<Word> summaries_;
  std::vector<int> varying_;
};

}  // namespace circuitlp::exact
