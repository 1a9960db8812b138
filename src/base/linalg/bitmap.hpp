#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace circuitlp {

/// Where an index lives in an array of 64-bit words.
constexpr unsigned word_of(int index) { return static_cast<unsigned>(index) / 64; }
constexpr std::uint64_t bit_of(int index) {
  return std::uint64_t{1} << (static_cast<unsigned>(index) % 64);
}

/// A set of indices that is swept in order, while the sweep adds to it. A second bitmap says which
/// words are in use, so the cost of a sweep follows the members, and hardly the range.
class Marks {
 public:
  using Word = std::uint64_t;

  explicit Marks(int range) : words_(word_of(range) + 1), in_use_(word_of(range) / 64 + 1) {}

  void add(int index) {
    words_[word_of(index)] |= bit_of(index);
    in_use_[word_of(index) / 64] |= bit_of(static_cast<int>(word_of(index)));
  }
  void clear() {
    for_each_word([this](int word, Word) { words_[word] = 0; });
    std::ranges::fill(in_use_, 0);
  }

  /// Calls visit(word, bits) for each word that has members, upward. A visit may add later ones.
  template <class Visit>
  void for_each_word(Visit visit) {
    int first = 0;
    for (const Word& in_use : in_use_) {
      upward(in_use, ~Word{0}, [&](int offset) { visit(first + offset, words_[first + offset]); });
      first += 64;
    }
  }
  /// Visits the members that are among the bits wanted(word), upward. A visit may add later ones.
  template <class Wanted, class Visit>
  void ascend(Wanted wanted, Visit visit) {
    for_each_word([&](int word, const Word& bits) {
      upward(bits, wanted(word), [&](int offset) { visit(64 * word + offset); });
    });
  }
  template <class Visit>
  void ascend(Visit visit) {
    ascend([](int) { return ~Word{0}; }, visit);
  }
  /// Removes and visits the members, downward. A visit may add earlier ones.
  template <class Visit>
  void drain(Visit visit) {
    for (int group = static_cast<int>(in_use_.size()) - 1; group >= 0; --group) {
      for (Word& in_use = in_use_[group]; in_use != 0;) {
        const int word = 64 * group + highest(in_use);
        for (Word& bits = words_[word]; bits != 0;) {
          const int index = 64 * word + highest(bits);
          bits ^= bit_of(index);
          visit(index);
        }
        in_use ^= bit_of(word);
      }
    }
  }

 private:
  static int highest(Word bits) { return 63 - std::countl_zero(bits); }

  template <class Visit>
  static void upward(const Word& bits, Word pending, Visit visit) {
    while ((pending & bits) != 0) {
      const int offset = std::countr_zero(pending & bits);
      pending &= ~Word{1} << offset;
      visit(offset);
    }
  }

  std::vector<Word> words_;
  std::vector<Word> in_use_;
};

}  // namespace circuitlp
