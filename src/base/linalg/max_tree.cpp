#include "base/linalg/max_tree.hpp"

#include <utility>

namespace circuitlp {
namespace {

int runs_for(int size) { return MaxTree::padded(size) / MaxTree::fan_out; }

}  // namespace

MaxTree::MaxTree(int size)
    : keys_(padded(size)),
      blocks_(padded(runs_for(size))),
      groups_(runs_for(runs_for(size))),
      tops_(runs_for(static_cast<int>(groups_.size())), rank(0)) {}

inline void MaxTree::tighten_block(int block) {
  const int first = block * fan_out;
  const simd::Bits place = simd::Bits{0, 1, 2, 3} + (first & tag_bits);
  simd::Lanes bound{};
#pragma GCC unroll 8
  for (int k = 0; k < fan_out; k += simd::width) {
    simd::Lanes keys = simd::at(&keys_[first + k]).lanes;
    keys = keys > largest_key ? largest_key : keys;
    simd::raise_to(bound, simd::Lanes((simd::Bits(keys) | tag_bits) ^ (place + k)));
  }
  blocks_[block] = simd::largest(bound);
}

int MaxTree::argmax() {
  return simd::run_vectorised([this] {
    while (true) {
      const auto run = std::ranges::max_element(tops_);
      const auto first = groups_.begin() + (run - tops_.begin()) * fan_out;
      const auto last = first + std::min<std::ptrdiff_t>(fan_out, groups_.end() - first);
      const auto top = std::ranges::max_element(first, last, {}, rank);
      if (std::exchange(*run, rank(*top)) > rank(*top) && tops_.size() > 1) continue;
      if (rank(*top) == rank(0)) return -1;
      const std::size_t group = top - groups_.begin();
      const auto place = ~std::bit_cast<std::int64_t>(*top) & tag_bits;
      const int index = static_cast<int>(group * (tag_bits + 1) + place);
      if (tagged(keys_[index], index) == *top) return index;
      tighten_block(index / fan_out);
      tighten_group(group);
    }
  });
}

}  // namespace circuitlp
