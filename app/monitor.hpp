#pragma once

#include <fmt/core.h>

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/model/certificate.hpp"
#include "base/support/watch.hpp"
#include "circuitlp/observer.hpp"
#include "outputs.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace circuitlp::app {

/// Writes the trace, feeds the recording and shows progress. Stops the solve on Ctrl-C, or if the
/// trace cannot be written, so that the other outputs still get the point that was reached.
class Monitor : public Observer, public Glancer {
 public:
  Monitor(Observer* trace, Observer* recording, Outputs& outputs, bool show_progress)
      : trace_(trace), recording_(recording), outputs_(outputs), line_(show_progress) {}

  Control on_start(std::span<const double> x, double objective) override {
    progress_ = {.feasible = true, .objective = objective};
    if (trace_ != nullptr) failed_ = !outputs_.attempt([&] { trace_->on_start(x, objective); });
    if (recording_ != nullptr) recording_->on_start(x, objective);
    return update();
  }

  Control on_step(const Step& step) override {
    steps_ = step.number;
    steepness_ = step.steepness;
    progress_.objective = step.objective;
    if (trace_ != nullptr && !failed_) failed_ = !outputs_.attempt([&] { trace_->on_step(step); });
    if (recording_ != nullptr) recording_->on_step(step);
    return update();
  }

  Control on_progress(const Progress& progress) override {
    progress_ = progress;
    if (recording_ != nullptr) recording_->on_progress(progress);
    return update();
  }

  [[nodiscard]] bool reads_directions() const override {
    return trace_ != nullptr || recording_ != nullptr;
  }

  /// To be said once on a terminal, if the solve takes some seconds.
  void advise(std::string lines) { advice_ = std::move(lines); }

 private:
  static constexpr double seconds_before_advice = 3;

  Control update() {
    if (line_.is_due()) {
      if (!advice_.empty() && line_.seconds() >= seconds_before_advice)
        line_.say(std::exchange(advice_, {}));
      line_.show(fmt::format("{}{}  {:.1f} s", state(), bound(), line_.seconds()));
    }
    return failed_ || stop_requested() ? Control::stop : Control::proceed;
  }

  [[nodiscard]] std::string state() const {
    if (!progress_.route.empty()) {
      return fmt::format("route {:<8}  {}", progress_.route,
                         progress_.feasible ? fmt::format("objective {:.10g}", progress_.objective)
                                            : "no feasible point yet");
    }
    if (!progress_.feasible) return "searching for a feasible point";
    std::string text = fmt::format("step {}  objective {:.10g}", steps_, progress_.objective);
    if (steps_ > 0 && !progress_.bound) text += fmt::format("  steepness {:.3e}", steepness_);
    return text;
  }

  [[nodiscard]] std::string bound() const {
    if (!progress_.bound) return "";
    const double gap = gap_between(progress_.objective, *progress_.bound);
    return fmt::format("  bound {:.7g}{}", *progress_.bound,
                       progress_.feasible ? fmt::format("  gap {:.3g}%", 100 * gap) : "");
  }

  Observer* trace_;
  Observer* recording_;
  Outputs& outputs_;
  ProgressLine line_;
  std::string advice_;
  Progress progress_;
  std::int64_t steps_ = 0;
  double steepness_ = 0;
  bool failed_ = false;
};

}  // namespace circuitlp::app
