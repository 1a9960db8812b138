// The command line. CLI11 is slow to compile, so no other file includes it.

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <exception>
#include <memory>
#include <new>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

#include "commands.hpp"
#include "report/choices.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

/// A subcommand, and the arguments that its options fill and that it is then run with.
template <typename Arguments>
std::pair<CLI::App&, Arguments&> add_command(CLI::App& app, const std::string& name,
                                             const std::string& help, Exit& status) {
  const auto arguments = std::make_shared<Arguments>();
  CLI::App* command = app.add_subcommand(name, help);
  command->callback([arguments, &status] { status = run(*arguments); });
  return {*command, *arguments};
}

/// An empty path, as from a shell variable that is not set, is refused rather than ignored.
CLI::Option* add_path(CLI::App& command, const std::string& name, std::string& path,
                      const std::string& kind, const std::string& help) {
  const auto store = [name, &path](const std::string& text) {
    if (text.empty()) throw CLI::ValidationError(name, "the path is empty");
    if (text.starts_with("--")) throw CLI::ValidationError(name, "expected a path, not " + text);
    path = text;
  };
  return command.add_option_function<std::string>(name, store, help)->type_name(kind);
}

/// A decimal number, which is not negative unless it `has_sign`. CLI11's own parser takes "nan",
/// and "010" as octal.
template <typename Number>
Number parse_number(const std::string& name, const std::string& text, bool has_sign = false) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error == std::errc() && stop == end && (number >= 0 || (has_sign && number < 0)))
    return number;
  if (error == std::errc::result_out_of_range) {
    throw CLI::ValidationError(name, text + " is out of range");
  }
  const std::string wanted = std::is_integral_v<Number> ? "a whole number" : "a number";
  throw CLI::ValidationError(
      name, "expected " + wanted + (has_sign ? "" : " from 0 up") + ", not '" + text + "'");
}

template <typename Number>
CLI::Option* add_number(CLI::App& command, const std::string& name, Number& number,
                        const std::string& kind, const std::string& help) {
  const auto store = [name, &number](const std::string& text) {
    number = parse_number<Number>(name, text);
  };
  return command.add_option_function<std::string>(name, store, help)->type_name(kind);
}

/// One word out of `choices`.
template <typename Value, typename Choices>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Value& value,
                        const Choices& choices, const std::string& help) {
  std::string words;
  for (const auto& choice : choices)
    words += (words.empty() ? "" : "|") + std::string(choice.first);
  const auto store = [name, words, &value, &choices](const std::string& text) {
    for (const auto& [word, meaning] : choices) {
      if (word != text) continue;
      value = meaning;
      return;
    }
    throw CLI::ValidationError(name, "expected " + words + ", not '" + text + "'");
  };
  return command.add_option_function<std::string>(name, store, help)->type_name(words);
}

void add_model(CLI::App& command, std::string& path) {
  add_path(command, "MODEL", path, "FILE", "The model, plain or packed; - is standard input")
      ->required();
}

void add_sense(CLI::App& command, std::optional<Sense>& sense) {
  CLI::Option* maximize = command.add_flag_callback(
      "--maximize", [&sense] { sense = Sense::maximize; }, "Maximise, whatever the model says");
  CLI::Option* minimize = command.add_flag_callback(
      "--minimize", [&sense] { sense = Sense::minimize; }, "Minimise, whatever the model says");
  maximize->excludes(minimize);
}

