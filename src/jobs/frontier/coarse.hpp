#pragma once

#include <optional>
#include <vector>

#include "base/model/change.hpp"
#include "base/proof/envelope.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/frontier.hpp"
#include "jobs/start/nearest.hpp"

namespace circuitlp {

/// A coarse frontier, by the engine alone.
///
/// The optimum at any price of change is a point of the frontier, and its duals prove a tangent
/// there. It finds both ends, and then splits the segment that is furthest from the tangents, at
/// the price of its chord, until all are within the gap.
class CoarseTracer {
 public:
  /// As for Tracer.
  CoarseTracer(const Model& model, const FrontierOptions& options, Frontier& frontier,
               Watch& watch);

  /// Nothing, if the curve has no far end or rounding keeps it from the gap. The frontier and the
  /// observer are then untouched, and the exact curve must be traced.
  [[nodiscard]] std::optional<Result> run() &&;

 private:
  struct Point {
    Nearest optimum;
    Frontier::Corner corner;
    bool is_joined = false;  ///< the chord to the next point is a segment of the true curve
  };

  [[nodiscard]] Point point_at(Nearest optimum) const;
  [[nodiscard]] double gain(const Point& from, const Point& to) const;
  [[nodiscard]] Nearest priced_by_row(int row, double price, const Nearest& near);
  [[nodiscard]] std::optional<Point> solve_at(double price, const Point& near);
  [[nodiscard]] bool find_far_end();
  [[nodiscard]] Status refine();
  [[nodiscard]] bool split(std::size_t segment);
  /// Those within the budget, and one at the budget.
  [[nodiscard]] std::vector<Frontier::Corner> corners() const;
  [[nodiscard]] Result concluded(Status status);

  const Model& model_;
  const FrontierOptions& options_;
  Frontier& frontier_;
  Watch& watch_;
  Change change_;
  NearestAtPrice nearest_;
  std::optional<Model> by_row_;
  std::vector<double> row_entries_;
  std::optional<Envelope> envelope_;
  std::vector<Frontier::Tangent> tangents_;
  std::vector<Point> points_;   ///< in ascending order of change
  std::int64_t cold_work_ = 0;  ///< of the first solve of that LP
  std::int64_t pivots_ = 0;
};

}  // namespace circuitlp
