#include "circuitlp/relax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/elastic.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/relaxation.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/model/validation.hpp"
#include "base/proof/conclusion.hpp"
#include "base/support/text.hpp"
#include "engine/engine.hpp"
#include "jobs/optima/optima.hpp"

namespace circuitlp {
namespace {

std::vector<double> weights_of(const Model& model, const RelaxOptions& options) {
  const int columns = model.columns();
  std::vector<double> weights(columns);
  weights.resize(Stacked(model).size(), 1);
  if (!options.weights) return weights;
  if (options.weights->size() != weights.size()) {
    throw InputError(fmt::format("there are {} weights, but the model has {} columns and {} rows",
                                 options.weights->size(), columns, model.rows()));
  }
  for (int j = 0; j < std::ssize(weights); ++j) {
    const double weight = (*options.weights)[j];
    if (weight <= 0 || weight >= infinite_bound) {
      throw InputError(fmt::format(
          "the weight of {} {} is {}, but must be above 0 and below 1e30: leave out what must hold",
          j < columns ? "column" : "row",
          printable(j < columns ? model.column_name(j) : model.row_name(j - columns)), weight));
    }
    weights[j] = std::isnan(weight) ? 0 : weight;
  }
  return weights;
}

/// Finds the least total, then the best objective for that total, and last the prices of the model
/// that is so loosened.
class Relaxer {
 public:
  Relaxer(const Model& model, std::vector<double> weights, Watch& watch)
      : model_(model), watch_(watch), elastic_(model, weights) {
    relaxation_.weights = std::move(weights);
  }

  Result run() && {
    Result result = search();
    result.phases = std::move(phases_);
    result.pivots = 0;
    for (Phase& phase : result.phases) {
      result.pivots += phase.pivots;
      phase.objective = 0;  // each solve had another
    }
    result.seconds.descent = watch_.seconds();
    result.relaxation = std::move(relaxation_);
    return result;
  }

 private:
  Result solve(const Model& lp, Task task) {
    Result result = run_engine(lp, std::move(task), watch_).result;
    phases_.insert(phases_.end(), result.phases.begin(), result.phases.end());
    return result;
  }

  Result search() {
    const Model firm = without_weighted_bounds(model_, relaxation_.weights);
    Result result;
    if (auto crossed = crossed_bounds(firm)) {
      result.status = Status::infeasible;
      result.warnings.push_back(std::move(*crossed));
      return result;
    }
    const Result least = solve(elastic_.lp, {});
    if (least.status == Status::infeasible) {
      (void)certify_infeasible(firm, least.farkas, result);
      return result;
    }
    if (least.status != Status::optimal) {
      return least.feasible ? stopped_at(elastic_.to_model(least.x), least.status) : stopped(least);
    }
    relaxation_.duals = least.row_duals;
    Guess point = least;
    if (least.objective > 0 && largest_size(model_.cost) > 0) {
      ChosenOptimum best = choose_optimum(elastic_.lp, least, {{elastic_.objective()}}, watch_);
      phases_.insert(phases_.end(), best.phases.begin(), best.phases.end());
      is_best_ = best.outcomes.back().status != Status::numerical_failure;
      point = std::move(best.point);
    }
    return under_loosening(elastic_.to_model(point.x), elastic_.basic_in_model(point.basis));
  }

  /// The least loosening leaves no room to spare, so rounding may leave the model just infeasible.
  Result under_loosening(const std::vector<double>& x, const std::vector<int>& basic) {
    for (const double margin : tolerance::loosening_margin) {
      loosen_for(x, margin);
      const Model loosened = relaxed_model(model_, relaxation_);
      Result result = solve(loosened, {.guess = guess_at(loosened, x, basic), .feasible = x});
      if (result.status == Status::infeasible || result.status == Status::numerical_failure)
        continue;
      if (!result.feasible) break;
      if (!is_best_)
        result.warnings.emplace_back("another least loosening may allow a better plan");
      return with_proof(std::move(result));
    }
    Result result = with_proof(stopped_at(x, watch_.reason().value_or(Status::numerical_failure)));
    if (!watch_.reason()) result.warnings.emplace_back("the loosened model was not solved");
    return result;
  }

  Result with_proof(Result result) {
    const std::optional<double> bound = dual_objective(elastic_.lp, relaxation_.duals);
    relaxation_.is_least =
        bound && relaxation_.total - *bound <= tolerance::gap * (1 + relaxation_.total);
    if (relaxation_.is_least) return result;
    relaxation_.duals.clear();
    Result failed;
    if (result.feasible) store_point(relaxed_model(model_, relaxation_), result.x, failed);
    failed.warnings.emplace_back("the duals do not prove the loosening least");
    return failed;
  }

  static Result stopped(const Result& least) {
    Result result;
    result.status = least.status;
    result.warnings = least.warnings;
    return result;
  }

  Result stopped_at(const std::vector<double>& x, Status status) {
    loosen_for(x, 0);
    Result result;
    result.status = status;
    store_point(relaxed_model(model_, relaxation_), x, result);
    return result;
  }

  /// Moves each bound that x violates as far as x, and by the share `margin` more.
  void loosen_for(std::span<const double> x, double margin) {
    const Stacked stacked(model_);
    const Sums z = stacked.values(x);
    const std::vector<int> part = relaxation_.duals.empty()
                                      ? std::vector<int>(stacked.size())
                                      : parts_of_proof(model_, relaxation_.duals);
    std::map<int, int> causes;
    relaxation_.moves.clear();
    relaxation_.total = 0;
    for (int k = 0; k < stacked.size(); ++k) {
      const int j = (k + model_.columns()) % stacked.size();  // the rows first
      const double noise = margin > 0 || stacked.lower(j) > stacked.upper(j)
                               ? 0
                               : tolerance::no_loosening * (1 + z.size[j]);
      for (const bool is_upper : {false, true}) {
        double amount = is_upper ? z.value[j] - stacked.upper(j) : stacked.lower(j) - z.value[j];
        if (relaxation_.weights[j] == 0 || !(amount > noise)) continue;
        amount += margin * amount + (margin > 0 ? tolerance::sum_rounding * z.size[j] : 0);
        // Crossed bounds need no duals, and are a cause of their own.
        const int key = part[j] >= 0 ? part[j] : -1 - j;
        const int cause = causes.try_emplace(key, static_cast<int>(causes.size())).first->second;
        relaxation_.moves.push_back({stacked.bound(j, is_upper), amount, cause});
        relaxation_.total += relaxation_.weights[j] * amount;
      }
    }
    std::ranges::stable_sort(relaxation_.moves, {}, &Relaxation::Move::cause);
  }

  const Model& model_;
  Watch& watch_;
  Elastic elastic_;
  Relaxation relaxation_;
  std::vector<Phase> phases_;
  bool is_best_ = true;
};

}  // namespace

Result relax(const Model& given, const RelaxOptions& options, Observer* observer) {
  const Admitted admitted(given);
  const Model& model = admitted.model();
  require_nonnegative("time_limit", options.time_limit);
  Watch watch(options.time_limit, observer);
  return with_relaxation_warning(model, Relaxer(model, weights_of(model, options), watch).run());
}

}  // namespace circuitlp
