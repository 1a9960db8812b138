#pragma once

#include <algorithm>
#include <vector>

namespace circuitlp {

/// Finds the largest of many nonnegative keys, of which few change between searches.
///
/// Each block of keys, and each group of blocks, has an upper bound. A change only ever raises the
/// bounds, which takes no branch; a search lowers those that it finds too high.
class MaxTree {
 public:
  static constexpr int fan_out = 32;

  explicit MaxTree(int size);

  /// A number of keys, rounded up to whole blocks.
  static int padded(int size) { return std::max(1, (size + fan_out - 1) / fan_out) * fan_out; }
  [[nodiscard]] int padded_size() const { return static_cast<int>(keys_.size()); }
  [[nodiscard]] double operator[](int index) const { return keys_[index]; }

  void set(int index, double key) {
    keys_[index] = key;
    const unsigned block = static_cast<unsigned>(index) / fan_out;
    blocks_[block] = std::max(blocks_[block], key);
    groups_[block / fan_out] = std::max(groups_[block / fan_out], key);
  }
  /// For writing many keys at once; call rebuild() afterwards.
  [[nodiscard]] double* keys() { return keys_.data(); }
  void rebuild();

  /// The first index with the largest key, or -1 if every key is 0.
  [[nodiscard]] int argmax();

 private:
  std::vector<double> keys_;
  std::vector<double> blocks_;
  std::vector<double> groups_;
};

}  // namespace circuitlp