void add_solve(CLI::App& app, Exit& status) {
  auto [command, arguments] =
      add_command<SolveArguments>(app, "solve", "Solve a linear program", status);
  add_model(command, arguments.model);
  add_choice(command, "--method", arguments.options.method, methods,
             "Steepest descent (the default), that and then simplex, or simplex alone");
  add_choice(
      command, "--rule", arguments.options.rule, rules,
      "How each circuit is chosen; the second proves a bound, and the last two need a small model");
  add_choice(command, "--oracle", arguments.options.oracle, oracles,
             "How each direction is found; the first is the default, and the fastest");
  add_choice(command, "--directions", arguments.options.directions, direction_kinds,
             "Follow one circuit (the default), or a sum of equally steep ones");
  add_number(command, "--steepness", arguments.options.steepness, "SHARE",
             "Take any circuit with this share of the best steepness (default 1); 0.5 is faster");
  add_path(
      command, "--weights", arguments.weights, "paper|balanced|FILE",
      "Walk in the paper's norm (the default), in one that ignores units, or with these weights");
  add_number(command, "--row-weight", arguments.options.row_weight, "W",
             "Multiply the rows' weight in the walk's norm (default 1); 0.015625 is often faster");
  add_path(command, "--start", arguments.start, "POINT",
           "Walk from this feasible point: a result, a JSON object or a solution");
  command.add_flag("--repair", arguments.options.repair,
                   "First move a start that is not feasible to the nearest point that is");
  command.add_flag("--hold-integers", arguments.options.hold_integers,
                   "Integer columns keep their values in the start; no others are tried");
  command
      .add_option("--then", arguments.options.then,
                  "Of all optima, find one with the least of this row; may be repeated")
      ->type_name("ROW")
      ->allow_extra_args(false);
  add_path(command, "--guess", arguments.guess, "FILE",
           "Save time with any point, feasible or not, an earlier result or a basis file");
  add_number(command, "--gap", arguments.options.gap, "SHARE",
             "Stop once the point is proved to be within this share of the optimum");
  add_number(command, "--threads", arguments.options.threads, "N",
             "Let the hybrid use this many threads (default 1)");
  add_number(command, "--time-limit", arguments.options.time_limit, "SECONDS",
             "Stop at the current feasible point after this time");
  add_number(command, "--max-steps", arguments.options.max_steps, "N",
             "Stop at the current feasible point after this many steps");
  add_sense(command, arguments.sense);
  command.add_flag("--ranging", arguments.options.ranging,
                   "Give the ranges over which the solution stays optimal and each price holds");
  command.add_flag("--exact", arguments.exact,
                   "Prove the optimum as a fraction, and trace circuits in coprime integers");
  add_path(command, "--json", arguments.json, "FILE",
           "Write the result and its certificate; - is standard output");
  add_path(command, "--trace", arguments.trace, "FILE", "Write each step as a line of JSON");
  add_path(command, "--solution", arguments.solution, "FILE",
           "Write each column's name and value on a line");
  add_path(command, "--moves", arguments.moves, "FILE",
           "Write a CSV of the columns that move from the start");
  add_path(command, "--basis", arguments.basis, "FILE",
           "Write the optimal basis in the MPS basis format, or in HiGHS's for .highs");
  add_path(command, "--report", arguments.report, "FILE.html",
           "Write a page that shows the walk in pictures, beside the simplex method");
  command.add_flag("--quiet", arguments.quiet, "Show no progress and no summary");
}

