#include "clp/simplex.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <CoinMessageHandler.hpp>
#include <algorithm>
#include <cmath>
#include <exception>
#include <limits>

#include "model/certificate.hpp"
#include "model/stacked.hpp"
#include "model/tolerances.hpp"

namespace circuitlp::clp {
namespace {

/// At log level 0 the usual handler still prints errors, and aborts on severe ones.
class Silence final : public CoinMessageHandler {
 public:
  Silence() { setLogLevel(0); }
  int print() override { return 0; }
  void checkSeverity() override {}
  [[nodiscard]] CoinMessageHandler* clone() const override { return new Silence(*this); }
};

/// Asks the watch after each pivot. Clp leaks if an exception unwinds it, so one is kept for later.
class Lookout final : public ClpEventHandler {
 public:
  /// Progress follows the objective of `followed`, unless that is null.
  Lookout(Watch& watch, std::exception_ptr& thrown, const Model* followed)
      : watch_(&watch),
        thrown_(&thrown),
        followed_(followed),
        earlier_pivots_(watch.progress.pivots) {}

  int event(Event which) override {
    constexpr int proceed = -1;
    constexpr int stop = 0;
    if (which != endOfIteration && which != endOfFactorization) return proceed;
    if (followed_ != nullptr && which == endOfIteration) follow();
    try {
      return *thrown_ || watch_->should_stop() ? stop : proceed;
    } catch (...) {
      *thrown_ = std::current_exception();
      return stop;
    }
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new Lookout(*this); }

 private:
  /// Clp's own objective includes penalties and perturbations. Summing the true one is kept to a
  /// small part of the pivots' cost.
  void follow() {
    constexpr int columns_per_pivot = 256;
    const int columns = followed_->columns();
    watch_->progress.pivots = earlier_pivots_ + model_->numberIterations();
    if (model_->numberIterations() % (1 + columns / columns_per_pivot) != 0) return;
    const double* x = model_->solutionRegion();
    watch_->progress.objective = objective_value(*followed_, {x, x + columns});
  }

