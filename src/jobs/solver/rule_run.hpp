#pragma once

#include <memory>
#include <optional>

#include "jobs/rules/step_rule.hpp"
#include "jobs/rules/told_oracle.hpp"
#include "jobs/solver/run.hpp"

namespace circuitlp {

/// Throws InputError for a rule that does not go with the other options.
void validate_rule(const Options& options);
[[nodiscard]] inline Rule rule_of(const Options& options) {
  return options.own_rule ? Rule::own : options.rule;
}

/// A Run whose steps are chosen by a StepRule. Where that has no more to give, steepest descent
/// proves the point optimal, or else takes over. It never takes over from the user's own rule.
class RuleRun final : Observer {
 public:
  RuleRun(const Model& model, Options options, WarmStart& warm);

  const Step* next_step(Observer* observer);
  [[nodiscard]] Result finish(Observer* observer);
  [[nodiscard]] Result stop();
  [[nodiscard]] bool has_start() const { return start_.has_value(); }
  [[nodiscard]] bool can_go_on() const { return walker_ && !is_rule_done_; }
  void abandon();

 private:
  /// Of the runs that find the start and that take over.
  Control on_progress(const Progress& progress) override;
  [[nodiscard]] Options plain_options() const;

  void begin();
  [[nodiscard]] bool step_by_rule();
  void end_rule();
  [[nodiscard]] bool step_by_steepest();
  [[nodiscard]] Result joined(Result rest);

  const Model& model_;
  Options options_;
  WarmStart& warm_;
  Watch watch_;
  Best best_;
  std::unique_ptr<StepRule> rule_;
  std::optional<Result> start_;
  std::optional<Walker> walker_;
  ToldOracle* oracle_ = nullptr;
  std::vector<double> prices_;  ///< the rule's latest
  std::int64_t pivots_ = 0;
  bool is_rule_done_ = false;
  Result walked_;  ///< by the rule, once it is done
  std::optional<Run> rest_;
  Step step_;
};

}  // namespace circuitlp
