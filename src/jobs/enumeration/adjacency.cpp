#include "jobs/enumeration/adjacency.hpp"

#include <algorithm>
#include <bit>

#include "base/linalg/simd.hpp"
#include "jobs/enumeration/pattern_tree.hpp"

namespace circuitlp::exact {
namespace {

using Word = SignPatterns::Word;
using Pair = SignPatterns::Pair;

/// Finds the partners b of each circuit a among those with no larger support.
///
/// The two span a face of dimension two exactly when b's *excess*, its support outside a's, is
/// minimal among the excesses of all circuits. A smaller excess that turns up is kept as a witness,
/// which then dismisses whole groups of a's other candidates. If there is a witness, there is one
/// with the signs of the pair's sum, so the circuits that break a one-way coordinate are not
/// missed.
template <int Words>
class PairSearch {
 public:
  using Tree = PatternTree<Words>;

  /// A face of dimension two has at most `most_support` nonzero coordinates.
  PairSearch(const SignPatterns& patterns, std::span<const std::int8_t> signs, int most_support,
             const std::function<void(std::int64_t)>& report)
      : patterns_(patterns),
        report_(report),
        most_support_(most_support),
        candidates_(patterns.words(), /*by_size=*/true),
        supports_(patterns.words(), /*by_size=*/false),
        chords_(words()),
        excess_(words()),
        both_(words()) {
    for (const int way : {0, 1, -1}) {
      const std::int64_t first = candidates_.size();
      const std::int64_t root = std::ssize(candidates_.nodes());
      for (std::int64_t i = 0; i < patterns.size(); ++i) {
        if (signs[i] == 0 || patterns.way(i) * signs[i] != way) continue;
        if (signs[i] > 0) candidates_.add(i, patterns[i], patterns[i] + words());
        if (signs[i] < 0) candidates_.add(i, patterns[i] + words(), patterns[i]);
      }
      candidates_.build([&] { report_(0); });
      groups_.push_back({first, candidates_.size(), way == 0 ? -1 : root});
    }
  }

  std::vector<Pair> run() && {
    for (const Group& group : groups_) {
      for (std::int64_t a = group.begin; a < group.end; ++a) {
        if (a % 16 == 0) report_(std::ssize(pairs_));
        // Every processor with AVX2 also counts bits in one instruction.
        simd::run_vectorised([&] { find_partners(a, group.shunned); });
      }
    }
    return std::move(pairs_);
  }

 private:
  /// The candidates that go the same way once they are turned, which have a tree of their own.
  struct Group {
    std::int64_t begin = 0;
    std::int64_t end = 0;
    /// The root of that tree if they are one-way, since then no two of them make a pair.
    std::int64_t shunned = -1;
  };

  [[nodiscard]] int words() const { return candidates_.words(); }

  [[nodiscard]] bool is_compatible(std::int64_t a, const Word* positive,
                                   const Word* negative) const {
    Word clash = 0;
    for (int w = 0; w < words(); ++w) {
      clash |=
          (candidates_.positive(a)[w] & positive[w]) | (candidates_.negative(a)[w] & negative[w]);
    }
    return clash == 0;
  }

  /// Whether excess_, which has this size, strictly contains the excess of a witness.
  [[nodiscard]] bool is_dismissed(int size) const {
    if (size < 2) return false;
    for (int w = 0; w < words(); ++w) {
      if ((excess_[w] & chords_[w]) != 0) return true;
    }
    for (std::size_t k = 0; k < witnesses_.size(); k += words()) {
      Word outside = 0;
      Word missing = 0;
      for (int w = 0; w < words(); ++w) {
        outside |= witnesses_[k + w] & ~excess_[w];
        missing |= excess_[w] & ~witnesses_[k + w];
      }
      if (outside == 0 && missing != 0) return true;
    }
    return false;
  }

  template <class Support>
  int set_excess(std::int64_t a, Support support) {
    int size = 0;
    for (int w = 0; w < words(); ++w) {
      excess_[w] = support(w) & ~candidates_.support(a, w);
      size += std::popcount(excess_[w]);
    }
    return size;
  }