  Watch* watch_;
  std::exception_ptr* thrown_;
  const Model* followed_;
  std::int64_t earlier_pivots_;
};

bool is_safe(const Model& model, std::span<const double> cost) {
  const auto is_moderate = [](double value) { return std::abs(value) <= tolerance::clp_largest; };
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size(); ++j) {
    if (stacked.lower(j) != -infinity && !is_moderate(stacked.lower(j))) return false;
    if (stacked.upper(j) != infinity && !is_moderate(stacked.upper(j))) return false;
  }
  return !model.matrix.value.empty() && std::ranges::all_of(model.matrix.value, is_moderate) &&
         std::ranges::all_of(cost, is_moderate);
}

void set_basis(ClpSimplex& simplex, const Model& model, const Basis& basis) {
  const Stacked stacked(model);
  simplex.createStatus();
  for (int j = 0; j < stacked.size(); ++j) {
    const bool has_lower = stacked.lower(j) > -infinity;
    const bool has_upper = stacked.upper(j) < infinity;
    auto status = has_lower || has_upper ? ClpSimplex::superBasic : ClpSimplex::isFree;
    double value = 0;
    if (basis[j] == Place::basic) {
      status = ClpSimplex::basic;
    } else if (basis[j] == Place::at_lower && has_lower) {
      status = ClpSimplex::atLowerBound;
      value = stacked.lower(j);
    } else if (basis[j] == Place::at_upper && has_upper) {
      status = ClpSimplex::atUpperBound;
      value = stacked.upper(j);
    }
    simplex.setStatus(j, status);
    if (j < model.columns()) {
      simplex.primalColumnSolution()[j] = value;
    } else {
      simplex.primalRowSolution()[j - model.columns()] = value;
    }
  }
}

/// Returns whether a nonbasic variable lies between its bounds.
bool set_point(ClpSimplex& simplex, const Model& model, std::span<const double> x,
               std::span<const int> basic) {
  const Stacked stacked(model);
  const Sums z = stacked.values(x);
  simplex.createStatus();
  if (std::ssize(basic) == model.rows()) {
    for (int j = model.columns(); j < stacked.size(); ++j) simplex.setStatus(j, ClpSimplex::isFree);
    for (const int j : basic) simplex.setStatus(j, ClpSimplex::basic);
  }
  std::ranges::copy(x, simplex.primalColumnSolution());
  std::ranges::copy(std::span(z.value).subspan(x.size()), simplex.primalRowSolution());
  bool any_between = false;
  for (int j = 0; j < stacked.size(); ++j) {
    if (simplex.getStatus(j) == ClpSimplex::basic) continue;
    const double near = tolerance::start_exact * (1 + z.size[j]);
    if (z.value[j] - stacked.lower(j) <= near) {
      simplex.setStatus(j, ClpSimplex::atLowerBound);
    } else if (stacked.upper(j) - z.value[j] <= near) {
      simplex.setStatus(j, ClpSimplex::atUpperBound);
    } else if (stacked.weight(j) == 0 && z.value[j] == 0) {
      simplex.setStatus(j, ClpSimplex::isFree);
    } else {
      simplex.setStatus(j, ClpSimplex::superBasic);
      any_between = true;
    }
  }
  return any_between;
}

Basis basis_of(const ClpSimplex& simplex) {
  Basis basis(simplex.numberColumns() + simplex.numberRows());
  for (int j = 0; j < std::ssize(basis); ++j) {
    switch (simplex.getStatus(j)) {
      case ClpSimplex::basic:
        basis[j] = Place::basic;
        break;
      case ClpSimplex::atLowerBound:
      case ClpSimplex::isFixed:
        basis[j] = Place::at_lower;
        break;
      case ClpSimplex::atUpperBound:
        basis[j] = Place::at_upper;
        break;
      case ClpSimplex::isFree:
      case ClpSimplex::superBasic:
        basis[j] = Place::between;
        break;
    }
  }
  return basis;
}

Answer answer_of(const ClpSimplex& simplex) {
  Answer answer;
  answer.basis = basis_of(simplex);
  answer.pivots = simplex.numberIterations();
  const int rows = simplex.numberRows();
  if (simplex.isProvenOptimal()) {
    answer.claim = Answer::Claim::optimal;
    answer.x.assign(simplex.getColSolution(), simplex.getColSolution() + simplex.numberColumns());
    answer.multipliers.assign(simplex.getRowPrice(), simplex.getRowPrice() + rows);
  } else if (simplex.isProvenPrimalInfeasible()) {
    answer.claim = Answer::Claim::infeasible;
    if (const double* ray = simplex.internalRay(); ray != nullptr) {
      answer.multipliers.assign(ray, ray + rows);
      for (double& value : answer.multipliers) value = -value;
    }
  }
  return answer;
}

/// Far more pivots than a solve needs, so that only cycling meets the limit.
int pivot_limit(const Model& model) {
  const double limit = 10'000 + 200 * (static_cast<double>(model.rows()) + model.columns());
  return static_cast<int>(std::min<double>(limit, std::numeric_limits<int>::max()));
}

/// Loads the model with this cost, and returns solve(simplex).
template <class Solve>
Answer run(const Model& model, std::span<const double> cost, const Model* followed, Watch& watch,
           Solve solve) {
  if (watch.should_stop() || !is_safe(model, cost)) return {};
  Answer answer;
  std::exception_ptr thrown;
  Silence silence;
  const Lookout lookout(watch, thrown, followed);
  try {
    ClpSimplex simplex;
    simplex.passInMessageHandler(&silence);
    simplex.loadProblem(model.columns(), model.rows(), model.matrix.start.data(),
                        model.matrix.index.data(), model.matrix.value.data(),
                        model.column_lower.data(), model.column_upper.data(), cost.data(),
                        model.row_lower.data(), model.row_upper.data());
    simplex.passInEventHandler(&lookout);
    simplex.scaling(0);
    simplex.setMaximumIterations(pivot_limit(model));
    answer = solve(simplex);
  } catch (const CoinError&) {
    answer = {};
  }
  if (thrown) std::rethrow_exception(thrown);
  return answer;
}

/// The factor that makes the cost one to minimise, with its largest entry where Clp's absolute
/// tolerances and penalties suit it.
double cost_factor(const Model& model) {
  double largest = 0;
  for (const double cost : model.cost) largest = std::max(largest, std::abs(cost));
  if (largest == 0) return 1;
  const double wanted = std::clamp(largest, 1.0, tolerance::clp_largest_cost);
  return std::ldexp(sense_sign(model), std::ilogb(wanted) - std::ilogb(largest));
}

}  // namespace

Answer minimize(const Model& model, const Basis& basis, Algorithm algorithm, Watch& watch) {
  return run(model, model.cost, nullptr, watch, [&](ClpSimplex& simplex) {
    if (!basis.empty()) set_basis(simplex, model, basis);
    if (algorithm == Algorithm::dual) {
      simplex.dual();
    } else {
      simplex.primal();
    }
    return answer_of(simplex);
  });
}

Answer improve(const Model& model, std::span<const double> x, std::span<const int> basic,
               double accuracy, Watch& watch) {
  const double factor = cost_factor(model);
  std::vector<double> cost = model.cost;
  for (double& value : cost) value *= factor;
  return run(model, cost, &model, watch, [&](ClpSimplex& simplex) {
    simplex.setPrimalTolerance(accuracy);
    simplex.setDualTolerance(accuracy);
    const bool values_pass = set_point(simplex, model, x, basic);
    simplex.primal(values_pass ? 1 : 0);
    Answer answer = answer_of(simplex);
    answer.x.assign(simplex.getColSolution(), simplex.getColSolution() + model.columns());
    for (double& price : answer.multipliers) price /= std::abs(factor);
    return answer;
  });
}

}  // namespace circuitlp::clp
