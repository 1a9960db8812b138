#include "clp/barrier.hpp"

#include <ClpCholeskyBase.hpp>
#include <ClpInterior.hpp>
#include <CoinError.hpp>
#include <algorithm>
#include <cmath>
#include <exception>
#include <span>

#include "clp/guards.hpp"
#include "model/tolerances.hpp"

namespace circuitlp::clp {
namespace {

constexpr int most_iterations = 100;
constexpr int status_error = 4;

/// Clp shows its iterate to derived classes alone.
class Barrier final : public ClpInterior {
 public:
  /// Clp aborts once the iterate reaches 1e40, so it has to be stopped well before.
  [[nodiscard]] bool has_diverged() const {
    const auto is_moderate = [](double value) { return std::abs(value) <= tolerance::clp_largest; };
    return !std::ranges::all_of(std::span(solution_, numberColumns_ + numberRows_), is_moderate) ||
           !std::ranges::all_of(std::span(dual_, numberRows_), is_moderate);
  }
  [[nodiscard]] std::int64_t factor_size() const { return cholesky_->size(); }
  /// A predictor that closes the gap altogether sets mu to 0, and centring then fails an assertion.
  void keep_mu_positive() { mu_ = std::max(mu_, 1e-100); }
};

/// Clp's own factorisation. Its solves are the only place to intervene within an iteration.
class Cholesky final : public ClpCholeskyBase {
 public:
  explicit Cholesky(Barrier& barrier) : barrier_(&barrier) {}

  void solve(double* region) override {
    ClpCholeskyBase::solve(region);
    barrier_->keep_mu_positive();
  }

 private:
  Barrier* barrier_;
};

}  // namespace

InteriorPoint barrier(const Model& model, Watch& watch) {
  if (!is_safe(model, model.cost)) return {};
  InteriorPoint point;
  std::exception_ptr thrown;
  Silence silence;
  try {
    Barrier solver;
    bool diverged = false;
    const auto should_stop = [&] {
      ++point.iterations;
      point.work += 10 * (solver.factor_size() + model.matrix.start.back());
      ++watch.progress.pivots;
      diverged = solver.has_diverged();
      return watch.should_stop() || diverged;
    };
    const Lookout lookout(should_stop, thrown);
    load(solver, model, model.cost, silence);
    solver.passInEventHandler(&lookout);
    solver.setCholesky(new Cholesky(solver));
    solver.setMaximumBarrierIterations(most_iterations);
    solver.setPrimalTolerance(tolerance::lp_primal);
    solver.setDualTolerance(tolerance::lp_primal);
    solver.primalDual();
    // Clp often gives no verdict on a point that is good enough.
    const bool ran = point.iterations > 0 && solver.status() != status_error;
    if (ran && !diverged && !watch.reason()) {
      point.x.assign(solver.getColSolution(), solver.getColSolution() + model.columns());
      point.prices.assign(solver.getRowPrice(), solver.getRowPrice() + model.rows());
    }
  } catch (const CoinError&) {
    point.x.clear();
  }
  if (thrown) std::rethrow_exception(thrown);
  return point;
}

}  // namespace circuitlp::clp
