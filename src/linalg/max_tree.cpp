#include "linalg/max_tree.hpp"

#include "linalg/simd.hpp"

namespace circuitlp {
namespace {

constexpr int fan_out = MaxTree::fan_out;

int runs_for(int size) { return std::max(1, (size + fan_out - 1) / fan_out); }

/// The largest of fan_out values.
[[gnu::always_inline]] inline double largest_of(const double* values) {
  simd::Lanes even = simd::at(values);
  simd::Lanes odd = simd::at(values + simd::width);
#pragma GCC unroll 4
  for (int k = 2 * simd::width; k < fan_out; k += 2 * simd::width) {
    even = even > simd::at(values + k) ? even : simd::at(values + k);
    odd = odd > simd::at(values + k + simd::width) ? odd : simd::at(values + k + simd::width);
  }
  even = even > odd ? even : odd;
  return std::max(std::max(even[0], even[1]), std::max(even[2], even[3]));
}

/// The first of fan_out values that is at least `wanted`, or fan_out.
[[gnu::always_inline]] inline int position_of(const double* values, double wanted) {
  const simd::Lanes none = simd::Lanes{} + fan_out;
  simd::Lanes first = none;
#pragma GCC unroll 8
  for (int k = fan_out - simd::width; k >= 0; k -= simd::width) {
    first = simd::at(values + k) >= wanted ? simd::Lanes{0, 1, 2, 3} + double(k) : first;
  }
  return static_cast<int>(std::min(std::min(first[0], first[1]), std::min(first[2], first[3])));
}

}  // namespace

MaxTree::MaxTree(int size)
    : keys_(static_cast<std::size_t>(runs_for(size)) * fan_out),
      blocks_(static_cast<std::size_t>(runs_for(runs_for(size))) * fan_out),
      groups_(runs_for(runs_for(size))) {}

void MaxTree::rebuild() {
  simd::run_vectorised([this] {
    for (std::size_t block = 0; block * fan_out < keys_.size(); ++block) {
      blocks_[block] = largest_of(&keys_[block * fan_out]);
    }
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      groups_[group] = largest_of(&blocks_[group * fan_out]);
    }
  });
}

int MaxTree::argmax() {
  return simd::run_vectorised([this] {
    while (true) {
      const auto top = std::ranges::max_element(groups_);
      if (!(*top > 0)) return -1;
      const int first_block = static_cast<int>(top - groups_.begin()) * fan_out;
      const int offset = position_of(&blocks_[first_block], *top);
      if (offset < fan_out) {
        const int first_key = (first_block + offset) * fan_out;
        const double largest = largest_of(&keys_[first_key]);
        if (largest >= *top) return first_key + position_of(&keys_[first_key], largest);
        blocks_[first_block + offset] = largest > 0 ? largest : 0;
      }
      *top = largest_of(&blocks_[first_block]);
    }
  });
}

}  // namespace circuitlp