  bool may_hold_partner(std::int64_t node, std::int64_t a, int size) {
    const int least = candidates_.nodes()[node].least_support;
    if (least > size || !is_compatible(a, candidates_.summary(node, Tree::all_positive),
                                       candidates_.summary(node, Tree::all_negative))) {
      return false;
    }
    int unshared = 0;
    for (int w = 0; w < words(); ++w) {
      const Word reached = candidates_.summary(node, Tree::any_nonzero)[w];
      unshared += std::popcount(candidates_.support(a, w) & ~reached);
    }
    const int excess =
        set_excess(a, [&](int w) { return candidates_.summary(node, Tree::all_nonzero)[w]; });
    return std::max(size + excess, least + unshared) <= most_support_ && !is_dismissed(excess);
  }

  /// A bit for each pattern of a leaf that passes the cheap tests. It has no branch to mispredict.
  [[nodiscard]] Word screen(std::int64_t a, int size, const typename Tree::Node& leaf) const {
    Word passed = 0;
    for (std::int64_t b = leaf.end - 1; b >= leaf.begin; --b) {
      int excess = 0;
      for (int w = 0; w < words(); ++w) {
        excess += std::popcount(candidates_.support(b, w) & ~candidates_.support(a, w));
      }
      const bool fits = size + excess <= most_support_;
      const bool compatible = is_compatible(a, candidates_.positive(b), candidates_.negative(b));
      passed = 2 * passed + (static_cast<Word>(fits) & static_cast<Word>(compatible));
    }
    return passed;
  }

  void find_partners(std::int64_t a, std::int64_t shunned) {
    std::ranges::fill(chords_, 0);
    witnesses_.clear();
    const int size = candidates_.support_size(a);
    const auto nodes = candidates_.nodes();
    for (std::int64_t node = 0; node < std::ssize(nodes);) {
      if (node == shunned || !may_hold_partner(node, a, size)) {
        node = nodes[node].after;
        continue;
      }
      for (Word left = screen(a, size, nodes[node]); left != 0; left &= left - 1) {
        const std::int64_t b = nodes[node].begin + std::countr_zero(left);
        const int excess = set_excess(a, [&](int w) { return candidates_.support(b, w); });
        const int other_size = candidates_.support_size(b);
        if (other_size > size || (other_size == size && b > a) || is_dismissed(excess)) continue;
        // One more coordinate, on either of them, can add only one dimension.
        const bool is_close = size + excess == std::max(size, other_size) + 1;
        if (is_close || !find_witness(a)) {
          pairs_.emplace_back(candidates_.name(a), candidates_.name(b));
        }
      }
      ++node;
    }
  }

  /// Looks for a circuit whose excess is a part of excess_, and keeps that as a witness.
  bool find_witness(std::int64_t a) {
    if (supports_.size() == 0) build_supports();
    for (int w = 0; w < words(); ++w) both_[w] = excess_[w] | candidates_.support(a, w);
    const auto is_within = [&](const Word* set) {
      Word outside = 0;
      for (int w = 0; w < words(); ++w) outside |= set[w] & ~both_[w];
      return outside == 0;
    };
    const auto count_in_excess = [&](const Word* set) {
      int count = 0;
      for (int w = 0; w < words(); ++w) count += std::popcount(set[w] & excess_[w]);
      return count;
    };
    const int whole = count_in_excess(excess_.data());
    const auto nodes = supports_.nodes();
    for (std::int64_t node = 0; node < std::ssize(nodes);) {
      const Word* common = supports_.summary(node, Tree::all_nonzero);
      if (!is_within(common) || count_in_excess(common) == whole) {
        node = nodes[node].after;
        continue;
      }
      for (std::int64_t c = nodes[node].begin; c < nodes[node].end; ++c) {
        const Word* support = supports_.positive(c);
        if (!is_within(support)) continue;
        const int count = count_in_excess(support);
        if (count == 0 || count == whole) continue;
        for (int w = 0; w < words(); ++w) {
          if (count == 1) chords_[w] |= support[w] & excess_[w];
          if (count > 1) witnesses_.push_back(support[w] & excess_[w]);
        }
        return true;
      }
      ++node;
    }
    return false;
  }

