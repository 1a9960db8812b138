#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "base/model/change.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// A point that minimises cost + price * change. If it is `optimal` or `unbounded`, its x has been
/// checked to be feasible, and a ray or Farkas multipliers have passed their check too. The row
/// duals, which are those of that objective, are for the caller to check.
struct Nearest : Result {
  double price = infinity;
  /// The basic variables of z, each with the side of its anchor on which its price lies: 1, -1, or
  /// 0 for one that has no side.
  std::vector<Term> sides;
};

/// The point of least change and, if it is to be `best`, the best of them. The plan is dual
/// feasible for the least change, so the dual simplex method begins there at once.
[[nodiscard]] Nearest nearest_to_plan(const Model& model, const Change& change, Watch& watch,
                                      bool best = true);

class Split;

/// The same for one finite price after another, on one LP that stays warm.
class NearestAtPrice {
 public:
  /// Both must outlive it.
  NearestAtPrice(const Model& model, const Change& change);
  NearestAtPrice(const NearestAtPrice&) = delete;
  NearestAtPrice& operator=(const NearestAtPrice&) = delete;
  ~NearestAtPrice();

  /// From the feasible point x, and sides like Nearest's.
  [[nodiscard]] Nearest find(double price, std::span<const double> x, std::span<const Term> sides,
                             Watch& watch);

 private:
  const Model& model_;
  const Change& change_;
  std::unique_ptr<Split> split_;
};

}  // namespace circuitlp
