#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/rational/rational_model.hpp"
#include "circuitlp/circuits.hpp"
#include "jobs/distance/budget.hpp"

namespace circuitlp::exact {

/// d - Bx, which tells the points of a polyhedron with no line apart.
using Slacks = std::vector<Rational>;

/// Equal for equal slacks alone.
[[nodiscard]] std::string key_of(const Slacks& slacks);
/// Within a few units in the last place, or NaN for a fraction so long that a product of three
/// might leave the range of a double.
[[nodiscard]] double roughly(const Rational& value);
[[nodiscard]] std::vector<double> roughly(const Slacks& slacks);

/// A circuit of the list, or its negative.
struct Move {
  int circuit = 0;
  int side = 1;
};

/// All the circuits g of a polyhedron, as the rates Bg at which they use up the slacks.
class Moves {
 public:
  struct Rate {
    int row = 0;
    double value = 0;  ///< roughly
  };
  struct Step {
    Move move;
    double multiple = 0;  ///< roughly
  };

  /// The model and the circuits must outlive it.
  Moves(const RationalModel& model, const Circuits& circuits, Budget& budget);

  [[nodiscard]] Slacks slacks(std::span<const Rational> z) const;
  /// By column.
  [[nodiscard]] Sparse<Integer> circuit(Move move) const;
  /// The nonzeros of Bg, in ascending order of row.
  [[nodiscard]] std::span<const Rate> rates(int circuit) const {
    return {rates_.begin() + start_[circuit], rates_.begin() + start_[circuit + 1]};
  }
  /// The most slacks that one step changes.
  [[nodiscard]] int widest() const { return widest_; }

  /// The moves that are feasible at the point, and that some bound stops.
  [[nodiscard]] std::vector<Step> steps_from(const Slacks& point) const;
  /// Takes one of those as far as it goes.
  void advance(Slacks& point, Move move) const;
  /// The move whose maximal step leads from one feasible point to the other, if there is one.
  [[nodiscard]] std::optional<Move> between(const Slacks& from, const Slacks& to) const;
  /// A move that keeps every tight bound tight, and that another stops. Only a vertex has none.
  [[nodiscard]] std::optional<Move> within_face(const Slacks& point) const;

 private:
  struct Inequality {
    int variable;
    int side;
  };

  [[nodiscard]] int size() const { return static_cast<int>(start_.size()) - 1; }
  [[nodiscard]] bool uses_up(std::int64_t k, int side) const { return sgn(exact_[k]) == side; }

  const RationalModel& model_;
  const Circuits& circuits_;
  std::vector<Inequality> rows_;
  std::vector<std::int64_t> start_ = {0};  ///< by circuit, into the next two
  std::vector<Rate> rates_;
  std::vector<Rational> exact_;
  /// The rows that a circuit changes are changed alone by its multiples, and by nothing else.
  std::unordered_map<std::vector<bool>, int> by_support_;
  int widest_ = 0;
};

}  // namespace circuitlp::exact
