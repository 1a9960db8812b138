#include "engine/methods/estimate/sliced_matrix.hpp"

#include <algorithm>
#include <array>

namespace circuitlp::estimate {
namespace {

/// What it costs to begin a slice or a spread line, in groups.
constexpr int overhead = 3;

}  // namespace

SlicedMatrix::SlicedMatrix(const Columns& lines) {
  groups_.reserve(lines.nonzeros() / width + lines.variables() / width + 64);
  for (int first = 0; first < lines.variables(); first += width) {
    std::array<std::span<const Term>, width> terms;
    std::size_t longest = 0;
    std::size_t spread = 0;
    for (int lane = 0; lane < width && first + lane < lines.variables(); ++lane) {
      terms[lane] = lines[first + lane];
      longest = std::max(longest, terms[lane].size());
      spread += terms[lane].size() / width + overhead;
    }
    const bool is_spread = spread < longest;
    is_spread_.push_back(is_spread ? 1 + static_cast<int>(spread_lengths_.size()) : 0);
    if (!is_spread) groups_.resize(groups_.size() + longest);
    for (int lane = 0; lane < width; ++lane) {
      const std::size_t begin = is_spread ? groups_.size() : start_.back();
      if (is_spread) {
        spread_lengths_.push_back((static_cast<int>(terms[lane].size()) + width - 1) / width);
        groups_.resize(begin + spread_lengths_.back());
      }
      for (std::size_t k = 0; k < terms[lane].size(); ++k) {
        Group& group = groups_[begin + (is_spread ? k / width : k)];
        const std::size_t place = is_spread ? k % width : lane;
        group.value[place] = static_cast<float>(terms[lane][k].value);
        group.index[place] = terms[lane][k].index;
      }
    }
    start_.push_back(static_cast<int>(groups_.size()));
  }
}

int SlicedMatrix::first_of_part(int part, int parts) const {
  const auto work_before = [&](int slice) {
    return std::int64_t{start_[slice]} + overhead * std::int64_t{slice};
  };
  const std::int64_t wanted = work_before(slices()) * part / parts;
  int first = 0;
  for (int last = slices(); first < last;) {
    const int middle = (first + last) / 2;
    if (work_before(middle) < wanted) {
      first = middle + 1;
    } else {
      last = middle;
    }
  }
  return first;
}

}  // namespace circuitlp::estimate
