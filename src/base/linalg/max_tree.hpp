#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "base/linalg/simd.hpp"
#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// Finds the largest of many nonnegative keys, of which few change between searches.
///
/// Each block of keys, each group of blocks and each run of groups has an upper bound. A change
/// only ever raises the bounds; a search lowers those that it finds too high. A bound is a key
/// whose last ten bits are its place in the group, so a maximum says where it is. Keys within 2e-13
/// of each other may therefore tie.
class MaxTree {
 public:
  static constexpr int fan_out = 32;

  explicit MaxTree(int size);

  /// A number of keys, rounded up to whole blocks.
  static int padded(int size) { return std::max(1, (size + fan_out - 1) / fan_out) * fan_out; }
  [[nodiscard]] int padded_size() const { return static_cast<int>(keys_.size()); }
  [[nodiscard]] const double& operator[](int index) const { return keys_[index]; }

  void set(int index, double key) {
    keys_[index] = key;
    const unsigned block = static_cast<unsigned>(index) / fan_out;
    const double bound = tagged(key, index);
    blocks_[block] = std::max(blocks_[block], bound);
    if (bound > groups_[block / fan_out]) [[unlikely]] {
      groups_[block / fan_out] = bound;
      std::int64_t& top = tops_[block / fan_out / fan_out];
      top = std::max(top, rank(bound));
    }
  }
  void clear(int index) { keys_[index] = 0; }
  /// Sets every key: compute(index, keys) gives those of simd::width places from `index` on.
  template <class Compute>
  void set_all(const Compute& compute) {
    double* keys = keys_.data();
    for (int first = 0, end = padded_size(); first < end; first += fan_out) {
      simd::Lanes most{};
#pragma GCC unroll 8
      for (int index = first; index < first + fan_out; index += simd::width) {
        simd::Lanes four;
        compute(index, four);
        simd::at(keys + index).lanes = four;
        simd::raise_to(most, four);
      }
      blocks_[first / fan_out] = tagged(simd::largest(most), first);  // a search finds the place
    }
    for (std::size_t group = 0; group < groups_.size(); ++group) tighten_group(group);
    std::ranges::fill(tops_, rank(largest_key));
  }

  /// The first index with the largest key, or -1 if every key is 0.
  [[nodiscard]] int argmax();

 private:
  static constexpr std::int64_t tag_bits = fan_out * fan_out - 1;
  /// A tag would make infinity a NaN.
  static constexpr double largest_key = std::numeric_limits<double>::max();

  static double tagged(double key, int index) {
    return std::bit_cast<double>(
        (std::bit_cast<std::int64_t>(std::min(key, largest_key)) | tag_bits) ^ (index & tag_bits));
  }
  /// Orders the bounds of different groups, whose tags say nothing.
  static std::int64_t rank(double bound) { return std::bit_cast<std::int64_t>(bound) | tag_bits; }
  void tighten_block(int block);
  void tighten_group(std::size_t group) {
    simd::Lanes bound{};
#pragma GCC unroll 8
    for (int k = 0; k < fan_out; k += simd::width) {
      const simd::Lanes four = simd::at(&blocks_[group * fan_out + k]).lanes;
      simd::raise_to(bound, four);
    }
    groups_[group] = simd::largest(bound);
  }

  Aligned<double> keys_;
  Aligned<double> blocks_;
  std::vector<double> groups_;
  std::vector<std::int64_t> tops_;  ///< by run of groups: at least their greatest rank
};

}  // namespace circuitlp
