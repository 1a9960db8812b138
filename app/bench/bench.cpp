#include <fmt/core.h>

#include <algorithm>
#include <new>

#include "base/support/text.hpp"
#include "bench/comparison.hpp"
#include "bench/schedule.hpp"
#include "commands.hpp"
#include "engine/engine.hpp"
#include "jobs/start/start.hpp"
#include "outputs.hpp"
#include "report/report.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace circuitlp::app {
namespace {

/// All that a timed run carries: it records nothing, and only heeds Ctrl-C and moves the clock on
/// the progress line.
class Ticker : public Observer {
 public:
  Ticker(bool shown, std::string task, std::string outlook)
      : line_(shown), task_(std::move(task)), outlook_(std::move(outlook)) {
    for (char& letter : task_) letter = (letter & 0x80) != 0 ? '?' : letter;
  }

  Control on_progress(const Progress& /*progress*/) override {
    if (line_.is_due())
      line_.show(fmt::format("{}  {:.1f} s  {}", task_, line_.seconds(), outlook_));
    return stop_requested() ? Control::stop : Control::proceed;
  }

 private:
  ProgressLine line_;
  std::string task_;
  std::string outlook_;
};

/// Returns the message of an exception that spoils one run and need not end the others.
template <typename Work>
std::optional<std::string> fault_of(Work work) {
  try {
    work();
    return std::nullopt;
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& error) {
    return printable(error.what());
  }
}

/// Makes the runs that the journal lacks.
class Runner {
 public:
  Runner(const BenchArguments& arguments, const std::vector<ModelEntry>& models,
         const std::vector<Variant>& variants, Journal& journal)
      : arguments_(arguments),
        variants_(variants),
        journal_(journal),
        schedule_(arguments.time_limit) {
    for (const ModelEntry& entry : models) {
      if (journal.has_changed(entry)) {
        print_warning(entry.path + " is not the file of that name in the CSV, so it is run anew");
      }
      for (int v = 0; v < std::ssize(variants); ++v) {
        schedule_.plan(v, entry);
        if (const Record* run = journal.find(entry, variants[v].name))
          schedule_.finish(v, entry, *run);
      }
    }
    if (schedule_.done() > 0 && !arguments.quiet) {
      print_aside(fmt::format("Resuming: {} of {} are in {}\n", schedule_.done(),
                              counted(schedule_.total(), "run"), printable(arguments.csv)));
    }
  }

  /// A run that Ctrl-C cuts short is not recorded. Throws InputError if the CSV cannot be written.
  void run(const ModelEntry& entry) {
    std::optional<Prepared> prepared;
    for (int v = 0; v < std::ssize(variants_) && !stop_requested(); ++v) {
      if (journal_.find(entry, variants_[v].name) != nullptr) continue;
      if (!prepared) prepared = prepare(entry);
      Record record = prepared->common;
      record.variant = variants_[v].name;
      if (record.status.empty()) measure(*prepared, variants_[v], entry, record);
      if (record.status == to_string(Status::interrupted)) return;
      schedule_.finish(v, entry, record);
      announce(entry, record);
      journal_.add(record);
    }
  }

  [[nodiscard]] int runs_left() const { return schedule_.total() - schedule_.done(); }

 private:
  /// A model with its one start.
  struct Prepared {
    Model model;
    std::vector<double> start;
    Record common;  ///< what all of its rows share, which includes a status if there is no start
  };

  [[nodiscard]] Ticker ticker(const ModelEntry& entry, std::string_view task) const {
    return {
        !arguments_.quiet,
        fmt::format("[{}/{}] {} {}", schedule_.done() + 1, schedule_.total(), entry.label, task),
        schedule_.time_left()};
  }