void add_frontier(CLI::App& app, Exit& status) {
  auto [command, arguments] = add_command<FrontierArguments>(
      app, "frontier", "Trace the best objective against the change from a plan, or against a row",
      status);
  add_model(command, arguments.model);
  add_path(command, "--from", arguments.from, "PLAN",
           "The plan, feasible or not: a result, a JSON object, a CSV, a workbook or a solution");
  command.add_flag("--hold-integers", arguments.options.hold_integers,
                   "Integer columns keep the plan's values; no others are tried");
  command
      .add_option_function<std::string>(
          "--against",
          [&against = arguments.options.against](const std::string& row) { against = row; },
          "In place of a plan: trace the objective against this row's value")
      ->type_name("ROW");
  add_number(command, "--gap", arguments.options.gap, "SHARE",
             "Give a coarse curve that is proved to be within this share of the true one");
  add_path(command, "--weights", arguments.weights, "columns|paper|FILE",
           "Measure change by column (the default), in the paper's norm, or with these weights "
           "of columns and rows");
  add_path(command, "--weights-down", arguments.weights_down, "FILE",
           "What a unit of each fall counts; --weights then counts the rises alone");
  command.add_flag("--ignore-unknown", arguments.ignore_unknown,
                   "Pass over names in the plan and the weights that the model lacks");
  const auto store_budget = [&budget = arguments.options.budget](const std::string& text) {
    budget = parse_number<double>("--budget", text, /*has_sign=*/true);
  };
  command
      .add_option_function<std::string>(
          "--budget", store_budget,
          "Stop at the best plan within this change, or this value of the row")
      ->type_name("CHANGE");
  add_number(command, "--time-limit", arguments.options.time_limit, "SECONDS",
             "Stop at the current corner after this time");
  add_number(command, "--max-steps", arguments.options.max_steps, "N",
             "Stop after this many segments");
  add_sense(command, arguments.sense);
  add_path(command, "--json", arguments.json, "FILE",
           "Write the corners, the last plan and its proof; - is standard output");
  add_path(command, "--csv", arguments.csv, "FILE", "Write each corner's change and objective");
  add_path(command, "--trace", arguments.trace, "FILE", "Write each segment as a line of JSON");
  add_path(command, "--solution", arguments.solution, "FILE", "Write the last plan");
  add_path(command, "--moves", arguments.moves, "FILE", "Write a CSV of the columns that it moves");
  add_path(command, "--report", arguments.report, "FILE.html", "Write a page with the curve");
  command.add_flag("--quiet", arguments.quiet, "Show no progress and no summary");
}

void add_conflict(CLI::App& app, Exit& status) {
  auto [command, arguments] = add_command<ConflictArguments>(
      app, "conflict", "Find a few rows and bounds that make a model infeasible", status);
  add_model(command, arguments.model);
  add_number(command, "--time-limit", arguments.options.time_limit, "SECONDS",
             "Stop at the smallest conflict so far after this time");
  add_path(command, "--json", arguments.json, "FILE",
           "Write the conflict and its proof; - is standard output");
  add_path(command, "--output", arguments.output, "MODEL",
           "Write the conflict as a model: MPS, or LP for .lp");
  add_path(command, "--report", arguments.report, "FILE.html", "Write a page with the conflict");
  command.add_flag("--quiet", arguments.quiet, "Show no progress and no constraints");
}

void add_relax(CLI::App& app, Exit& status) {
  auto [command, arguments] = add_command<RelaxArguments>(
      app, "relax", "Find the least loosening of bounds that makes a model feasible", status);
  add_model(command, arguments.model);
  add_path(command, "--weights", arguments.weights, "FILE",
           "The rows and columns that may give way, and what a unit counts (default: each row, 1)");
  add_number(command, "--time-limit", arguments.options.time_limit, "SECONDS",
             "Stop at the smallest loosening so far after this time");
  add_sense(command, arguments.sense);
  add_path(command, "--output", arguments.output, "MODEL",
           "Write the loosened model: MPS, or LP for .lp");
  add_path(command, "--json", arguments.json, "FILE",
           "Write the loosening, the best plan under it and their proofs; - is standard output");
  add_path(command, "--solution", arguments.solution, "FILE", "Write that plan");
  add_path(command, "--report", arguments.report, "FILE.html", "Write a page with each cause");
  command.add_flag("--quiet", arguments.quiet, "Show no progress and no summary");
}

CLI::Option* add_max_circuits(CLI::App& command, std::int64_t& limit) {
  return add_number(command, "--max-circuits", limit, "N",
                    "Give up if there are more circuits; the default is " + std::to_string(limit));
}

CLI::Option* add_max_points(CLI::App& command, std::int64_t& limit) {
  return add_number(command, "--max-points", limit, "N",
                    "Give up if the search tries more; the default is " + std::to_string(limit));
}

