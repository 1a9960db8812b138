#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"

namespace circuitlp::estimate {

inline constexpr int width = 8;
using Lanes [[gnu::vector_size(4 * width)]] = float;

/// Copies, since Clang takes any reference to Lanes in an array to be aligned.
[[gnu::always_inline]] inline void load(Lanes& lanes, const float* place) {
  std::memcpy(&lanes, place, sizeof lanes);
}
[[gnu::always_inline]] inline void store(float* place, const Lanes& lanes) {
  std::memcpy(place, &lanes, sizeof lanes);
}

/// The rows, or the columns, of a matrix in single precision, for products that stream through it.
///
/// Eight lines make a slice, whose entries are interleaved so that each line has a lane and no line
/// ends with a branch. Lines should come in order of length. Where eight differ too much even so,
/// each is spread over all the lanes in turn.
class SlicedMatrix {
 public:
  /// Line k has the entries of lines[k].
  explicit SlicedMatrix(const Columns& lines);

  [[nodiscard]] int slices() const { return static_cast<int>(is_spread_.size()); }
  /// The first slice of one of so many parts that are about equal in work.
  [[nodiscard]] int first_of_part(int part, int parts) const;
  /// Entries, padding included.
  [[nodiscard]] std::int64_t size() const { return std::ssize(groups_) * width; }

  /// The products of a slice's lines with v.
  [[gnu::always_inline]] void multiply(int slice, const float* v, Lanes& products) const {
    const Group* group = groups_.data() + start_[slice];
    if (is_spread_[slice] == 0) [[likely]] {
      return add_up(group, groups_.data() + start_[slice + 1], v, products);
    }
    const int* lengths = &spread_lengths_[is_spread_[slice] - 1];
    for (int lane = 0; lane < width; group += lengths[lane++]) {
      Lanes s;
      add_up(group, group + lengths[lane], v, s);
      products[lane] = ((s[0] + s[4]) + (s[1] + s[5])) + ((s[2] + s[6]) + (s[3] + s[7]));
    }
  }

 private:
  /// One entry for each lane, in one cache line.
  struct Group {
    float value[width];
    std::uint32_t index[width];
  };

  [[gnu::always_inline]] static void add_up(const Group* group, const Group* end, const float* v,
                                            Lanes& sums) {
    sums = Lanes{};
    for (; group != end; ++group) {
      const std::uint32_t* k = group->index;
      Lanes values;
      load(values, group->value);
      sums +=
          values * Lanes{v[k[0]], v[k[1]], v[k[2]], v[k[3]], v[k[4]], v[k[5]], v[k[6]], v[k[7]]};
    }
  }

  Aligned<Group> groups_;
  std::vector<int> start_ = {0};     ///< by slice, in groups
  std::vector<int> is_spread_;       ///< by slice: 0, or 1 + its place in spread_lengths_
  std::vector<int> spread_lengths_;  ///< in groups, for each line of such a slice
};

}  // namespace circuitlp::estimate