  [[nodiscard]] Prepared prepare(const ModelEntry& entry) const {
    Prepared prepared;
    Record& common = prepared.common;
    common.model = entry.name;
    common.checksum = entry.checksum;
    common.time_limit = arguments_.time_limit;
    common.version = version();
    common.status = "unreadable";
    const auto fault = fault_of([&] {
      const Model& model = prepared.model = load_model(entry.path).model;
      common.rows = model.rows();
      common.columns = model.columns();
      common.nonzeros = std::ssize(model.matrix.value);
      common.status = "error";
      Ticker observer = ticker(entry, "start");
      Watch watch(arguments_.time_limit, &observer);
      Start start = find_start(model, watch);
      common.start_seconds = watch.seconds();
      common.status = start.ending ? to_string(*start.ending) : "";
      if (start.ending) common.note = "in the search for a start";
      prepared.start = std::move(start.x);
    });
    if (fault) {
      common.note = *fault;
      print_error(*fault);
    }
    return prepared;
  }

  void measure(const Prepared& prepared, const Variant& variant, const ModelEntry& entry,
               Record& record) const {
    Options options = variant.options;
    options.time_limit = arguments_.time_limit;
    options.start = prepared.start;
    Ticker observer = ticker(entry, variant.name);
    Result result;
    if (const auto fault = fault_of([&] { result = solve(prepared.model, options, &observer); })) {
      record.status = "error";
      record.note = *fault;
      return;
    }
    record.status = to_string(result.status);
    if (result.feasible) record.objective = result.objective;
    record.steps = result.steps;
    record.pivots = result.pivots;
    record.seconds = result.seconds.descent;
    record.first_direction = result.seconds.first_direction;
    record.first_phase_one = result.seconds.first_phase_one;
    if (!result.warnings.empty()) record.note = printable(result.warnings.back());
  }

  void announce(const ModelEntry& entry, const Record& record) const {
    if (arguments_.quiet) return;
    const std::string total = std::to_string(schedule_.total());
    print_aside(fmt::format("[{:>{}}/{}] {:<12} {:<10} {:<10} {:>9}  {}\n", schedule_.done(),
                            total.size(), total, entry.label, record.variant, record.status,
                            duration(record.seconds), schedule_.time_left()));
  }

  const BenchArguments& arguments_;
  const std::vector<Variant>& variants_;
  Journal& journal_;
  Schedule schedule_;
};

}  // namespace

Exit run(const BenchArguments& arguments) {
  const std::vector<Variant> variants = parse_variants(arguments.variants);
  const std::vector<ModelEntry> models = list_models(arguments.paths);
  Outputs outputs;
  for (const ModelEntry& model : models) outputs.protect(model.path, "a model");
  OutputFile* csv = outputs.open(arguments.csv, "--csv");
  OutputFile* report = outputs.open(arguments.report, "--report");
  Journal journal(csv, arguments.csv, arguments.time_limit);

  Runner runner(arguments, models, variants, journal);
  defer_interrupts();
  outputs.attempt([&] {
    for (const ModelEntry& model : models) runner.run(model);
  });

  const Comparison comparison(models, variants, journal, arguments.time_limit);
  const std::vector<std::string> disagreements = comparison.disagreements();
  std::string text;
  for (const Table& table : comparison.tables())
    text += (text.empty() ? "" : "\n") + to_text(table);
  for (const std::string& sentence : disagreements) text += "\n" + sentence + "\n";
  if (!arguments.quiet) print_aside("\n");
  outputs.print(text);
  outputs.write(report, [&] { return bench_report(comparison); });
  if (runner.runs_left() > 0) {
    print_warning(fmt::format("stopped with {} left{}", counted(runner.runs_left(), "run"),
                              csv != nullptr ? "; the same command resumes" : ""));
  }
  if (!outputs.finish()) return Exit::bad_input;
  if (runner.runs_left() > 0) return Exit::stopped;
  if (!disagreements.empty()) return Exit::numerical_failure;
  return comparison.unreadable.empty() ? Exit::success : Exit::bad_input;
}

}  // namespace circuitlp::app
