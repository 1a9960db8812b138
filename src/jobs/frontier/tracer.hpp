#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/model/change.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/frontier.hpp"
#include "jobs/frontier/anchored_walk.hpp"
#include "jobs/frontier/bisection.hpp"
#include "jobs/frontier/curve.hpp"

namespace circuitlp {

/// Follows the frontier from its first corner by an AnchoredWalk. Where that fails, a Bisection
/// finds the next segment, and a new walk begins at its end.
class Tracer {
 public:
  /// `frontier` has its plan, weights and budget, and gets the rest. All must outlive the tracer.
  Tracer(const Model& model, const FrontierOptions& options, Frontier& frontier, Watch& watch);

  [[nodiscard]] Result run() &&;

 private:
  [[nodiscard]] Frontier::Corner corner_at(std::span<const double> x) const;
  void admit_least_change(double least);
  [[nodiscard]] Result trace(Nearest from);
  [[nodiscard]] Result follow(AnchoredWalk& walk);
  [[nodiscard]] std::optional<Result> recover(const Result& failed, AnchoredWalk& walk,
                                              Nearest& from);
  [[nodiscard]] std::vector<double> spend_rest(std::span<const double> x,
                                               std::span<const double> direction) const;
  [[nodiscard]] Result concluded(std::vector<double> x, const Nearest& proof);
  bool certify_within_budget(std::vector<double> y, double price, Result& result);

  void show_start(std::span<const double> x);
  void show_step(Step step, double change);
  void show_segment(std::span<const double> from, std::span<const double> to);

  const Model& model_;
  const FrontierOptions& options_;
  Frontier& frontier_;
  Watch& watch_;
  Change change_;
  Curve curve_;
  Bisection bisection_;
  std::vector<std::string> warnings_;
  std::int64_t steps_ = 0;
  std::int64_t pivots_ = 0;
  std::int64_t bisected_ = 0;  ///< segments that the oracle did not find
  bool has_jumped_ = false;    ///< the point has moved since the last step, by too little to show
};

}  // namespace circuitlp
