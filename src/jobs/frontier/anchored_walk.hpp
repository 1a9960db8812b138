#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/model/change.hpp"
#include "circuitlp/model.hpp"
#include "jobs/frontier/anchored_oracle.hpp"
#include "jobs/start/nearest.hpp"
#include "walk/walker/walker.hpp"

namespace circuitlp {

/// A walk along the frontier. It is steepest descent, but for two things: a move back toward the
/// plan counts against the norm, and a move also ends where a variable is back at its anchor, or
/// the budget is spent.
class AnchoredWalk {
 public:
  /// From a point that is optimal at its price of change. The model, the change and the watch must
  /// outlive the walk.
  AnchoredWalk(const Model& model, const Change& change, double budget, const Nearest& from,
               Watch& watch);
  AnchoredWalk(const AnchoredWalk&) = delete;
  AnchoredWalk& operator=(const AnchoredWalk&) = delete;

  [[nodiscard]] Walker& walker() { return walker_; }
  /// Whether the direction that was found changes the plan no further.
  [[nodiscard]] bool is_move_free() const { return rate_ == 0; }
  /// Whether it would, and there is no budget left for that.
  [[nodiscard]] bool is_budget_spent() const {
    return rate_ > 0 && (is_spent_ || affordable_ <= 0);
  }
  /// Returns the change that the move adds.
  double move();

  /// Of the point, from the plan.
  [[nodiscard]] double change() const { return spent_; }
  [[nodiscard]] double price() const { return oracle_->lambda(); }
  struct Prices {
    std::vector<double> rows;  ///< for minimising
    double change = 0;
  };
  /// Those of a direction that is not free: for the true weights, or for those with which the
  /// oracle breaks ties, which may give the better proof.
  [[nodiscard]] Prices prices(bool as_perturbed);
  /// As in Nearest.
  [[nodiscard]] std::vector<Term> sides() const;

 private:
  [[nodiscard]] Walker::Rules rules(const Nearest& from, Watch& watch);
  [[nodiscard]] double longest(std::span<const Term> direction);
  [[nodiscard]] std::int8_t side_of(int j, double value, double size) const;

  const Model& model_;
  const Change& change_;
  double budget_;
  double spent_;
  double rate_ = 0;   ///< of the change along the direction
  double slope_ = 0;  ///< of the cost
  double largest_speed_ = 0;
  double affordable_ = infinity;   ///< the length along the direction that the budget allows
  bool is_spent_ = false;          ///< a move has gone that far
  std::vector<std::int8_t> away_;  ///< by variable of the space: the side of its anchor, or 0
  AnchoredOracle* oracle_ = nullptr;
  Walker walker_;
};

}  // namespace circuitlp
