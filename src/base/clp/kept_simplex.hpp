#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp::clp {

enum class Algorithm : std::uint8_t { dual, primal };

/// An LP that stays in Clp, with its factors and work arrays, while its upper bounds change.
/// It takes a model that is scaled already, and checks nothing that Clp claims.
class KeptSimplex {
 public:
  /// Every column is free or has the lower bound 0. `start` lists the basic variables of the first
  /// solve, as columns and then rows; all other columns start at 0.
  KeptSimplex(const Model& model, std::vector<int> start, Algorithm algorithm);
  KeptSimplex(const KeptSimplex&) = delete;
  KeptSimplex& operator=(const KeptSimplex&) = delete;
  ~KeptSimplex();

  void set_upper(int column, double upper);
  /// Absolute, on the values and on the reduced costs.
  void set_tolerances(double primal, double dual);
  /// The next solve begins from `start` again, and uses nothing that earlier solves have left.
  void forget();
  /// Forgets, and perturbs the next solve differently, so that it does not fail the same way.
  void take_another_path();

  /// Whether Clp claims an optimum. It does not if the watch stops it, or the model is unsafe.
  /// An exception from the watch's observer is carried past Clp and thrown again here.
  [[nodiscard]] bool solve(Watch& watch);

  /// Of the last optimum. A variable is a column, or columns + a row.
  [[nodiscard]] std::span<const double> x() const;
  [[nodiscard]] std::vector<int> basic_variables() const;

  [[nodiscard]] std::int64_t pivots() const;
  /// How long the first run of the dual method took to reach a dual feasible basis.
  [[nodiscard]] double phase_one_seconds() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace circuitlp::clp
