#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "base/model/rule_names.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "circuitlp/circuits.hpp"
#include "jobs/rules/step_rule.hpp"

namespace circuitlp {
namespace {

constexpr int most_variables = 500;
constexpr std::int64_t most_circuits = 50'000;

/// Lists all the circuits once, and gives the one that scores best of those that are feasible.
class Listing final : public StepRule {
 public:
  Listing(const Model& model, Rule rule) : model_(model), stacked_(model), rule_(rule) {
    if (stacked_.size() <= most_variables) return;
    refuse(fmt::format("the model has more than {} columns and rows", most_variables));
  }

  Choice choose(const Iterate& point, Watch& watch) override {
    if (!is_listed_ && !list(watch)) return {};
    const Improving* best = nullptr;
    double best_score = 0;
    for (const Improving& circuit : improving_) {
      const double length = room(circuit, point);
      const double score = rule_ == Rule::deepest ? circuit.gain * length : circuit.gain;
      if (length == 0 || score <= best_score) continue;
      best = &circuit;
      best_score = score;
    }
    if (best == nullptr) return {};
    std::vector<double> direction(stacked_.size());
    for (const auto [j, rate] : best->change) direction[j] = rate;
    return {std::move(direction)};
  }

 private:
  struct Improving {
    std::vector<Term> change;  ///< of z, for the circuit in coprime integers
    double gain;
  };

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(
        fmt::format("the rule {} must list every circuit, but {}", name_of(rule_), cause));
  }

  bool list(Watch& watch) {
    EnumerationOptions options;
    options.max_circuits = most_circuits;
    options.on_progress = [&](const EnumerationProgress& /*progress*/) {
      return watch.should_stop() ? Control::stop : Control::proceed;
    };
    const Circuits all = enumerate_circuits(model_, options);
    if (watch.reason()) return false;
    if (all.outcome != Outcome::complete) refuse(all.message);
    for (std::int64_t i = 0; i < all.size(); ++i) {
      std::vector<double> g(model_.columns());
      for (std::int64_t k = all.start[i]; k < all.start[i + 1]; ++k)
        g[all.column[k]] = std::strtod(all.text(k).c_str(), nullptr);
      keep_if_improving(g);
    }
    return is_listed_ = true;
  }

  /// Or else its negative, if that improves.
  void keep_if_improving(std::span<const double> g) {
    const auto [change_of_objective, size] = sum_of_products(model_.cost, g);
    const double slope = sense_sign(model_) * change_of_objective;
    if (!(std::abs(slope) > tolerance::cancellation * size)) return;
    Improving& circuit = improving_.emplace_back(Improving{{}, std::abs(slope)});
    const Sums change = stacked_.values(g);
    for (int j = 0; j < stacked_.size(); ++j) {
      if (std::abs(change.value[j]) <= tolerance::cancellation * change.size[j]) continue;
      circuit.change.push_back({j, slope < 0 ? change.value[j] : -change.value[j]});
    }
  }

  [[nodiscard]] double room(const Improving& circuit, const Iterate& point) const {
    double length = infinity;
    for (const auto [j, rate] : circuit.change) {
      if ((point.blocked()[j] & against(rate)) != 0) return 0;
      const double bound = rate > 0 ? stacked_.upper(j) : stacked_.lower(j);
      length = std::min(length, (bound - point.z()[j]) / rate);
    }
    return length;
  }

  const Model& model_;
  Stacked stacked_;
  Rule rule_;
  bool is_listed_ = false;
  std::vector<Improving> improving_;
};

}  // namespace

std::unique_ptr<StepRule> listing_rule(const Model& model, Rule rule) {
  return std::make_unique<Listing>(model, rule);
}

}  // namespace circuitlp
