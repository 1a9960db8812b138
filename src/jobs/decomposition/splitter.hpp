#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/rational/numbers.hpp"
#include "base/rational/tolerances.hpp"

namespace circuitlp::exact {

/// Choices that lead to different decompositions, and so to different rounding errors.
struct Tactic {
  bool smallest_first = true;  ///< begin with the variables that move least
  bool always_guided = false;
  double least_pivot = 0;  ///< in scaled units
  double residue = 0;      ///< the share of a variable's move that may be left of it by rounding
};

/// Splits a direction of z into sign-compatible circuits, in doubles or in rationals.
///
/// It finds a circuit that is compatible with the rest of the direction, and subtracts as much of
/// it as stays compatible. A variable then never moves again, so the circuits are independent.
///
/// The circuit is that of one nonbasic variable q, in a basis that holds every free variable. While
/// it moves some basic variable the wrong way, the worst such offender leaves the basis, for a
/// variable that moves it the right way in the rest and has not left before. If there is none, the
/// search goes on with a guide, which starts as the rest and moves along each circuit until an
/// offender reaches zero. That one leaves, for a variable that the guide still moves; one always
/// exists, and the guide's support shrinks, so the search ends.
template <class Number, class Tableau>
class Splitter {
 public:
  using Circuit = decltype(std::declval<Tableau&>().circuit(0));
  struct Piece {
    Circuit circuit;
    Number multiple;
  };

  /// The direction is zero on the fixed variables. The tableau and the watch must outlive it.
  Splitter(Tableau& tableau, std::vector<Number> direction, std::vector<bool> is_free,
           const Tactic& tactic, Watch& watch)
      : tableau_(tableau),
        watch_(watch),
        tactic_(tactic),
        is_free_(std::move(is_free)),
        whole_(std::move(direction)),
        guide_(whole_.size()),
        guided_in_(whole_.size()) {
    for (int j = 0; j < std::ssize(whole_); ++j) {
      side_.push_back(is_free_[j] ? 0 : sign(whole_[j]));
      whole_[j] *= side_[j];
    }
    rest_ = whole_;
  }

  /// In floating point the pieces may fall short of the whole, so check them.
  std::vector<Piece> split() {
    std::vector<Piece> pieces;
    for (auto order = nonbasic_movers(); !order.empty(); order = nonbasic_movers()) {
      for (const int q : order) {
        while (rest_[q] != 0 && !tableau_.contains(q)) {
          if (std::optional<Circuit> g = compatible_circuit(q)) {
            Number multiple = subtract(*g);
            pieces.push_back({std::move(*g), std::move(multiple)});
          } else {
            rest_[q] = 0;
          }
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
  static const auto& largest(const Circuit& g) {
    return *std::ranges::max_element(g, {},
                                     [](const auto& entry) { return magnitude(entry.value); });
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

  [[nodiscard]] std::vector<int> nonbasic_movers() const {
    Sparse<double> movers;
    for (int j = 0; j < std::ssize(rest_); ++j) {
      if (rest_[j] == 0 || tableau_.contains(j)) continue;
      movers.push_back({j, tactic_.smallest_first ? rounded(rest_[j]) : -rounded(rest_[j])});
    }
    std::ranges::stable_sort(movers, {}, &Entry<double>::value);
    std::vector<int> order;
    for (const auto& mover : movers) order.push_back(mover.index);
    return order;
  }
  static double rounded(double value) { return value; }
  static double rounded(const Rational& value) { return to_double(value); }

  /// Nothing only if what is left of q's move is rounding error, or the basis has broken down.
  std::optional<Circuit> compatible_circuit(int q) {
    ++search_;
    bool is_guided = tactic_.always_guided;
    double harmless = allowance::harmless;
    for (std::size_t round = 0; round <= 2 * rest_.size() && !tableau_.contains(q); ++round) {
      poll(watch_);
      Circuit g = tableau_.circuit(q);
      for (auto& entry : g) entry.value *= side_[q];
      const Circuit wrong = offenders(g, harmless);
      if (wrong.empty()) return g;
      const auto& [p, rate] = is_guided ? first_to_zero(wrong) : largest(wrong);
      if (const int entering = choose_entering(p, sign(rate), q); entering >= 0) {
        if (is_guided) move_guide(g, guide(p) / magnitude(rate));
        guide(p) = 0;
        tableau_.exchange(p, entering);
      } else if (!std::exchange(is_guided, true)) {
        ++search_;
      } else if (std::exchange(harmless, allowance::wrong_side) == allowance::wrong_side) {
        break;
      }
    }
    return {};
  }

  /// The entries of g that go the wrong way: in doubles, by more than this share of the largest.
  [[nodiscard]] Circuit offenders(const Circuit& g, [[maybe_unused]] double harmless) const {
    Circuit wrong;
    for (const auto& entry : g) {
      if (!is_free_[entry.index] && !may_move(entry.index, entry.value)) wrong.push_back(entry);
    }
    if constexpr (is_rounded) {
      const double least = harmless * std::abs(largest(g).value);
      std::erase_if(wrong, [&](const auto& entry) { return std::abs(entry.value) <= least; });
    }
    return wrong;
  }

  const auto& first_to_zero(const Circuit& wrong) {
    const auto* first = &wrong.front();
    std::optional<Number> least;
    for (const auto& entry : wrong) {
      Number length = guide(entry.index) / magnitude(entry.value);
      if (least && length > *least) continue;
      if (least && length == *least && magnitude(entry.value) <= magnitude(first->value)) continue;
      first = &entry;
      least = std::move(length);
    }
    return *first;
  }

  void move_guide(const Circuit& g, const Number& length) {
    if (length == 0) return;
    for (const auto& [j, rate] : g) {
      if (rest_[j] == 0) continue;
      guide(j) += length * rate * side_[j];
      if (guide(j) < 0) guide(j) = 0;
    }
  }

  /// The nonbasic variable that does most in the guide to move p against `wrong_side`, or -1.
  int choose_entering(int p, int wrong_side, int q) {
    auto row = tableau_.row(p);
    std::erase_if(row, [&](const auto& entry) {
      const int j = entry.index;
      return j == q || sign(entry.value) * side_[j] != -wrong_side || guide(j) == 0;
    });
    if (row.empty()) return -1;
    if constexpr (is_rounded) {
      const double least =
          std::max(tactic_.least_pivot, allowance::pivot_ratio * std::abs(largest(row).value));
      std::erase_if(row, [&](const auto& entry) { return std::abs(entry.value) < least; });
    }
    Entry<Number> best{-1, 0};
    for (const auto& [j, rate] : row) {
      Number effect = magnitude(rate) * guide(j);
      if (effect > best.value) best = {j, std::move(effect)};
    }
    return best.index;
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
      rest_[j] -= first.value * rate * side_[j];
      if constexpr (is_rounded) {
        if (rest_[j] <= tactic_.residue * whole_[j]) rest_[j] = 0;
      }
    }
    rest_[first.index] = 0;
    return first.value;
  }

  Tableau& tableau_;
  Watch& watch_;
  Tactic tactic_;
  std::vector<bool> is_free_;
  std::vector<int> side_;
  // These three are in size, and 0 for the free variables, which follow the others.
  std::vector<Number> whole_;
  std::vector<Number> rest_;
  std::vector<Number> guide_;
  std::vector<int> guided_in_;  ///< by variable, the search that guide_ belongs to
  int search_ = 0;
};

}  // namespace circuitlp::exact
