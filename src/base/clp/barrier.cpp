#include "base/clp/barrier.hpp"

#include <fmt/core.h>
#include <ClpCholeskyBase.hpp>
#include <ClpInterior.hpp>
#include <CoinError.hpp>
#include <algorithm>
#include <cmath>
#include <exception>
#include <span>
#include <string>

#include "base/clp/guards.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/text.hpp"

namespace circuitlp::clp {
namespace {

constexpr int most_iterations = 100;
constexpr int status_error = 4;
/// Of one factorisation, which cannot be interrupted. These take about a second.
constexpr double most_operations = 2e9;

[[noreturn]] void decline(const std::string& cause) {
  throw InputError(
      "the interior oracle declines this model: " + cause +
      ", so that its Cholesky factor would take over a second each time, with no way to "
      "stop it; choose another oracle");
}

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

  bool is_too_dense = false;
};

/// Clp's own factorisation. Its solves are the only place to intervene within an iteration.
class Cholesky final : public ClpCholeskyBase {
 public:
  explicit Cholesky(Barrier& barrier) : barrier_(&barrier) {}

  /// Clp takes the first nonzero answer for a failure, and ends.
  int symbolic() override {
    const int failure = ClpCholeskyBase::symbolic();
    if (failure != 0) return failure;
    double operations = 0;
    for (int row = 0; row < numberRows_; ++row) {
      const double length = choleskyStart_[row + 1] - choleskyStart_[row];
      operations += length * length;
    }
    barrier_->is_too_dense = operations > most_operations;
    return barrier_->is_too_dense ? 1 : 0;
  }

  void solve(double* region) override {
    ClpCholeskyBase::solve(region);
    barrier_->keep_mu_positive();
  }

 private:
  Barrier* barrier_;
};

}  // namespace

void require_sparse_factor(const Model& model) {
  double entries = 0;
  for (int j = 0; j < model.columns(); ++j) {
    const double length = model.matrix.start[j + 1] - model.matrix.start[j];
    entries += length * length;
    if (length * length * length / 3 <= most_operations) continue;
    decline(fmt::format("column {} has {} entries", printable(model.column_name(j)), length));
  }
  if (entries > most_operations / 4) decline("its columns are long");
}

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
    if (solver.is_too_dense) decline("its rows are closely linked");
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
