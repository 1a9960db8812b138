#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/rational/numbers.hpp"

// Lists of sparse vectors in machine integers or in big ones. The same code serves both: with
// machine integers, every operation that could overflow is checked and throws Overflow.
namespace circuitlp::exact {

struct Overflow {};

using Small = std::int64_t;
/// What holds a sum of products.
template <class Number>
using Wide = std::conditional_t<std::is_same_v<Number, Small>, __int128_t, Integer>;

inline void add_product(__int128_t& sum, Small left, Small right) {
  // The least value has no negative, so it counts as an overflow too.
  if (__builtin_add_overflow(sum, static_cast<__int128_t>(left) * right, &sum) ||
      static_cast<__uint128_t>(sum) == static_cast<__uint128_t>(1) << 127) {
    throw Overflow{};
  }
}

inline bool is_small(__int128_t value) {
  constexpr Small most = std::numeric_limits<Small>::max();
  return -most <= value && value <= most;
}
inline bool is_small(const Integer& value) { return mpz_sizeinbase(value.get_mpz_t(), 2) < 64; }

inline Integer common_divisor(const Integer& left, const Integer& right) {
  return gcd(left, right);
}
inline __int128_t common_divisor(__int128_t left, __int128_t right) {
  while (right != 0 && !(is_small(left) && is_small(right)))
    left = std::exchange(right, left % right);
  if (right == 0) return left < 0 ? -left : left;
  auto first = static_cast<std::uint64_t>(std::abs(static_cast<Small>(left)));
  auto second = static_cast<std::uint64_t>(std::abs(static_cast<Small>(right)));
  while (second > 1) first = std::exchange(second, first % second);
  return second == 1 ? 1 : first;
}

/// For a divisor that leaves no remainder.
inline Integer quotient(const Integer& value, const Integer& divisor) {
  Integer result;
  mpz_divexact(result.get_mpz_t(), value.get_mpz_t(), divisor.get_mpz_t());
  return result;
}
inline Small quotient(__int128_t value, __int128_t divisor) {
  if (divisor != 1) {
    const bool fits = is_small(value) && is_small(divisor);
    value = fits ? static_cast<Small>(value) / static_cast<Small>(divisor) : value / divisor;
  }
  if (!is_small(value)) throw Overflow{};
  return static_cast<Small>(value);
}

/// Vector i has the entries start[i] <= k < start[i + 1], in ascending order of index.
template <class Number>
struct Vectors {
  std::vector<std::int64_t> start = {0};
  std::vector<int> index;
  std::vector<Number> value;

  [[nodiscard]] std::int64_t size() const { return std::ssize(start) - 1; }
  void push(int place, Number number) {
    index.push_back(place);
    value.push_back(std::move(number));
  }
  /// Makes a vector of the entries pushed since the last one.
  void close() { start.push_back(std::ssize(index)); }
  void truncate(std::int64_t count) {
    start.resize(count + 1);
    index.resize(start.back());
    value.resize(start.back());
  }
  void keep(const std::vector<bool>& is_kept) {
    Vectors kept;
    for (std::int64_t i = 0; i < size(); ++i) {
      if (!is_kept[i]) continue;
      for (std::int64_t k = start[i]; k < start[i + 1]; ++k)
        kept.push(index[k], std::move(value[k]));
      kept.close();
    }
    *this = std::move(kept);
  }
};

inline Vectors<Integer> widened(const Vectors<Small>& vectors) {
  return {vectors.start, vectors.index, {vectors.value.begin(), vectors.value.end()}};
}

inline std::optional<Vectors<Small>> narrowed(const Vectors<Integer>& vectors) {
  Vectors<Small> result{vectors.start, vectors.index, {}};
  for (const Integer& value : vectors.value) {
    if (!is_small(value)) return {};
    result.value.push_back(value.get_si());
  }
  return result;
}

/// Forms a combination of vectors. After an Overflow it must be made anew.
template <class Number>
class Combination {
 public:
  explicit Combination(int size) : sums_(size), marks_(size / 64 + 1) {}

  void add(const Number& factor, const Vectors<Number>& vectors, std::int64_t i) {
    for (std::int64_t k = vectors.start[i]; k < vectors.start[i + 1]; ++k) {
      const int index = vectors.index[k];
      add_product(sums_[index], factor, vectors.value[k]);
      marks_[index / 64] |= std::uint64_t{1} << (index % 64);
    }
  }

  /// Appends the sum in coprime integers, and starts again from zero.
  void move_to(Vectors<Number>& vectors) {
    support_.clear();
    Wide<Number> divisor = 0;
    for (int word = 0; word < std::ssize(marks_); ++word) {
      for (auto bits = std::exchange(marks_[word], 0); bits != 0; bits &= bits - 1) {
        const int index = 64 * word + std::countr_zero(bits);
        if (sums_[index] == 0) continue;
        support_.push_back(index);
        if (divisor != 1) divisor = common_divisor(sums_[index], divisor);
      }
    }
    for (const int index : support_) {
      vectors.push(index, quotient(sums_[index], divisor));
      sums_[index] = 0;
    }
    vectors.close();
  }

 private:
  std::vector<Wide<Number>> sums_;
  std::vector<std::uint64_t> marks_;
  std::vector<int> support_;
};

}  // namespace circuitlp::exact
