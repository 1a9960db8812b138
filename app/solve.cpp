#include "circuitlp/solve.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <optional>

#include "base/model/answered.hpp"
#include "base/model/basis_status.hpp"
#include "base/model/status.hpp"
#include "base/support/text.hpp"
#include "circuit_output.hpp"
#include "circuitlp/io.hpp"
#include "circuitlp/output.hpp"
#include "commands.hpp"
#include "jobs/solver/job.hpp"
#include "monitor.hpp"
#include "outputs.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"
#include "signals.hpp"
#include "terminal.hpp"
#include "walk/directions/chosen_norm.hpp"

namespace circuitlp::app {
namespace {

/// The library's refusal of an infeasible start names an option, which here is a flag.
template <class Solve>
Result naming_flags(Solve solve) {
  try {
    return solve();
  } catch (const InputError& error) {
    std::string message = error.what();
    constexpr std::string_view option = "the option repair";
    if (const std::size_t at = message.rfind(option); at != std::string::npos) {
      message.replace(at, option.size(), "--repair");
    }
    throw InputError(message);
  }
}

void check_usage(const SolveArguments& arguments) {
  if (!arguments.start.empty() && !arguments.guess.empty()) {
    throw UsageError("--guess and --start exclude each other");
  }
  const Options& options = arguments.options;
  if (arguments.start.empty()) {
    if (options.repair) throw UsageError("--repair needs --start");
    if (options.hold_integers) throw UsageError("--hold-integers needs --start");
    if (!arguments.moves.empty()) throw UsageError("--moves needs --start");
  }
  if (options.method == Method::simplex) {
    const char* flag = options.oracle != Options().oracle           ? "--oracle"
                       : options.directions != Options().directions ? "--directions"
                       : arguments.weights != "paper"               ? "--weights"
                                                                    : nullptr;
    if (flag != nullptr) {
      throw UsageError(fmt::format("{} does not apply to --method simplex", flag));
    }
  }
  try {
    validate_job(options);
  } catch (const InputError& error) {
    throw UsageError(error.what());
  }
}

Guess load_guess(const std::string& path, ModelFile& file) {
  GuessFile read = read_guess(path, file.model);
  pass_on(read.warnings, file);
  return std::move(read.guess);
}

bool has_weights_file(const SolveArguments& arguments) {
  return arguments.weights != "paper" && arguments.weights != "balanced";
}

void choose_weights(const SolveArguments& arguments, ModelFile& file, Options& options) {
  const std::string& path = arguments.weights;
  if (path == "balanced") options.weights = WalkWeights::balanced;
  if (!has_weights_file(arguments)) return;
  if (std::error_code error; path != "-" && !std::filesystem::exists(path, error)) {
    throw InputError("--weights: '" + printable(path) + "' is not paper, balanced or a file");
  }
  options.own_weights = load_weights(path, file);
  try {
    validate_weights(file.model, options);
  } catch (const InputError& error) {
    throw InputError(printable(path) + ": " + error.what());
  }
}

/// A walk may end inside the optimal face. A basis file needs a vertex, which a few pivots reach.
/// If there is none to write, the result gets a warning.
std::optional<std::vector<BasisStatus>> basis_to_write(const SolveArguments& arguments,
                                                       const Model& model, Result& result,
                                                       Outputs& outputs) {
  Result vertex;
  const bool has_basis = std::ssize(result.basis) == model.columns() + model.rows();
  if (result.status == Status::optimal) {
    if (has_basis && is_of_a_vertex(model, result.basis)) return result.basis;
    const double left =
        arguments.options.time_limit - result.seconds.start - result.seconds.descent;
    Monitor monitor(nullptr, nullptr, outputs, false);
    vertex = solve(
        model,
        {.method = Method::hybrid, .start = {}, .time_limit = std::max(left, 0.0), .guess = result},
        &monitor);
    if (vertex.status == Status::optimal) return std::move(vertex.basis);
  }
  result.warnings.push_back(
      result.status == Status::optimal
          ? fmt::format("the search for an optimal vertex ended as {}, so {} was not written",
                        to_string(vertex.status), arguments.basis)
          : fmt::format("there is no optimum, so {} was not written", arguments.basis));
  return std::nullopt;
}

}  // namespace

Exit exit_for(Status status) {
  const StatusKind kind = row_of(status).kind;
  if (kind == StatusKind::proved || kind == StatusKind::near_enough) return Exit::success;
  if (kind == StatusKind::stopped) return Exit::stopped;
  return Exit::numerical_failure;
}

Exit run(const SolveArguments& arguments) {
  check_usage(arguments);
  Outputs outputs;
  outputs.protect(arguments.model, "the model");
  if (has_weights_file(arguments)) outputs.protect(arguments.weights, "the weights");
  OutputFile* json = outputs.open(arguments.json, "--json");
  OutputFile* solution = outputs.open(arguments.solution, "--solution");
  // A result or a solution may replace the start, since either is a better start. They and the
  // basis may replace the guess.
  outputs.protect(arguments.start, "the start");
  outputs.open(arguments.basis, "--basis");
  outputs.protect(arguments.guess, "the guess");
  OutputFile* trace = outputs.open(arguments.trace, "--trace");
  OutputFile* moves = outputs.open(arguments.moves, "--moves");
  OutputFile* report = outputs.open(arguments.report, "--report");

  const Stopwatch reading;
  ModelFile file =
      load_model(arguments.model, arguments.sense,
                 {.exact = arguments.exact, .keep_free_rows = !arguments.options.then.empty()},
                 arguments.options.hold_integers);
  const Model& model = file.model;
  Options options = arguments.options;
  if (!arguments.start.empty()) {
    PointFile start = load_point_file(arguments.start, file);
    options.start = std::move(start.values);
    options.exact_start = std::move(start.exact_values);
  }
  if (!arguments.guess.empty()) options.guess = load_guess(arguments.guess, file);
  choose_weights(arguments, file, options);
  const double read_seconds = reading.seconds();

  std::optional<TraceWriter> writer;
  if (trace != nullptr)
    writer.emplace(model, *trace, TraceOptions{.every_correction = arguments.exact});
  Recording recording(model);
  defer_interrupts();
  Result result = naming_flags([&] {
    Monitor monitor(writer ? &*writer : nullptr, report != nullptr ? &recording : nullptr, outputs,
                    !arguments.quiet);
    monitor.advise(advice(options));
    if (!arguments.exact) return solve(model, options, &monitor);
    return solve_exact(model, options, &monitor,
                       /*prove_steps=*/trace != nullptr || report != nullptr);
  });
  recording.finish(result);
  result.seconds.read = read_seconds;
  const std::optional<Model> held =
      result.held ? std::optional(answered_model(model, result)) : std::nullopt;
  const Model& solved = held ? *held : model;
  const auto basis =
      arguments.basis.empty() ? std::nullopt : basis_to_write(arguments, solved, result, outputs);
  outputs.write_result(file, result, {json, solution, trace}, arguments.solution);
  outputs.attempt([&] {
    if (!basis) return;
    for (const std::string& warning : write_basis(arguments.basis, solved, *basis))
      print_warning(warning);
  });
  if (options.start) outputs.write_moves(moves, model, *options.start, result);
  const bool is_late = result.status == Status::time_limit && result.feasible;
  if (!arguments.quiet)
    outputs.print(summary(model, result, options) + (is_late ? advice(options) : ""));
  outputs.write(report,
                [&] { return solve_report(solved, &options, result, recording, stop_requested); });
  return outputs.finish() ? exit_for(result.status) : Exit::bad_input;
}

}  // namespace circuitlp::app
