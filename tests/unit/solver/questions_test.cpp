#include <gtest/gtest.h>

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "circuitlp/frontier.hpp"
#include "circuitlp/generate.hpp"
#include "circuitlp/relax.hpp"
#include "circuitlp/solve.hpp"
#include "circuitlp/verify.hpp"

namespace circuitlp {
namespace {

/// Stops at its nth poll.
class Impatient final : public Observer {
 public:
  explicit Impatient(int polls) : left_(polls) {}
  Control on_progress(const Progress& /*progress*/) override {
    return left_-- > 0 ? Control::proceed : Control::stop;
  }

 private:
  int left_;
};

/// Whatever a job claims must hold wherever it is stopped. Returns its whole answer.
template <class Ask>
Result stopped_at_each_poll(const Model& model, Ask ask) {
  for (int polls = 0;; ++polls) {
    Impatient observer(polls);
    Result result = ask(&observer);
    EXPECT_EQ(verify_result(model, result).first, std::vector<std::string>()) << polls;
    if (result.status == Status::interrupted) continue;
    EXPECT_GT(polls, 0);
    return result;
  }
}

/// Its sources may keep some of their supply.
Model loose_transport() {
  Model model = generate("transport", {.sizes = {3, 4}, .max_cost = 3});
  for (int i = 0; i < 3; ++i) {
    model.row_lower[i] = -infinity;
    model.row_upper[i] *= 2;
  }
  return model;
}

TEST(Questions, RelaxMendsAShortSupply) {
  Model model = generate("transport", {.sizes = {3, 4}});
  model.row_lower.back() = model.row_upper.back() += 7;
  const Result result =
      stopped_at_each_poll(model, [&](Observer* o) { return relax(model, {}, o); });
  ASSERT_TRUE(result.relaxation);
  EXPECT_NEAR(result.relaxation->total, 7, 1e-9);
  EXPECT_NEAR(solve(relaxed_model(model, *result.relaxation)).objective, result.objective, 1e-7);
}

TEST(Questions, FurtherObjectivesKeepTheOptimum) {
  const Model model = loose_transport();
  Options options;
  options.then = {model.row_name(0), model.row_name(1)};
  const Result result =
      stopped_at_each_poll(model, [&](Observer* o) { return solve(model, options, o); });
  EXPECT_EQ(result.then.size(), 2U);
  EXPECT_NEAR(result.objective, solve(model).objective, 1e-9);
}

TEST(Questions, AFrontierAgainstARowEndsAtTheOptimum) {
  const Model model = loose_transport();
  for (const double gap : {0.0, 0.01}) {
    const FrontierOptions options{.against = model.row_name(0), .gap = gap};
    const Result result =
        stopped_at_each_poll(model, [&](Observer* o) { return frontier(model, {}, options, o); });
    EXPECT_NEAR(result.objective, solve(model).objective, 1e-9);
  }
}

TEST(Questions, HeldIntegersKeepTheirValues) {
  Model model = loose_transport();
  model.integer = {true, true, true};
  Options options;
  options.start = solve(model, {.start = {}, .max_steps = 0}).x;
  options.hold_integers = true;
  const Result result =
      stopped_at_each_poll(model, [&](Observer* o) { return solve(model, options, o); });
  EXPECT_TRUE(std::equal(result.x.begin(), result.x.begin() + 3, options.start->begin()));
}

TEST(Questions, EveryRuleReachesTheOptimum) {
  const Model model = generate("transport", {.sizes = {3, 3}});
  for (const Rule rule : {Rule::ratio_greedy, Rule::deepest, Rule::dantzig}) {
    Options options;
    options.rule = rule;
    const Result result =
        stopped_at_each_poll(model, [&](Observer* o) { return solve(model, options, o); });
    EXPECT_EQ(result.rule, rule);
    EXPECT_NEAR(result.objective, solve(model).objective, 1e-7);
  }
}

TEST(Questions, AnOwnRuleMayAimAtTheOptimum) {
  const Model model = generate("transport", {.sizes = {4, 5}});
  const Result best = solve(model);
  Options options;
  options.own_rule = [&, is_first = true](std::span<const double> x) mutable {
    std::optional<std::vector<double>> g;
    if (!std::exchange(is_first, false)) return g;
    g = best.x;
    for (std::size_t j = 0; j < x.size(); ++j) (*g)[j] -= x[j];
    return g;
  };
  const Result result = solve(model, options);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.steps, 1);
}

}  // namespace
}  // namespace circuitlp
