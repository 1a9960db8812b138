#include "circuitlp/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <vector>

#include "io/json/trace_reader.hpp"
#include "support/samples.hpp"

namespace circuitlp {
namespace {

namespace fs = std::filesystem;

void write_whole(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

using OutputFiles = InFolder;

TEST_F(OutputFiles, TheOldContentStaysUntilTheCommit) {
  OutputFile file(make("out", "old"));
  EXPECT_EQ(files(), 1);
  file.write("new");
  EXPECT_EQ(content(path("out")), "old");
  file.commit();
  EXPECT_EQ(content(path("out")), "new");
  file.write(" and more");
  EXPECT_EQ(content(path("out")), "new and more");
  EXPECT_EQ(files(), 1);
}

TEST_F(OutputFiles, NothingChangesWithoutACommit) {
  OutputFile(make("out", "old")).write("half");
  OutputFile(path("other")).write("half");
  EXPECT_EQ(content(path("out")), "old");
  EXPECT_EQ(files(), 1);
}

TEST_F(OutputFiles, PermissionsAreKept) {
  fs::permissions(make("out", "old"), fs::perms(0640));
  write_whole(path("out"), "new");
  EXPECT_EQ(fs::status(path("out")).permissions(), fs::perms(0640));
}

TEST_F(OutputFiles, LinksAreFollowedEvenToNothing) {
  fs::create_symlink("target", path("link"));
  for (const char* text : {"first", "second"}) {
    write_whole(path("link"), text);
    EXPECT_TRUE(fs::is_symlink(path("link")));
    EXPECT_EQ(content(path("target")), text);
  }
}

TEST_F(OutputFiles, APipeIsWrittenDirectly) {
  ASSERT_EQ(::mkfifo(path("pipe").c_str(), 0600), 0);
  const int reader = ::open(path("pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_whole(path("pipe"), "text");
  std::array<char, 8> received{};
  EXPECT_EQ(::read(reader, received.data(), received.size()), 4);
  EXPECT_TRUE(fs::is_fifo(path("pipe")));
  ::close(reader);
}

TEST_F(OutputFiles, AnOpenDescriptorKeepsItsPosition) {
  const int log = ::open(make("log", "old ").c_str(), O_WRONLY | O_APPEND);
  write_whole("/dev/fd/" + std::to_string(log), "new");
  ::close(log);
  EXPECT_EQ(content(path("log")), "old new");
}

TEST_F(OutputFiles, ABadPathIsReportedAtOnce) {
  fs::create_symlink("loop", path("loop"));
  EXPECT_SAYS(refusal([&] { OutputFile file(path("no/out")); }), "no/out: its folder does not");
  EXPECT_SAYS(refusal([&] { OutputFile file(path("")); }), "Is a directory");
  EXPECT_SAYS(refusal([&] { OutputFile file(make("a", "") + "/b"); }), "Not a directory");
  EXPECT_SAYS(refusal([&] { OutputFile file(path("loop")); }), "symbolic links");
  EXPECT_SAYS(refusal([&] { OutputFile file(path(std::string(300, 'n'))); }), "too long");
  EXPECT_SAYS(refusal([&] { OutputFile file(""); }), "empty");
}

TEST_F(OutputFiles, AFullDiskIsReported) {
  EXPECT_SAYS(refusal([] { write_whole("/dev/full", "text"); }), "/dev/full: No space left");
}

TEST_F(OutputFiles, OneFileIsKnownUnderAnyName) {
  fs::create_hard_link(make("model", "data"), path("hard"));
  fs::create_symlink("new", path("link"));
  EXPECT_SAYS(refusal([&] { OutputFile(path("hard")).refuse_to_overwrite(path("model"), "it"); }),
              "is also it");
  const OutputFile file(path("new"));
  for (const char* name : {"./new", "link"}) {
    EXPECT_SAYS(refusal([&] { file.refuse_to_overwrite(OutputFile(path(name)), "it"); }), "also");
  }
  EXPECT_NO_THROW(file.refuse_to_overwrite(OutputFile(path("other")), "it"));
  EXPECT_NO_THROW(OutputFile("/dev/null").refuse_to_overwrite(OutputFile("/dev/null"), "it"));
}

using Results = InFolder;

TEST_F(Results, FormatOneIsReadAndWrittenAsStored) {
  for (const char* name : {"optimal.json", "infeasible.json", "unbounded.json"}) {
    const Result result = read_result(sample_path(name), sample_model()).result;
    std::string written = result_json(sample_model(), result);
    const std::string newer_key =
        "  \"rule\": \"steepest\",\n  \"steepness_share\": 1.0,\n  \"row_weight\": 1.0,\n";
    written.erase(written.find(newer_key), newer_key.size());
    if (const std::size_t rows = written.find("  \"row_activities\""); rows != std::string::npos) {
      written.erase(rows, written.find("},\n", rows) + 3 - rows);
    }
    EXPECT_EQ(written, content(sample_path(name)));
  }
}

TEST_F(Results, NumbersNamesAndPhasesRoundTrip) {
  Model model = sample_model();
  model.sense = Sense::maximize;
  model.column_names = {"a \"b\"\\\x1b[2J\xc2\x9b", "caf\xe9"};
  Result result;
  result.status = Status::step_limit;
  result.feasible = true;
  result.objective = 0.1 + 0.2;
  result.x = {5e-324, -1.2345678901234567e20};
  result.residuals.gap = infinity;
  result.phases = {{"simplex", 3, 5'000'000'000, 0.5, 1.5}};
  result.exact_objective = "3/10";
  const std::string text = result_json(model, result);
  EXPECT_EQ(text.find_first_of("\x1b\x9b\xe9"), std::string::npos);

  const ResultFile file = read_result(make("result", text), model);
  EXPECT_EQ(file.sense, Sense::maximize);
  EXPECT_EQ(file.result.x, result.x);
  EXPECT_EQ(file.result.objective, result.objective);
  EXPECT_EQ(file.result.phases.at(0).work, 5'000'000'000);
  EXPECT_EQ(result_json(model, file.result), text);
}

TEST_F(Results, ABadFileIsRefusedWithItsCause) {
  const std::string point = R"({"format": 1, "status": "optimal", "feasible": true, )";
  const std::vector<std::array<std::string, 2>> cases = {
      {"", "result: not valid JSON"},
      {"{\n\n\"format\": one}", "line 3"},
      {std::string(10'000, '[') + std::string(10'000, ']'), "expected a JSON object"},
      {R"({"format": 2})", "the format is 2"},
      {R"({"format": 1, "status": "good"})", "unknown status \"good\""},
      {point + R"("objective": 0})", "\"x\" is missing"},
      {point + R"("x": [1, 2]})", "\"x\" must be an object"},
      {point + R"("x": {"z": 1}})", "the column z, which the model does not have"},
      {point + R"("x": {"x": null}})", "must be a number"},
      {point + R"("x": {"x": 1e999}})", "overflow"},
  };
  for (const auto& each : cases) {
    EXPECT_SAYS(refusal([&] { (void)read_result(make("result", each[0]), sample_model()); }),
                each[1]);
  }
  EXPECT_SAYS(refusal([&] { (void)read_result(path("none"), sample_model()); }), "No such file");
  EXPECT_SAYS(refusal([&] { (void)read_result(path(""), sample_model()); }), "Is a directory");
}

TEST_F(Results, ThoseOfAnotherModelsSizeAreRefused) {
  const Model model = sample_model();
  const Result stored = read_result(sample_path("optimal.json"), model).result;
  const auto with = [&](auto edit) {
    Result result = stored;
    edit(result);
    return result;
  };
  for (const Result& result : {
           with([](Result& r) { r.x.push_back(1); }),
           with([](Result& r) { r.x.pop_back(); }),
           with([](Result& r) { r.row_duals.clear(); }),
           with([](Result& r) {
             r.ray = {1, 1, 1};
           }),
           with([](Result& r) {
             r.farkas = {1, 1};
           }),
           with([](Result& r) { r.basis = {BasisStatus::basic}; }),
           with([](Result& r) { r.frontier.emplace(); }),
           with([](Result& r) { r.ranging.emplace().rows.resize(2); }),
           with([](Result& r) { r.conflict.emplace().members = {{.is_row = true, .index = 1}}; }),
       }) {
    EXPECT_THROW((void)result_json(model, result), InputError);
  }
  const std::vector<double> three(3);
  EXPECT_THROW((void)solution_text(model, three), InputError);
  OutputFile file(path("trace"));
  EXPECT_THROW(TraceWriter(model, file).on_start(three, 0), InputError);
}

TEST_F(Results, ASolutionHasEveryColumn) {
  EXPECT_EQ(solution_text(sample_model(), std::vector{-0.0, 0.1 + 0.2}),
            "x 0\ny 0.30000000000000004\n");
}

class Traces : public InFolder {
 protected:
  /// Traces steps of length 1 along x from 0, each of which the solver ends `error` further on.
  std::vector<TraceLine> drifting(int steps, double error, const TraceOptions& options = {}) {
    OutputFile file(path("trace"));
    TraceWriter writer(model, file, options);
    std::vector<double> x = {0, 0};
    writer.on_start(x, 0);
    for (int number = 1; number <= steps; ++number) {
      x[0] += 1 + error;
      Step step = step_along(0, 1, x);
      step.number = number;
      step.length = 1;
      writer.on_step(step);
    }
    std::vector<TraceLine> lines;
    read_trace(path("trace"), model, [&](const TraceLine& line) { lines.push_back(line); });
    return lines;
  }

  Step step_along(int column, double rate, const std::vector<double>& x) {
    column_ = column;
    rate_ = rate;
    Step step;
    step.columns = {&column_, 1};
    step.direction = {&rate_, 1};
    step.steepness = model.cost[column] * rate;
    step.objective = model.cost[0] * x[0] + model.cost[1] * x[1];
    step.x = x;
    return step;
  }

  Model model = sample_model();

 private:
  int column_ = 0;
  double rate_ = 0;
};

TEST_F(Traces, FormatOneIsWrittenAsStoredAndAsTheWalkGoes) {
  OutputFile file(make("trace", "old"));
  TraceWriter writer(model, file);
  EXPECT_EQ(content(path("trace")), "old");
  std::vector<double> x = {0, 0};
  writer.on_start(x, 0);

  x = {3, 0};
  Bound blocker{.is_row = false, .index = 0, .is_upper = true};
  Step step = step_along(0, 1.0 / 3, x);
  step.number = 1;
  step.length = 9;
  step.blocked_by = {&blocker, 1};
  step.seconds = 0.5;
  writer.on_step(step);

  x[1] = 1;
  blocker.is_row = true;
  const std::string one = "1";
  step = step_along(1, 0.5, x);
  step.number = 2;
  step.length = 2;
  step.blocked_by = {&blocker, 1};
  step.pivots = 1;
  step.seconds = 0.25;
  step.corrected = true;
  step.circuit = {&one, 1};
  writer.on_step(step);
  EXPECT_EQ(content(path("trace")), content(sample_path("optimal.jsonl")));
}

TEST_F(Traces, ThePointIsGivenOnceTheReplayHasDrifted) {
  EXPECT_FALSE(drifting(1, 1e-15).back().x);
  EXPECT_EQ(drifting(1, 1e-9).back().x, (std::vector{1 + 1e-9, 0.0}));
  EXPECT_TRUE(drifting(1, 1e-15, {.every_correction = true}).back().x);
  EXPECT_FALSE(drifting(1, 0, {.every_correction = true}).back().x);

  // Errors add up from the last point that was given.
  const std::vector<TraceLine> lines = drifting(3, 1.4e-11);
  EXPECT_FALSE(lines[1].x);
  EXPECT_TRUE(lines[2].x);
  EXPECT_FALSE(lines[3].x);
}

TEST_F(Traces, IntegersBeyondTwoToTheFiftyThirdAreStrings) {
  OutputFile file(path("trace"));
  TraceWriter writer(model, file);
  const std::vector<double> x = {0, 0};
  const std::vector<int> columns = {0, 1};
  const std::vector<std::string> circuit = {"-9007199254740992", "9007199254740993"};
  writer.on_start(x, 0);
  Step step;
  step.columns = columns;
  step.direction = x;
  step.x = x;
  step.circuit = circuit;
  writer.on_step(step);
  EXPECT_SAYS(content(path("trace")),
              R"("circuit": {"x": -9007199254740992, "y": "9007199254740993"})");
}

}  // namespace
}  // namespace circuitlp
