#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "exact/numbers.hpp"
#include "exact/tolerances.hpp"

namespace circuitlp::exact {

/// Splits a direction of z into sign-compatible circuits, in doubles or in rationals.
///
/// It finds a circuit that is compatible with the rest of the direction, and subtracts as much of
/// it as stays compatible. A variable then never moves again, so the circuits are independent.
///
/// The circuit is that of one nonbasic variable q, in a basis that holds every free variable. To
/// reach such a basis, a guide starts as the rest and moves along q's circuit, which brings some
/// variable that the circuit moves the wrong way to zero. That variable leaves the basis for one
/// that the guide still moves. The guide's support shrinks each time, so the search cannot cycle.
template <class Number, class Tableau>
class Splitter {
 public:
  using Circuit = decltype(std::declval<Tableau&>().circuit(0));
  struct Piece {
    Circuit circuit;
    Number multiple;
  };

  /// The direction is zero on the fixed variables. The tableau and the watch must outlive it.
  Splitter(Tableau& tableau, std::vector<Number> direction, std::vector<bool> is_free, Watch& watch)
      : tableau_(tableau),
        watch_(watch),
        is_free_(std::move(is_free)),
        rest_(std::move(direction)),
        guide_(rest_.size()),
        guided_in_(rest_.size()) {
    for (int j = 0; j < std::ssize(rest_); ++j) {
      if (is_free_[j]) rest_[j] = 0;
      side_.push_back(sign(rest_[j]));
      rest_[j] *= side_[j];
    }
  }

  /// Nothing if rounding error defeats it.
  std::optional<std::vector<Piece>> split() {
    std::vector<Piece> pieces;
    for (bool found = true; std::exchange(found, false);) {
      for (int q = 0; q < std::ssize(rest_); ++q) {
        while (rest_[q] != 0 && !tableau_.contains(q)) {
          std::optional<Circuit> g = compatible_circuit(q);
          if (!g) return {};
          Number multiple = subtract(*g);
          if (!is_noise_) pieces.push_back({std::move(*g), std::move(multiple)});
          found = true;
        }
      }
    }
    return pieces;
  }

 private:
  static constexpr bool is_rounded = std::is_floating_point_v<Number>;

  template <class Value>
  static int sign(const Value& value) {
    return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0);
  }
  template <class Value>
  static Value magnitude(const Value& value) {
    return value < 0 ? Value(-value) : value;
  }
  template <class Value>
  [[nodiscard]] bool may_move(int j, const Value& rate) const {
    return rest_[j] != 0 && sign(rate) == side_[j];
  }
  /// The size of the guide's entry. Each search begins without copying the whole of the rest.
  Number& guide(int j) {
    if (std::exchange(guided_in_[j], search_) != search_) guide_[j] = rest_[j];
    return guide_[j];
  }

  std::optional<Circuit> compatible_circuit(int q) {
    ++search_;
    std::vector<int> excused;
    for (std::size_t round = 0; round <= rest_.size(); ++round) {
      poll(watch_);
      Circuit g = tableau_.circuit(q);
      for (auto& entry : g) entry.value *= side_[q];
      const auto [offender, length] = first_offender(g, excused);
      if (offender == nullptr) {
        if constexpr (is_rounded) excuse(g, excused);
        return g;
      }
      const int entering = choose_entering(offender->index, sign(offender->value), q);
      if (entering < 0) {
        excused.push_back(offender->index);
        continue;
      }
      if (length != 0) {
        for (const auto& [j, rate] : g) {
          if (rest_[j] == 0) continue;
          guide(j) += length * rate * side_[j];
          if (guide(j) < 0) guide(j) = 0;
        }
      }
      guide(offender->index) = 0;
      tableau_.exchange(offender->index, entering);
      if (tableau_.contains(q)) return {};
    }
    return {};
  }

  /// Of the variables that g moves the wrong way, the one that the guide brings to zero first, and
  /// the multiple of g that does so.
  auto first_offender(const Circuit& g, const std::vector<int>& excused) {
    std::pair<const typename Circuit::value_type*, Number> first(nullptr, 0);
    for (const auto& entry : g) {
      const auto& [j, rate] = entry;
      if (is_free_[j] || may_move(j, rate) || std::ranges::count(excused, j) > 0) continue;
      Number length = guide(j) / magnitude(rate);
      if (first.first == nullptr || length < first.second ||
          (length == first.second && magnitude(rate) > magnitude(first.first->value))) {
        first = {&entry, std::move(length)};
      }
    }
    return first;
  }

  /// The nonbasic variable that does most in the guide to move p against `wrong_side`. There is
  /// one, unless q's effect on p is within the rounding error of the rest.
  int choose_entering(int p, int wrong_side, int q) {
    auto row = tableau_.row(p);
    std::erase_if(row, [&](const auto& entry) {
      const int j = entry.index;
      return j == q || sign(entry.value) * side_[j] != -wrong_side || guide(j) == 0;
    });
    if constexpr (is_rounded) {
      double least = allowance::least_pivot;
      for (const auto& entry : row) {
        least = std::max(least, allowance::pivot_ratio * std::abs(entry.value));
      }
      std::erase_if(row, [&](const auto& entry) { return std::abs(entry.value) < least; });
    }
    Entry<Number> best{-1, 0};
    for (const auto& [j, rate] : row) {
      Number effect = magnitude(rate) * guide(j);
      if (effect > best.value) best = {j, std::move(effect)};
    }
    return best.index;
  }

  /// A circuit that is measurably incompatible only carries away rounding error.
  void excuse(const Circuit& g, const std::vector<int>& excused) {
    double largest = 0;
    double wrong = 0;
    for (const auto& [j, rate] : g) {
      largest = std::max(largest, std::abs(rate));
      if (std::ranges::count(excused, j) > 0 && !may_move(j, rate)) {
        wrong = std::max(wrong, std::abs(rate));
      }
    }
    is_noise_ = wrong > allowance::wrong_side * largest;
  }

  /// Takes from the rest the largest multiple of g that leaves its signs, and returns it.
  Number subtract(const Circuit& g) {
    Entry<Number> first{-1, 0};
    for (const auto& [j, rate] : g) {
      if (!may_move(j, rate)) continue;
      Number length = rest_[j] / magnitude(rate);
      if (first.index < 0 || length < first.value) first = {j, std::move(length)};
    }
    for (const auto& [j, rate] : g) {
      if (rest_[j] == 0) continue;
      const Number move = first.value * rate * side_[j];
      rest_[j] -= move;
      if constexpr (is_rounded) {
        if (rest_[j] <= allowance::rounding * move) rest_[j] = 0;
      }
    }
    rest_[first.index] = 0;
    return first.value;
  }

  Tableau& tableau_;
  Watch& watch_;
  std::vector<bool> is_free_;
  std::vector<int> side_;
  std::vector<Number> rest_;  ///< in size; 0 for the free variables, which follow the others
  std::vector<Number> guide_;
  std::vector<int> guided_in_;  ///< by variable, the search that guide_ belongs to
  int search_ = 0;
  bool is_noise_ = false;  ///< of the last circuit
};

}  // namespace circuitlp::exact