void add_walk(CLI::App& app, Exit& status) {
  auto [command, arguments] = add_command<WalkArguments>(
      app, "walk", "Move from one feasible point to another by sign-compatible circuits", status);
  add_model(command, arguments.model);
  add_path(command, "--from", arguments.from, "POINT",
           "The first point: a result, a JSON object or a solution")
      ->required();
  add_path(command, "--to", arguments.to, "POINT", "The last point")->required();
  command.add_flag("--exact", arguments.options.exact,
                   "Work in fractions, and give each circuit in coprime integers");
  CLI::Option* shortest = command.add_flag(
      "--shortest", arguments.shortest,
      "Find instead, exactly, the fewest circuit steps that each go as far as they can");
  add_max_circuits(command, arguments.search.max_circuits)->needs(shortest);
  add_max_points(command, arguments.search.max_points)->needs(shortest);
  add_number(command, "--time-limit", arguments.options.time_limit, "SECONDS",
             "Give up after this time");
  add_sense(command, arguments.sense);
  add_path(command, "--json", arguments.json, "FILE", "Write the walk; - is standard output");
  add_path(command, "--trace", arguments.trace, "FILE", "Write each step as a line of JSON");
  add_path(command, "--report", arguments.report, "FILE", "Write the walk as a page of HTML");
  command.add_flag("--quiet", arguments.quiet, "Show no progress and no steps");
}

void add_circuits(CLI::App& app, Exit& status) {
  auto [command, arguments] = add_command<CircuitsArguments>(
      app, "circuits", "List the circuits of a small polyhedron, or measure it by them", status);
  add_model(command, arguments.model);
  CLI::Option* at = add_path(command, "--at", arguments.at, "POINT",
                             "List those that are strictly feasible here, steepest first");
  command.add_flag("!--no-step-bound", arguments.options.step_bound,
                   "With --at, skip the bound on the steps, which needs all the circuits");
  CLI::Option* diameter = command.add_flag(
      "--diameter", arguments.diameter,
      "Give instead the most maximal steps that it takes from one vertex to another");
  diameter->excludes(at);
  command
      .add_flag("--imbalance", arguments.imbalance,
                "Give instead the largest ratio of two changes that one circuit makes")
      ->excludes(at);
  add_max_circuits(command, arguments.options.max_circuits);
  add_max_points(command, arguments.max_points)->needs(diameter);
  add_number(command, "--time-limit", arguments.options.time_limit, "SECONDS",
             "Give up after this time");
  add_sense(command, arguments.sense);
  add_path(command, "--json", arguments.json, "FILE", "Write them all; - is standard output");
  command.add_flag("--quiet", arguments.quiet, "Show no progress and no list");
}

void add_verify(CLI::App& app, Exit& status) {
  auto [command, arguments] = add_command<VerifyArguments>(
      app, "verify", "Check a result's certificate, and the walk that led to it", status);
  add_model(command, arguments.model);
  add_path(command, "RESULT", arguments.result, "FILE", "What solve --json wrote")->required();
  add_path(command, "TRACE", arguments.trace, "FILE", "What solve --trace wrote");
}

void add_generate(CLI::App& app, Exit& status) {
  auto [command, arguments] = add_command<GenerateArguments>(
      app, "generate", "Write a random model that is feasible and bounded", status);
  command.add_option("FAMILY", arguments.family, "One of those below")->type_name("")->required();
  const auto store = [&sizes = arguments.options.sizes](const std::vector<std::string>& words) {
    for (const std::string& word : words)
      sizes.push_back(parse_number<std::int64_t>("SIZES", word));
  };
  command
      .add_option_function<std::vector<std::string>>("SIZES", store,
                                                     "Those left out take their defaults")
      ->type_name("N");
  add_number(command, "--seed", arguments.options.seed, "N", "Chooses the model (default 1)");
  add_number(command, "--max-cost", arguments.options.max_cost, "N",
             "The size of the largest cost (default 100); a small one makes many ties");
  add_path(command, "--output", arguments.output, "FILE",
           "MPS, or LP for .lp, and gzipped for .gz (default: standard output)");
  command.footer(
      "Families, with their sizes and the defaults:\n"
      "  partition    ITEMS (100)  CLUSTERS (5)\n"
      "  spindle      DIMENSION (20)  FACETS of each cone (2 DIMENSION)  parallel PAIRS (0)\n"
      "  assignment   WORKERS (30)\n"
      "  transport    SOURCES (20)  SINKS (2 SOURCES)\n"
      "  circulation  NODES (100)  ARCS (5 NODES)\n"
      "  klee-minty   DIMENSION (10)\n"
      "  geometric-assignment  WORKERS (30) GRID (1000)\n"
      "  geometric-transport   SOURCES (20) SINKS (2 SOURCES) GRID (1000)");
}

