#include "circuitlp/verify.hpp"

#include <array>
#include <cmath>
#include <vector>

#include "circuitlp/output.hpp"
#include "support/samples.hpp"

namespace circuitlp {
namespace {

Result sample(const std::string& name) {
  return read_result(sample_path(name), sample_model()).result;
}

std::string joined(const Faults& faults) {
  std::string text;
  for (const std::string& fault : faults.first) text += fault + "\n";
  return text;
}

std::string replaced(std::string text, const std::string& before, const std::string& after) {
  return text.replace(text.find(before), before.size(), after);
}

class Verify : public InFolder {
 protected:
  std::string result_faults() { return joined(verify_result(model, result)); }
  std::string walk_faults(const std::string& text) {
    return joined(verify_walk(model, result, make("trace", text)));
  }
  /// The start and the first step of the stored walk.
  std::string first_step() { return trace.substr(0, trace.find(R"({"step": 2)")); }

  Model model = sample_model();
  Result result = sample("optimal.json");
  std::string trace = content(sample_path("optimal.jsonl"));
};

TEST_F(Verify, TheStoredOptimumAndItsWalkPass) {
  EXPECT_EQ(result_faults(), "");
  EXPECT_EQ(walk_faults(trace), "");
}

TEST_F(Verify, ANearSteepestStepIsHeldToItsShareOfItsLimit) {
  result.steepness_share = 0.5;
  EXPECT_SAYS(walk_faults(trace), "step 1 does not say how steep");
  const auto with_limit = [&](const std::string& limit) {
    return walk_faults(
        replaced(trace, R"({"step": 1,)", R"({"step": 1, "steepest_possible": )" + limit + ","));
  };
  EXPECT_EQ(with_limit("-1").find("step 1"), std::string::npos);
  EXPECT_SAYS(with_limit("-10"), "which is under 0.5 of -10");
  EXPECT_SAYS(with_limit("-0.1"), "step 1 is steeper than it says is possible");
}

TEST_F(Verify, ATamperedOptimumFails) {
  const auto after = [&](auto tamper) {
    result = sample("optimal.json");
    tamper();
    return result_faults();
  };
  EXPECT_SAYS(after([&] { result.x[1] = 1.001; }), "violates the upper bound of row cap");
  EXPECT_SAYS(after([&] { result.x[1] = NAN; }), "violates");
  EXPECT_SAYS(after([&] { result.objective = -7.001; }), "has the objective -7,");
  EXPECT_SAYS(after([&] { result.row_duals[0] = -1.5; }), "do not prove x optimal");
  EXPECT_SAYS(after([&] { result.row_duals.clear(); }), "row_duals is missing");
  EXPECT_SAYS(after([&] { result.reduced_costs[1] = 1; }), "the reduced cost of y is 0");
  EXPECT_SAYS(after([&] { result.feasible = false; }), "a feasible x is missing");
  EXPECT_SAYS(after([&] { result.status = Status::infeasible; }), "farkas does not prove");
  EXPECT_SAYS(after([&] { result.status = Status::unbounded; }), "ray does not prove");
  EXPECT_SAYS(after([&] { model.sense = Sense::maximize; }), "do not prove x optimal");
}

TEST_F(Verify, AProofOfInfeasibilityHoldsOnlyForAnInfeasibleModel) {
  result = sample("infeasible.json");
  EXPECT_SAYS(result_faults(), "farkas does not prove");
  model = sample_model(-1);
  EXPECT_EQ(result_faults(), "");
  EXPECT_EQ(walk_faults(""), "");
  EXPECT_SAYS(walk_faults(trace), "the result has no feasible point");

  result.farkas.clear();
  EXPECT_SAYS(result_faults(), "farkas does not prove");
  model.column_lower[0] = 4;  // crossed bounds need no multipliers
  EXPECT_EQ(result_faults(), "");
}

TEST_F(Verify, ARayHoldsOnlyForAnUnboundedModel) {
  result = sample("unbounded.json");
  EXPECT_SAYS(result_faults(), "ray does not prove");
  model = sample_model(infinity);
  EXPECT_EQ(result_faults(), "");
}

TEST_F(Verify, AStoppedSolveClaimsOnlyItsPoint) {
  result = sample("unbounded.json");
  result.status = Status::time_limit;
  EXPECT_EQ(result_faults(), "");
  result.x[0] = -1;
  EXPECT_SAYS(result_faults(), "violates the lower bound of column x");
  result.feasible = false;
  EXPECT_EQ(result_faults(), "");
}

TEST_F(Verify, ATamperedWalkFails) {
  const std::vector<std::array<std::string, 3>> cases = {
      {R"("x": {})", R"("x": {"y": -1})", "the start violates the lower bound of column y"},
      {R"("length": 9.0)", R"("length": 10.0)", "after step 1 violates the upper bound"},
      {R"("length": 9.0)", R"("length": 8.0)", "step 1 is not maximal"},
      {R"("length": 9.0)", R"("length": 0.0)", "step 1 does not improve"},
      {R"({"y": 0.5})", R"({"y": -0.5})", "step 2 does not improve"},
      {R"({"y": 0.5}, "length": 2.0)", R"({"y": 1}, "length": 1)", "of norm 2, not 1"},
      {R"({"y": 0.5})", R"({"x": 1e308, "y": 1e308})", "step 2 has a direction of norm"},
      {R"("steepness": -0.5)", R"("steepness": -0.51)", "step 2 has the steepness -0.5,"},
      {R"("objective": -6.0)", R"("objective": -6.1)", "step 1 has the objective -6,"},
      {R"(["x"])", R"(["cap"])", "step 1 is not blocked by cap"},
      {R"("length": 2.0)", R"("length": 1.0)", "step 2 gives an x that its direction"},
      {R"("step": 2)", R"("step": 3)", "step 2 is numbered 3"},
  };
  for (const auto& each : cases) {
    EXPECT_SAYS(walk_faults(replaced(trace, each[0], each[1])), each[2]);
  }
  EXPECT_SAYS(walk_faults(first_step()), "does not end at the result");
  EXPECT_SAYS(walk_faults(first_step()), "the trace ends at step 1, and the result at step 2");
  EXPECT_SAYS(walk_faults(""), "the trace is empty");
}

TEST_F(Verify, AWalkMayNotGetSteeper) {
  model.column_upper[1] = 1;
  model.row_upper[0] = infinity;
  EXPECT_EQ(walk_faults(R"({"format": 1, "step": 0, "x": {}, "objective": 0}
{"step": 1, "direction": {"y": 0.5}, "length": 2, "steepness": -0.5, "objective": -1}
{"step": 2, "direction": {"x": 0.5}, "length": 6, "steepness": -1, "objective": -7})"),
            "step 2 is steeper than the one before: -1 after -0.5\n");
}

TEST_F(Verify, ADirectionNeedNotBeACircuit) {
  result.steps = 1;
  EXPECT_EQ(walk_faults(R"({"format": 1, "step": 0, "x": {}, "objective": 0}
{"step": 1, "direction": {"x": 0.2727272727272727, "y": 0.0909090909090909}, "length": 11, )"
                        R"("steepness": -0.6363636363636364, "objective": -7})"),
            "");
}

TEST_F(Verify, AMaximisingWalkClimbs) {
  model.sense = Sense::maximize;
  EXPECT_SAYS(walk_faults(trace), "step 1 does not improve");
  model.cost = {2, 1};
  for (int sign = 0; sign < 4; ++sign) trace = replaced(trace, ": -", ": ");
  EXPECT_EQ(walk_faults(trace), "");
}

TEST_F(Verify, AResultWithPhasesMayBeBetterThanTheWalkButNotWorse) {
  result.phases.resize(2);
  result.steps = 1;
  EXPECT_EQ(walk_faults(first_step()), "");
  result.x = {0, 0};
  EXPECT_SAYS(walk_faults(first_step()), "the result is worse than the end of the walk");
}

TEST_F(Verify, AFileThatIsNotATraceIsRefusedWithItsLine) {
  const auto refused = [&](const std::string& text) { return refusal([&] { walk_faults(text); }); };
  EXPECT_SAYS(refused(trace.substr(0, trace.size() - 9)), "trace:3: not valid JSON");
  EXPECT_SAYS(refused(trace.substr(trace.find('\n') + 1)), "trace:1: \"format\" is missing");
  EXPECT_SAYS(refused(trace + trace), "trace:4: \"direction\" is missing");
  EXPECT_SAYS(refused(replaced(trace, "cap", "lid")), "trace:3: \"blocked_by\" names lid");
}

TEST_F(Verify, OnlyTheFirstFaultsAreDescribed) {
  const std::string last = trace.substr(first_step().size());
  for (int copy = 0; copy < 30; ++copy) trace += last;
  const Faults faults = verify_walk(model, result, make("trace", trace));
  EXPECT_EQ(faults.first.size(), 20U);
  EXPECT_GT(faults.count, 30);
}

}  // namespace
}  // namespace circuitlp
