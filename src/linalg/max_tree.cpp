#include "linalg/max_tree.hpp"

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
      blocks_[index / fan_out] = bound_of_block(
          index & -fan_out, [&](int k, simd::Lanes& four) { four = simd::at(&keys_[k]).lanes; });
      tighten_group(group);
    }
  });
}

}  // namespace circuitlp