void add_bench(CLI::App& app, Exit& status) {
  auto [command, arguments] = add_command<BenchArguments>(
      app, "bench", "Time the variants of steepest descent, and simplex, on many models", status);
  command.add_option("MODELS", arguments.paths, "Folders of models, or their files")
      ->type_name("PATH")
      ->required();
  command
      .add_option("--variants", arguments.variants,
                  "Rules, oracles, methods, face, balanced, share-0.5 or rows-0.25, alone or "
                  "joined by +. The default is " +
                      arguments.variants)
      ->type_name("A,B,...");
  add_number(command, "--time-limit", arguments.time_limit, "SECONDS",
             "For each run (default 120)");
  add_path(command, "--csv", arguments.csv, "FILE",
           "Add a row for each run, and skip the runs that it has already");
  add_path(command, "--report", arguments.report, "FILE.html",
           "Write a page with the tables and performance profiles");
  command.add_flag("--quiet", arguments.quiet, "Show no progress");
}

/// A page that is given back to the system costs a microsecond to get again, which adds a tenth to
/// a small solve.
void keep_freed_memory() {
#if defined(__GLIBC__)
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

Exit refuse_usage(const CLI::App& app, const std::exception& error) {
  const auto chosen = app.get_subcommands();
  print_error(error.what());
  print_aside("Try 'circuitlp " + (chosen.empty() ? "" : chosen[0]->get_name() + " ") +
              "--help'.\n");
  return Exit::bad_usage;
}

Exit parse_and_run(int argc, char** argv) {
  CLI::App app("Linear programming by steepest-descent circuit augmentation", "circuitlp");
  app.set_version_flag("--version", "circuitlp " CIRCUITLP_VERSION, "Print the version and exit");
  app.footer(
      "Exit status: 0 proved answer, 1 bad input or failed check, 2 bad usage,\n"
      "3 limit or interrupt, 4 numerical failure.");
  app.require_subcommand(0, 1);
  Exit status = Exit::success;
  add_solve(app, status);
  add_frontier(app, status);
  add_conflict(app, status);
  add_relax(app, status);
  add_verify(app, status);
  add_walk(app, status);
  add_circuits(app, status);
  add_generate(app, status);
  add_bench(app, status);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    print_output(text.str());
    return Exit::success;
  } catch (const CLI::ParseError& error) {
    return refuse_usage(app, error);
  } catch (const UsageError& error) {
    return refuse_usage(app, error);
  }
  if (!app.get_subcommands().empty()) return status;
  print_aside(app.help());
  return Exit::bad_usage;
}

}  // namespace

std::string_view version() { return CIRCUITLP_VERSION; }

}  // namespace circuitlp::app

int main(int argc, char** argv) {
  using namespace circuitlp::app;
  try {
    keep_freed_memory();
    handle_exhausted_gmp();
    reserve_standard_streams();
    handle_signals();
    return static_cast<int>(parse_and_run(argc, argv));
  } catch (const std::bad_alloc&) {
    print_aside("circuitlp: error: out of memory\n");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return static_cast<int>(Exit::bad_input);
}
