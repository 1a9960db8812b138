#include "linalg/max_tree.hpp"

namespace circuitlp {
namespace {

int runs_for(int size) { return MaxTree::padded(size) / MaxTree::fan_out; }

}  // namespace

MaxTree::MaxTree(int size)
    : keys_(padded(size)), blocks_(padded(runs_for(size))), groups_(runs_for(runs_for(size))) {}

int MaxTree::argmax() {
  return simd::run_vectorised([this] {
    while (true) {
      // The first of equal keys has the larger tag within a group, and must also win across groups.
      const auto bits = [](double bound) { return std::bit_cast<std::int64_t>(bound) | tag_bits; };
      const auto top = std::ranges::max_element(groups_, {}, bits);
      if (bits(*top) == tag_bits) return -1;
      const std::size_t group = top - groups_.begin();
      const auto place = ~std::bit_cast<std::int64_t>(*top) & tag_bits;
      const int index = static_cast<int>(group * (tag_bits + 1) + place);
      if (tagged(keys_[index], index) == *top) return index;
      blocks_[index / fan_out] = bound_of_block(
          index & -fan_out, [&](int k, simd::Lanes& four) { four = simd::at(&keys_[k]); });
      tighten_group(group);
    }
  });
}

}  // namespace circuitlp
