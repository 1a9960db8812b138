#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "base/model/describe.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/text.hpp"
#include "jobs/rules/step_rule.hpp"

namespace circuitlp {
namespace {

class OwnRule final : public StepRule {
 public:
  OwnRule(const Model& model, const Options& options)
      : model_(model),
        ask_(options.own_rule),
        entry_sizes_(Stacked(model).values(std::vector<double>(model.columns(), 1)).size) {}

  Choice choose(const Iterate& point, Watch& /*watch*/) override {
    std::optional<std::vector<double>> g = ask_(point.x());
    if (!g) return {};
    normalise(*g);
    Choice choice{feasible_change(*g, point)};
    require_gain(*g);
    ++step_;
    return choice;
  }

 private:
  [[noreturn]] void refuse(std::string_view fault) const {
    throw InputError(fmt::format("the rule's direction for step {} {}", step_, fault));
  }

  void normalise(std::vector<double>& g) const {
    if (std::ssize(g) != model_.columns()) {
      refuse(
          fmt::format("has {} values, but the model has {} columns", g.size(), model_.columns()));
    }
    for (int j = 0; j < model_.columns(); ++j) {
      if (std::isfinite(g[j])) continue;
      refuse(fmt::format("gives column {} the value {}", printable(model_.column_name(j)), g[j]));
    }
    const double largest = largest_size(g);
    if (largest == 0) refuse("is all zero");
    for (double& entry : g) entry = std::ldexp(entry, -std::ilogb(largest));
  }

  /// Of z, without the rounding error that pushes against tight bounds.
  [[nodiscard]] std::vector<double> feasible_change(std::vector<double>& g,
                                                    const Iterate& point) const {
    const Stacked stacked(model_);
    const auto keep_or_drop = [&](int j, double& rate, double size) {
      if (rate == 0 || (point.blocked()[j] & against(rate)) == 0) return;
      if (std::abs(rate) > tolerance::own_direction * size) {
        refuse(fmt::format("is not feasible: it crosses {}, which {}",
                           describe(model_, stacked.bound(j, rate > 0)),
                           stacked.lower(j) == stacked.upper(j) ? "is an equation" : "is tight"));
      }
      rate = 0;
    };
    for (int j = 0; j < model_.columns(); ++j) keep_or_drop(j, g[j], 1);
    // A row whose terms are all rounding error is judged by the size of its entries.
    Sums change = stacked.values(g);
    for (int j = model_.columns(); j < stacked.size(); ++j)
      keep_or_drop(j, change.value[j], change.size[j] + tolerance::own_entries * entry_sizes_[j]);
    return std::move(change.value);
  }

  void require_gain(std::span<const double> g) const {
    const auto [change_of_objective, size] = sum_of_products(model_.cost, g);
    const double slope = sense_sign(model_) * change_of_objective;
    if (slope < -tolerance::cancellation * size) return;
    refuse(slope > tolerance::cancellation * size
               ? "does not improve: it makes the objective worse"
               : "does not improve: it leaves the objective as it is");
  }

  const Model& model_;
  decltype(Options::own_rule) ask_;
  std::vector<double> entry_sizes_;  ///< by variable of z
  std::int64_t step_ = 1;
};

}  // namespace

std::unique_ptr<StepRule> own_rule(const Model& model, const Options& options) {
  return std::make_unique<OwnRule>(model, options);
}

}  // namespace circuitlp
