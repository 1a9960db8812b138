#pragma once

#include <ClpEventHandler.hpp>
#include <CoinMessageHandler.hpp>
#include <algorithm>
#include <cmath>
#include <exception>
#include <functional>
#include <limits>
#include <span>
#include <utility>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "circuitlp/model.hpp"

// What every call of Clp needs to stay silent, stoppable and alive. For this folder alone.
namespace circuitlp::clp {

/// At log level 0 the usual handler still prints errors, and aborts on severe ones.
class Silence final : public CoinMessageHandler {
 public:
  Silence() { setLogLevel(0); }
  int print() override { return 0; }
  void checkSeverity() override {}
  [[nodiscard]] CoinMessageHandler* clone() const override { return new Silence(*this); }
};

/// Asks after each iteration and factorisation whether to stop. Clp leaks if an exception unwinds
/// it, so one is kept in `thrown`, for the caller to throw again once Clp has returned.
class Lookout final : public ClpEventHandler {
 public:
  Lookout(std::function<bool()> should_stop, std::exception_ptr& thrown)
      : should_stop_(std::move(should_stop)), thrown_(&thrown) {}

  int event(Event which) override {
    constexpr int proceed = -1;
    constexpr int stop = 0;
    if (which != endOfIteration && which != endOfFactorization) return proceed;
    try {
      return *thrown_ || should_stop_() ? stop : proceed;
    } catch (...) {
      *thrown_ = std::current_exception();
      return stop;
    }
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new Lookout(*this); }

 private:
  std::function<bool()> should_stop_;
  std::exception_ptr* thrown_;
};

/// Clp aborts on extreme numbers, and on a matrix without entries.
inline bool is_safe(const Model& model, std::span<const double> cost) {
  const auto is_moderate = [](double value) { return std::abs(value) <= tolerance::clp_largest; };
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size(); ++j) {
    if (stacked.lower(j) != -infinity && !is_moderate(stacked.lower(j))) return false;
    if (stacked.upper(j) != infinity && !is_moderate(stacked.upper(j))) return false;
  }
  return !model.matrix.value.empty() && std::ranges::all_of(model.matrix.value, is_moderate) &&
         std::ranges::all_of(cost, is_moderate);
}

/// Far more pivots than a solve needs, so that only cycling meets the limit.
inline int pivot_limit(const Model& model) {
  const double limit = 10'000 + 200 * (static_cast<double>(model.rows()) + model.columns());
  return static_cast<int>(std::min<double>(limit, std::numeric_limits<int>::max()));
}

/// Gives a ClpSimplex or a ClpInterior a safe model, with a cost to minimise without scaling.
template <class Solver>
void load(Solver& solver, const Model& model, std::span<const double> cost, Silence& silence) {
  solver.passInMessageHandler(&silence);
  solver.loadProblem(model.columns(), model.rows(), model.matrix.start.data(),
                     model.matrix.index.data(), model.matrix.value.data(),
                     model.column_lower.data(), model.column_upper.data(), cost.data(),
                     model.row_lower.data(), model.row_upper.data());
  solver.scaling(0);
}

}  // namespace circuitlp::clp
