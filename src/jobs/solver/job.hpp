#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "base/model/held.hpp"
#include "jobs/solver/rule_run.hpp"
#include "jobs/solver/run.hpp"

namespace circuitlp {

/// Throws InputError for any options that make no sense, alone or together.
void validate_job(const Options& options);

/// Fixes the integer columns at the values of the start, and leaves options for the model that
/// this gives. A start whose other columns do not fit becomes a guess.
[[nodiscard]] Held hold_integers(const Model& model, Options& options);

/// All that Options ask for: a Run or a RuleRun, with the integers held before it, and the rows of
/// `then` brought to their least after it. Its functions are those of Run.
class Job {
 public:
  Job(const Model& model, Options options, WarmStart& warm);

  const Step* next_step(Observer* observer) {
    return std::visit([&](auto& run) { return run.next_step(observer); }, *run_);
  }
  [[nodiscard]] Result finish(Observer* observer);
  [[nodiscard]] Result stop();
  [[nodiscard]] bool has_start() const {
    return std::visit([](const auto& run) { return run.has_start(); }, *run_);
  }
  [[nodiscard]] bool can_go_on() const {
    return !has_run_ && std::visit([](const auto& run) { return run.can_go_on(); }, *run_);
  }
  void abandon() {
    if (!has_run_) std::visit([](auto& run) { run.abandon(); }, *run_);
  }

 private:
  [[nodiscard]] const Model& model() const { return held_ ? held_->model : given_; }
  [[nodiscard]] Result completed(Result result);
  void choose_among_optima(Result& result);

  const Model& given_;
  WarmStart& warm_;
  Watch watch_;
  bool with_ranging_;
  std::vector<int> rows_;  ///< of Options::then
  std::optional<Held> held_;
  bool start_is_guess_ = false;
  std::optional<std::variant<Run, RuleRun>> run_;
  bool has_run_ = false;
};

}  // namespace circuitlp
