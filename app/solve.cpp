#include "circuitlp/solve.hpp"

#include <fmt/core.h>

#include <optional>

#include "circuitlp/io.hpp"
#include "circuitlp/output.hpp"
#include "commands.hpp"
#include "outputs.hpp"
#include "report/report.hpp"
#include "signals.hpp"
#include "solver/run.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

/// Writes the trace, feeds the recording and shows progress. Stops the solve on Ctrl-C, or if the
/// trace cannot be written, so that the other outputs still get the point that was reached.
class Monitor : public Observer {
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

 private:
  Control update() {
    if (line_.is_due()) line_.show(fmt::format("{}  {:.1f} s", state(), line_.seconds()));
    return failed_ || stop_requested() ? Control::stop : Control::proceed;
  }

  [[nodiscard]] std::string state() const {
    if (!progress_.feasible) return "searching for a feasible point";
    std::string text = fmt::format("step {}  objective {:.10g}", steps_, progress_.objective);
    if (steps_ > 0) text += fmt::format("  steepness {:.3e}", steepness_);
    return text;
  }

  Observer* trace_;
  Observer* recording_;
  Outputs& outputs_;
  ProgressLine line_;
  Progress progress_;
  std::int64_t steps_ = 0;
  double steepness_ = 0;
  bool failed_ = false;
};

void check_usage(const SolveArguments& arguments) {
  if (arguments.model == "-" && arguments.start == "-") {
    throw UsageError("the model and the start cannot both be standard input");
  }
  const Options& options = arguments.options;
  if (options.method == Method::simplex) {
    const char* flag = options.oracle != Options().oracle           ? "--oracle"
                       : options.directions != Options().directions ? "--directions"
                                                                    : nullptr;
    if (flag != nullptr) {
      throw UsageError(fmt::format("{} does not apply to --method simplex", flag));
    }
  }
  try {
    validate(options);
  } catch (const InputError& error) {
    throw UsageError(error.what());
  }
}

Exit exit_for(Status status) {
  switch (status) {
    case Status::optimal:
    case Status::infeasible:
    case Status::unbounded:
      return Exit::success;
    case Status::time_limit:
    case Status::step_limit:
    case Status::interrupted:
      return Exit::stopped;
    case Status::numerical_failure:
      break;
  }
  return Exit::numerical_failure;
}

}  // namespace

Exit run(const SolveArguments& arguments) {
  check_usage(arguments);
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  OutputFile* json = outputs.open(arguments.json, "--json");
  OutputFile* solution = outputs.open(arguments.solution, "--solution");
  // A result or a solution may replace the start, since either is a better start.
  outputs.protect(arguments.start, "the start");
  OutputFile* trace = outputs.open(arguments.trace, "--trace");
  OutputFile* report = outputs.open(arguments.report, "--report");

  const Stopwatch reading;
  const ModelFile file = load_model(arguments.model, arguments.sense, {.exact = arguments.exact});
  const Model& model = file.model;
  Options options = arguments.options;
  if (!arguments.start.empty()) options.start = read_point(arguments.start, model);
  const double read_seconds = reading.seconds();

  std::optional<TraceWriter> writer;
  if (trace != nullptr)
    writer.emplace(model, *trace, TraceOptions{.every_correction = arguments.exact});
  Recording recording(model);
  defer_interrupts();
  Result result = [&] {
    Monitor monitor(writer ? &*writer : nullptr, report != nullptr ? &recording : nullptr, outputs,
                    !arguments.quiet);
    if (!arguments.exact) return solve(model, options, &monitor);
    return solve_exact(model, options, &monitor,
                       /*prove_steps=*/trace != nullptr || report != nullptr);
  }();
  recording.finish(result);
  result.seconds.read = read_seconds;
  if (solution != nullptr && !result.feasible) {
    result.warnings.push_back(
        fmt::format("there is no feasible point, so {} was not written", arguments.solution));
    solution = nullptr;
  }
  for (const std::string& warning : result.warnings) print_warning(warning);
  result.warnings.insert(result.warnings.begin(), file.warnings.begin(), file.warnings.end());

  outputs.write(json, [&] { return result_json(model, result); });
  outputs.write(solution, [&] { return solution_text(model, result.x); });
  // With no point there was no line, and an older trace must not pass for this solve's.
  if (!result.feasible) outputs.write(trace, [] { return ""; });
  if (!arguments.quiet) outputs.print(summary(model, result, options));
  outputs.write(report, [&] { return solve_report(model, options, result, recording); });
  return outputs.finish() ? exit_for(result.status) : Exit::bad_input;
}

}  // namespace circuitlp::app
