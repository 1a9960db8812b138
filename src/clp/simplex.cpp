#include "clp/simplex.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <CoinMessageHandler.hpp>
#include <algorithm>
#include <cmath>
#include <exception>
#include <limits>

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
  Lookout(Watch& watch, std::exception_ptr& thrown) : watch_(&watch), thrown_(&thrown) {}

  int event(Event which) override {
    constexpr int proceed = -1;
    constexpr int stop = 0;
    if (which != endOfIteration && which != endOfFactorization) return proceed;
    try {
      return *thrown_ || watch_->should_stop() ? stop : proceed;
    } catch (...) {
      *thrown_ = std::current_exception();
      return stop;
    }
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new Lookout(*this); }

 private:
  Watch* watch_;
  std::exception_ptr* thrown_;
};

bool is_safe(const Model& model) {
  const auto is_moderate = [](double value) { return std::abs(value) <= tolerance::clp_largest; };
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size(); ++j) {
    if (stacked.lower(j) != -infinity && !is_moderate(stacked.lower(j))) return false;
    if (stacked.upper(j) != infinity && !is_moderate(stacked.upper(j))) return false;
  }
  return !model.matrix.value.empty() && std::ranges::all_of(model.matrix.value, is_moderate) &&
         std::ranges::all_of(model.cost, is_moderate);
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

}  // namespace

Answer minimize(const Model& model, const Basis& basis, Algorithm algorithm, Watch& watch) {
  if (watch.should_stop() || !is_safe(model)) return {};
  Answer answer;
  std::exception_ptr thrown;
  Silence silence;
  const Lookout lookout(watch, thrown);
  try {
    ClpSimplex simplex;
    simplex.passInMessageHandler(&silence);
    simplex.loadProblem(model.columns(), model.rows(), model.matrix.start.data(),
                        model.matrix.index.data(), model.matrix.value.data(),
                        model.column_lower.data(), model.column_upper.data(), model.cost.data(),
                        model.row_lower.data(), model.row_upper.data());
    simplex.passInEventHandler(&lookout);
    simplex.scaling(0);
    simplex.setMaximumIterations(pivot_limit(model));
    if (!basis.empty()) set_basis(simplex, model, basis);
    if (algorithm == Algorithm::dual) {
      simplex.dual();
    } else {
      simplex.primal();
    }
    answer = answer_of(simplex);
  } catch (const CoinError&) {
    answer = {};
  }
  if (thrown) std::rethrow_exception(thrown);
  return answer;
}

}  // namespace circuitlp::clp