  [[gnu::noinline]] void build_supports() {
    const std::vector<Word> none(words());
    for (std::int64_t i = 0; i < patterns_.size(); ++i) {
      for (int w = 0; w < words(); ++w) both_[w] = patterns_[i][w] | patterns_[i][words() + w];
      supports_.add(i, both_.data(), none.data());
    }
    supports_.build([&] { report_(std::ssize(pairs_)); });
  }

  const SignPatterns& patterns_;
  const std::function<void(std::int64_t)>& report_;
  int most_support_;
  Tree candidates_;              ///< turned so that the new coordinate is positive
  Tree supports_;                ///< of all circuits, and built when first needed
  std::vector<Word> chords_;     ///< the witnesses that are single coordinates
  std::vector<Word> witnesses_;  ///< the others
  std::vector<Group> groups_;
  std::vector<Word> excess_;
  std::vector<Word> both_;
  std::vector<Pair> pairs_;
};

}  // namespace

SignPatterns::SignPatterns(const std::vector<bool>& is_one_way, int most_coordinates)
    : dimension_(static_cast<int>(is_one_way.size())),
      coordinates_(dimension_),
      words_((most_coordinates + 63) / 64),
      bits_(std::size_t{2} * words_ * dimension_),
      one_way_(words_) {
  for (int i = 0; i < dimension_; ++i) {
    const Word bit = Word{1} << (i % 64);
    bits_[std::size_t{2} * words_ * i + i / 64] = bit;
    if (is_one_way[i]) one_way_[i / 64] |= bit;
  }
}

std::vector<Pair> SignPatterns::adjacent_pairs(
    std::span<const std::int8_t> signs, const std::function<void(std::int64_t)>& report) const {
  const int most_support = coordinates_ - dimension_ + 2;
  if (words_ == 1) return PairSearch<1>(*this, signs, most_support, report).run();
  return PairSearch<0>(*this, signs, most_support, report).run();
}

void SignPatterns::extend(std::span<const std::int8_t> signs, std::span<const Pair> pairs) {
  for (const auto& [a, b] : pairs) {
    for (const int side : {1, -1}) {
      const std::int64_t of_a = words_ * (2 * a + (signs[a] == side ? 0 : 1));
      const std::int64_t of_b = words_ * (2 * b + (signs[b] == side ? 1 : 0));
      for (int w = 0; w < words_; ++w) bits_.push_back(bits_[of_a + w] | bits_[of_b + w]);
    }
  }
  for (std::int64_t i = 0; i < std::ssize(signs); ++i) {
    if (signs[i] == 0) continue;
    const std::int64_t set = words_ * (2 * i + (signs[i] > 0 ? 0 : 1));
    bits_[set + coordinates_ / 64] |= Word{1} << (coordinates_ % 64);
  }
  ++coordinates_;
}

bool SignPatterns::meets(std::int64_t i, int set) const {
  Word common = 0;
  for (int w = 0; w < words_; ++w) common |= (*this)[i][set * words_ + w] & one_way_[w];
  return common != 0;
}

std::vector<bool> SignPatterns::restrict_last() {
  one_way_[(coordinates_ - 1) / 64] |= Word{1} << ((coordinates_ - 1) % 64);
  std::vector<bool> is_kept(size());
  std::vector<Word> kept;
  for (std::int64_t i = 0; i < size(); ++i) {
    is_kept[i] = !meets(i, 0) || !meets(i, 1);
    if (is_kept[i]) kept.insert(kept.end(), (*this)[i], (*this)[i] + std::ptrdiff_t{2} * words_);
  }
  bits_ = std::move(kept);
  return is_kept;
}

}  // namespace circuitlp::exact
