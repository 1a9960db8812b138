#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace circuitlp::exact {

/// The signs of some vectors, as bit sets over their coordinates.
///
/// A *one-way* coordinate may not be negative. Each vector stands for itself and its negative, and
/// at least one of the two keeps to that.
class SignPatterns {
 public:
  using Word = std::uint64_t;

  /// Starts as the unit vectors of the first coordinates, of which it is told which are one-way.
  SignPatterns(const std::vector<bool>& is_one_way, int most_coordinates);

  [[nodiscard]] int words() const { return words_; }
  [[nodiscard]] std::int64_t size() const { return std::ssize(bits_) / (2 * words_); }
  /// The words of its positive coordinates, and then those of its negative ones.
  [[nodiscard]] const Word* operator[](std::int64_t i) const { return &bits_[2 * words_ * i]; }
  /// 1 if a one-way coordinate of the vector is positive, or else -1 if one is negative, or else 0.
  [[nodiscard]] int way(std::int64_t i) const { return meets(i, 0) ? 1 : meets(i, 1) ? -1 : 0; }

  using Pair = std::pair<std::int64_t, std::int64_t>;
  /// The pairs a, b that give a new circuit when a coordinate is added, in which the vectors, which
  /// are all the circuits so far, have these signs. With each turned so that its sign is positive,
  /// they are the pairs for which a and -b are sign-compatible and span a two-dimensional face,
  /// and a - b or its negative keeps to the one-way coordinates.
  /// `report` is told often how many there are so far, and may throw.
  [[nodiscard]] std::vector<Pair> adjacent_pairs(
      std::span<const std::int8_t> signs, const std::function<void(std::int64_t)>& report) const;
  /// Adds that coordinate, and the new circuits.
  void extend(std::span<const std::int8_t> signs, std::span<const Pair> pairs);
  /// Makes the last coordinate one-way, and drops the vectors that then go neither way. Returns
  /// which were kept.
  [[nodiscard]] std::vector<bool> restrict_last();

 private:
  /// Whether a one-way coordinate is in the vector's positive set, 0, or in its negative one, 1.
  [[nodiscard]] bool meets(std::int64_t i, int set) const;

  int dimension_;
  int coordinates_;
  int words_;
  std::vector<Word> bits_;
  std::vector<Word> one_way_;
};

}  // namespace circuitlp::exact
