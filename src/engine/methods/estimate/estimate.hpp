#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "engine/methods/estimate/balanced_lp.hpp"
#include "engine/methods/estimate/sliced_matrix.hpp"

namespace circuitlp::estimate {

/// A rough solution and its prices, by the primal-dual hybrid gradient method with reflected
/// Halpern iterations and restarts (Applegate and others, 2021; Lu and Yang, 2024). It proves
/// nothing.
///
/// An iteration is two products with the matrix, whose speed is that of memory. So the iterates are
/// kept in single precision, as moves from the point of the last restart. That point and its
/// residuals are in double precision, and each restart therefore gains digits.
class Estimate {
 public:
  /// Begins at the point x, which may be empty, or have NaN where nothing is known.
  explicit Estimate(const Model& model, std::span<const double> x = {});

  /// A copy that goes on from guess() with no objective, and so seeks a feasible point nearby.
  [[nodiscard]] Estimate without_cost() const;

  /// A fixed number of iterations, and then a restart if one is due. The outcome does not depend on
  /// the number of threads. Returns whether guess() has changed.
  bool iterate(int threads);

  /// As of the last restart, with duals for minimising.
  [[nodiscard]] Guess guess() const;
  /// Of that guess: the largest of its relative primal and dual residuals and its relative gap. It
  /// is NaN if the method has broken down.
  [[nodiscard]] double error() const { return error_; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// In the units of the simplex methods.
  [[nodiscard]] std::int64_t work() const;

 private:
  /// Of the columns or the rows, padded to whole slices. All but `anchor` are moves from it.
  struct Iterates {
    explicit Iterates(const Columns& lines);

    SlicedMatrix matrix;
    std::vector<double> anchor;
    Aligned<float> now;
    Aligned<float> stepped;  ///< after a plain step from `now`; kept at a check alone
    Aligned<float> fall;     ///< likewise, that step's own move
    Aligned<float> lower;    ///< of a column's move, or of a row's sum of them
    Aligned<float> upper;
    Aligned<float> given;  ///< a column's reduced cost at the anchor, or minus a row's dual
  };

  template <bool checks>
  void step_columns(int first, int end, float halpern);
  template <bool checks>
  void step_rows(int first, int end, float halpern);
  [[nodiscard]] double fixed_point_error() const;
  void restart();
  void anchor();

  BalancedLp lp_;
  Iterates x_;
  Iterates y_;
  Aligned<float> reflected_;  ///< of the columns
  double weight_ = 1;         ///< of the primal side against the dual
  double drift_ = 0;          ///< the sum of its past errors
  double first_error_ = 0;    ///< of the fixed point, since the last restart
  double last_error_ = 0;
  double error_ = infinity;
  std::int64_t since_restart_ = 0;
  std::int64_t iterations_ = 0;
  std::int64_t work_ = 0;  ///< entries and lines visited
  bool has_cost_ = true;
};

}  // namespace circuitlp::estimate
