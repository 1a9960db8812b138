#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace circuitlp::exact {

/// The signs of some vectors, as bit sets over their coordinates.
class SignPatterns {
 public:
  using Word = std::uint64_t;

  /// Starts as the unit vectors of the first `dimension` coordinates.
  SignPatterns(int dimension, int most_coordinates);

  [[nodiscard]] int words() const { return words_; }
  [[nodiscard]] std::int64_t size() const { return std::ssize(bits_) / (2 * words_); }
  /// The words of its positive coordinates, and then those of its negative ones.
  [[nodiscard]] const Word* operator[](std::int64_t i) const { return &bits_[2 * words_ * i]; }

  using Pair = std::pair<std::int64_t, std::int64_t>;
  /// The pairs a, b that give a new circuit when a coordinate is added, in which the vectors, which
  /// are all the circuits so far, have these signs. With each turned so that its sign is positive,
  /// they are the pairs for which a and -b are sign-compatible and span a two-dimensional face.
  /// `report` is told often how many there are so far, and may throw.
  [[nodiscard]] std::vector<Pair> adjacent_pairs(
      std::span<const std::int8_t> signs, const std::function<void(std::int64_t)>& report) const;
  /// Adds that coordinate, and the new circuits.
  void extend(std::span<const std::int8_t> signs, std::span<const Pair> pairs);

 private:
  int dimension_;
  int coordinates_;
  int words_;
  std::vector<Word> bits_;
};

}  // namespace circuitlp::exact
