#pragma once

#include <cstdint>
#include <vector>

#include "base/barrier/normal_equations.hpp"
#include "base/linalg/scaling.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp::barrier {

/// An interior point method: Mehrotra's predictor and corrector (1992), with Gondzio's further
/// correctors (1996). It proves nothing.
///
/// It works on A v = b in scaled units, where v has the columns and a slack for each inequality.
/// Each finite bound is a side, with a slack w = sign (v - bound) and a multiplier z. Those two
/// stay positive, and their products near each other. The equations hold only in the limit.
class Barrier {
 public:
  /// Plans the factorisation of a model that is to be minimised, and has no fixed column.
  explicit Barrier(const Model& model);
  Barrier(const Barrier&) = delete;
  Barrier& operator=(const Barrier&) = delete;

  /// The work of an iteration. It is infinite, and none may be taken, if the factor would not fit.
  [[nodiscard]] double iteration_work() const;
  /// The part of that which further threads can share.
  [[nodiscard]] double factor_work() const;
  /// The first call finds the starting point. The outcome does not depend on the number of threads.
  /// It stays where it is if the watch stops it, or rounding has spoilt the factor.
  void iterate(int threads, Watch& watch);

  /// Relative, in the scaled units. Any is NaN if the method has broken down.
  struct Errors {
    double primal = infinity;
    double dual = infinity;
    double gap = infinity;

    [[nodiscard]] double largest() const;
  };
  [[nodiscard]] const Errors& errors() const { return errors_; }
  [[nodiscard]] int iterations() const { return iterations_; }
  [[nodiscard]] std::int64_t work() const { return static_cast<std::int64_t>(work_); }

  [[nodiscard]] std::vector<double> x() const;
  [[nodiscard]] std::vector<double> y() const;
  /// Where the iterates are heading. A variable whose slack is small beside its multiplier is on
  /// its bound, the other rows have no price, and the loosest variables are basic.
  [[nodiscard]] Guess limit() const;

 private:
  struct Side {
    int variable;
    double sign;  ///< 1 for a lower bound, and -1 for an upper one
    double bound;
  };
  struct Point {
    std::vector<double> v;
    std::vector<double> y;
    std::vector<double> w;
    std::vector<double> z;
  };
  /// A move, and how far each of its halves can go.
  struct Direction : Point {
    double primal = 0;
    double dual = 0;
  };

  Columns load(const Model& model);
  [[nodiscard]] double solve_work() const;
  [[nodiscard]] bool begin(int threads, Watch& watch);
  void measure();
  void weigh();
  bool solve(bool is_refined, Direction& direction);
  [[nodiscard]] double refine(double allowed, Direction& direction);
  void correct(double target);
  void multiply(std::span<const double> v, double factor, std::vector<double>& sum) const;

  Scales scales_;
  std::vector<int> slack_row_;  ///< for each variable after the model's columns
  std::vector<double> b_;
  std::vector<double> cost_;
  std::vector<Side> sides_;
  std::vector<int> free_;
  Columns columns_;
  NormalEquations equations_;

  Point at_;
  Direction move_;
  Direction trial_;
  std::vector<double> row_residual_;   ///< b - A v
  std::vector<double> cost_residual_;  ///< cost - A'y - the sum of sign z
  std::vector<double> side_residual_;  ///< w - sign (v - bound)
  std::vector<double> aim_;            ///< by side: the change that is wanted in w z
  std::vector<double> weight_;         ///< by variable: 1 over the sum of z / w
  std::vector<double> scratch_;
  double mu_ = 0;  ///< the mean of w z
  double row_shift_ = tolerance::barrier_row_shift[0];
  double value_scale_ = 1;
  double price_scale_ = 1;
  Errors errors_;
  int iterations_ = 0;
  double work_ = 0;
};

}  // namespace circuitlp::barrier
